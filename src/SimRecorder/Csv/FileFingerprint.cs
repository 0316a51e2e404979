namespace SimRecorder;

/// <summary>
/// Tells cheaply whether a file still begins with certain bytes, from a CRC-32C of the first and last 64 KiB of them.
/// </summary>
internal readonly record struct FileFingerprint(long Length, uint Checksum)
{
    private const int EndBytes = 64 << 10;

    public static FileFingerprint Of(FileStream file, long length)
    {
        var bytes = new byte[Math.Min(length, EndBytes)];
        var checksum = default(Crc32C);
        foreach (var start in (ReadOnlySpan<long>)[0, length - bytes.Length])
        {
            file.Position = start;
            file.ReadExactly(bytes);
            checksum = checksum.Add(bytes);
        }

        return new(length, checksum.Value);
    }

    public bool IsStartOf(FileStream file) => file.Length >= Length && Of(file, Length) == this;
}
