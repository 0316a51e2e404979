using System.Buffers.Binary;
using System.IO.Compression;

namespace SimRecorder;

/// <summary>
/// The text of a CSV file as it was when it was opened, unpacked if it is gzip, to be read any number of times.
/// </summary>
internal record CsvContent(string Path, FileFingerprint Fingerprint, bool IsCompressed)
{
    /// <summary>How much of the text to read at a time.</summary>
    public const int BlockBytes = 64 << 10;

    // Its header and its trailer.
    private const int ShortestGzip = 18;

    /// <summary>Where the text is taken to end.</summary>
    public long TextLength { get; init; } = long.MaxValue;

    /// <summary>Where the text is taken to start, if it is not compressed.</summary>
    public long Start { get; init; }

    public static CsvContent Of(string path, FileStream file)
    {
        file.Position = 0;

        // A crash may leave just the first of the two bytes that mark gzip.
        var isCompressed = file.ReadByte() == 0x1F && file.ReadByte() is 0x8B or -1;
        return new CsvContent(path, FileFingerprint.Of(file, file.Length), isCompressed);
    }

    /// <exception cref="IOException">The file has been replaced or changed, other than by appending.</exception>
    public virtual Stream Open()
    {
        var file = SharedFile.OpenRead(Path);
        if (!Fingerprint.IsStartOf(file))
        {
            file.Dispose();
            throw FileErrors.Changed(Path);
        }

        file.Position = Start;
        Stream bytes = new StreamStart(file, Fingerprint.Length - Start, Path, mayEndSooner: false);
        var text = IsCompressed ? new GZipStream(bytes, CompressionMode.Decompress) : bytes;
        return new StreamStart(text, TextLength - Start, Path, mayEndSooner: true);
    }

    /// <summary>
    /// For text that we wrote: the part that is whole records, and how many those are. A record ends at a line feed
    /// outside quotes, and whatever follows the last one was torn by a crash.
    /// </summary>
    public (CsvContent Whole, long Records, bool IsTorn) WholeRecords()
    {
        using var text = Open();
        var buffer = new byte[BlockBytes];
        var position = Start;
        var end = Start;
        var records = 0L;
        var isQuoted = false;
        while (true)
        {
            var read = text.Read(buffer);
            if (read == 0)
                break;
            for (var at = 0; at < read; )
            {
                var rest = buffer.AsSpan(at, read - at);
                var quote = rest.IndexOf((byte)'"');
                var beforeQuote = quote >= 0 ? rest[..quote] : rest;
                var lastLineEnd = isQuoted ? -1 : beforeQuote.LastIndexOf((byte)'\n');
                if (lastLineEnd >= 0)
                {
                    end = position + at + lastLineEnd + 1;
                    records += beforeQuote.Count((byte)'\n');
                }

                isQuoted ^= quote >= 0;
                at += beforeQuote.Length + 1;
            }

            position += read;
        }

        return (this with { TextLength = end }, records, end < position);
    }

    /// <summary>
    /// For whole records that we wrote, uncompressed: just the last so many, found from the end, after an empty line in
    /// place of the header. Null if there are no more than that.
    /// </summary>
    public CsvContent? LastRecords(int count)
    {
        var buffer = new byte[BlockBytes];
        var lineEnds = 0L;
        var isQuoted = false;
        for (var end = Math.Min(TextLength, Fingerprint.Length); end > 0; end -= buffer.Length)
        {
            var start = Math.Max(0, end - buffer.Length);
            using (var text = (this with { Start = start }).Open())
                text.ReadExactly(buffer, 0, (int)(end - start));
            for (var at = (int)(end - start) - 1; at >= 0; at--)
            {
                if (buffer[at] == '"')
                    isQuoted = !isQuoted;
                if (buffer[at] != '\n' || isQuoted)
                    continue;
                if (lineEnds == count)
                    return this with { Start = start + at };
                lineEnds++;
            }
        }

        return null;
    }

    /// <summary>
    /// Whether gzip data may be cut off, which the framework does not report: its last bytes do not state the text's
    /// length. Nor do those of joined gzip files.
    /// </summary>
    public bool MayLackGzipEnd(long unpackedLength)
    {
        if (Fingerprint.Length < ShortestGzip)
            return true;
        using var file = SharedFile.OpenRead(Path);
        Span<byte> stated = stackalloc byte[sizeof(uint)];
        file.Position = Fingerprint.Length - stated.Length;
        file.ReadExactly(stated);
        return BinaryPrimitives.ReadUInt32LittleEndian(stated) != (uint)unpackedLength;
    }
}
