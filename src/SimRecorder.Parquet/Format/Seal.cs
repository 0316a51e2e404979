using System.Buffers;
using System.Buffers.Binary;
using Microsoft.Win32.SafeHandles;

namespace SimRecorder;

/// <summary>
/// Checksums of a file's column chunks and of its footer. They stand just before the footer, where other readers do
/// not look.
/// </summary>
internal sealed class Seal
{
    private const int MarkBytes = 4;

    // A chunk's length and checksum.
    private const int EntryBytes = 8;

    // The number of entries, the footer's length, the checksum of entries and footer, and our mark.
    private const int EndBytes = 20;

    // What follows a footer: its length, and Parquet's mark.
    private const int TailBytes = 8;
    private const int BlockBytes = 64 << 10;

    private readonly List<(long Start, int Length, Crc32C Checksum)> _chunks = [];

    private static ReadOnlySpan<byte> Mark => "SRSEAL01"u8;

    /// <returns>Null if the file has none, or another program has since written a footer of its own.</returns>
    /// <exception cref="InvalidDataException">The footer is not as it was written.</exception>
    public static Seal? Read(SafeFileHandle file)
    {
        var length = RandomAccess.GetLength(file);
        if (length < MarkBytes + EndBytes + TailBytes)
            return null;
        var footerBytes = TailBytes + (long)NumberAt(ReadBytes(file, length - TailBytes, TailBytes), 0);
        var endStart = length - footerBytes - EndBytes;
        if (endStart < MarkBytes)
            return null;
        var end = ReadBytes(file, endStart, EndBytes);
        if (!end.AsSpan().EndsWith(Mark) || NumberAt(end, 1) != footerBytes)
            return null;

        var entryBytes = (long)NumberAt(end, 0) * EntryBytes;
        var entriesStart = endStart - entryBytes;
        if (entriesStart < MarkBytes || !IsAsWritten())
            throw new InvalidDataException("Its footer does not match its checksum.");
        return FromEntries(ReadBytes(file, entriesStart, checked((int)entryBytes)));

        bool IsAsWritten()
        {
            var ofEntries = AddBytes(default, file, entriesStart, entryBytes);
            return AddBytes(ofEntries, file, length - footerBytes, footerBytes).Value == NumberAt(end, 2);
        }
    }

    /// <summary>Notes the next chunk of the file.</summary>
    public void Add(int length, Crc32C checksum)
    {
        var start = _chunks is [.., var last] ? last.Start + last.Length : MarkBytes;
        _chunks.Add((start, length, checksum));
    }

    /// <summary>Ends the file.</summary>
    /// <param name="file">Stands after the last chunk.</param>
    /// <param name="footer">With its length and Parquet's mark.</param>
    public void Write(Stream file, ReadOnlySpan<byte> footer)
    {
        var entries = BytesOf([.. _chunks.SelectMany(chunk => new[] { (uint)chunk.Length, chunk.Checksum.Value })]);
        file.Write(entries);
        file.Write(BytesOf([(uint)_chunks.Count, (uint)footer.Length, Crc32C.Of(entries).Add(footer).Value]));
        file.Write(Mark);
        file.Write(footer);
    }

    /// <param name="file">The file.</param>
    /// <param name="chunk">Counted through the row groups, and in each through the columns.</param>
    /// <exception cref="InvalidDataException">The chunk is not as it was written.</exception>
    public void Check(SafeFileHandle file, int chunk)
    {
        var (start, length, checksum) = _chunks[chunk];
        if (AddBytes(default, file, start, length) != checksum)
            throw new InvalidDataException("Its bytes do not match their checksum.");
    }

    /// <summary>What follows a chunk's pages, which may be nothing.</summary>
    public (long Start, int Length) After(int chunk, long pageBytes) =>
        (_chunks[chunk].Start + pageBytes, checked((int)(_chunks[chunk].Length - pageBytes)));

    private static Seal FromEntries(byte[] entries)
    {
        var seal = new Seal();
        for (var i = 0; i < entries.Length / EntryBytes; i++)
            seal.Add((int)NumberAt(entries, 2 * i), new Crc32C(NumberAt(entries, (2 * i) + 1)));
        return seal;
    }

    private static uint NumberAt(byte[] numbers, int index) =>
        BinaryPrimitives.ReadUInt32LittleEndian(numbers.AsSpan(index * sizeof(uint)));

    private static byte[] BytesOf(uint[] numbers)
    {
        var bytes = new byte[numbers.Length * sizeof(uint)];
        for (var i = 0; i < numbers.Length; i++)
            BinaryPrimitives.WriteUInt32LittleEndian(bytes.AsSpan(i * sizeof(uint)), numbers[i]);
        return bytes;
    }

    private static byte[] ReadBytes(SafeFileHandle file, long start, int length)
    {
        var bytes = new byte[length];
        file.ReadExactly(bytes, start);
        return bytes;
    }

    private static Crc32C AddBytes(Crc32C checksum, SafeFileHandle file, long start, long length)
    {
        using var buffer = MemoryPool<byte>.Shared.Rent(BlockBytes);
        for (var done = 0L; done < length; done += BlockBytes)
        {
            var block = buffer.Memory.Span[..(int)Math.Min(BlockBytes, length - done)];
            file.ReadExactly(block, start + done);
            checksum = checksum.Add(block);
        }

        return checksum;
    }
}
