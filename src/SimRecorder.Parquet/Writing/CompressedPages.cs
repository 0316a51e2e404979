using System.Buffers;
using Parquet.Meta;
using ZstdSharp;

namespace SimRecorder;

/// <summary>
/// The pages of one chunk, compressed with Zstandard in reused buffers. Each follows a header in Thrift's compact
/// protocol, where a field starts with a byte for its type and for the step from the last field's id.
/// </summary>
internal sealed class CompressedPages
{
    /// <summary>The most bytes that <see cref="WriteVarint"/> writes.</summary>
    public const int LongestVarint = 10;

    // In a varint, each byte has seven bits of the value, and this one if another byte follows.
    private const byte MoreFollows = 0x80;

    private const int LongestHeader = 64;
    private const byte NextInteger = 0x15;
    private const byte DataDetails = 0x2C;
    private const byte DictionaryDetails = 0x4C;
    private const byte EndOfStruct = 0;

    // It is costly to set up, and a wide table has many more columns than threads.
    [ThreadStatic]
    private static Compressor? _compressor;

    private ArrayBufferWriter<byte> _pages = new();
    private long _bytesSaved;

    public int Length => _pages.WrittenCount;

    public static int WriteVarint(Span<byte> target, ulong value)
    {
        var length = 0;
        while (value >= MoreFollows)
        {
            target[length++] = (byte)(value | MoreFollows);
            value >>= 7;
        }

        target[length] = (byte)value;
        return length + 1;
    }

    public void Clear()
    {
        _pages = ByteBuffers.Emptied(_pages);
        _bytesSaved = 0;
    }

    public void AddDictionary(ReadOnlySpan<byte> entries, int count) =>
        Add(PageType.DICTIONARY_PAGE, entries, [count, (int)Encoding.PLAIN]);

    public void AddData(ReadOnlySpan<byte> body, int rows, Encoding encoding) =>
        Add(PageType.DATA_PAGE, body, DetailsOf(rows, encoding));

    /// <summary>
    /// Makes a chunk of ours from one of Parquet.Net's, which is a single data page, and compresses it unless it has
    /// been. The bounds in the page's header are dropped: they would be wrong around a NaN, and the footer has them.
    /// </summary>
    public EncodedChunk TakeOver(EncodedChunk chunk)
    {
        var description = chunk.Description.MetaData!;
        var header = chunk.Pages.Span;
        var type = ReadInteger(ref header);
        var bytes = ReadInteger(ref header);
        var storedBytes = ReadInteger(ref header);
        if (type != (int)PageType.DATA_PAGE || header[0] != DataDetails)
            throw Footers.UnknownLibrary();
        header = header[1..];
        var rows = ReadInteger(ref header);
        var encoding = ReadInteger(ref header);
        if (rows != description.NumValues)
            throw Footers.UnknownLibrary();

        var body = chunk.Pages.Span[^storedBytes..];
        return description.Codec == CompressionCodec.UNCOMPRESSED
            ? OfOnePage(description, body, (Encoding)encoding, CompressionCodec.ZSTD)
            : OfStoredPage(description, body, bytes, (Encoding)encoding, description.Codec);
    }

    /// <summary>A chunk of one data page, either uncompressed or in Zstandard.</summary>
    public EncodedChunk OfOnePage(
        ColumnMetaData description,
        ReadOnlySpan<byte> body,
        Encoding encoding,
        CompressionCodec codec
    )
    {
        if (codec == CompressionCodec.UNCOMPRESSED)
            return OfStoredPage(description, body, body.Length, encoding, codec);
        BeginOnePage(description);
        AddData(body, (int)description.NumValues, encoding);
        return Finish(description);
    }

    /// <param name="description">All but the codec and the sizes, with offsets counted from the first page.</param>
    /// <param name="codec">What the pages are compressed with.</param>
    public EncodedChunk Finish(ColumnMetaData description, CompressionCodec codec = CompressionCodec.ZSTD)
    {
        description.Codec = codec;
        description.TotalCompressedSize = Length;
        description.TotalUncompressedSize = Length + _bytesSaved;
        return new EncodedChunk(new ColumnChunk { MetaData = description }, _pages.WrittenMemory);
    }

    // The last two are the encodings of the levels.
    private static int[] DetailsOf(int rows, Encoding encoding) =>
        [rows, (int)encoding, (int)Encoding.RLE, (int)Encoding.RLE];

    private static int ReadInteger(ref ReadOnlySpan<byte> header)
    {
        if (header[0] != NextInteger)
            throw Footers.UnknownLibrary();
        header = header[1..];

        // Zigzag form doubles a number that is not negative.
        return (int)(ReadVarint(ref header) >> 1);
    }

    private static uint ReadVarint(ref ReadOnlySpan<byte> source)
    {
        var value = 0u;
        for (var shift = 0; ; shift += 7)
        {
            var next = source[0];
            source = source[1..];
            value |= (next & 0x7Fu) << shift;
            if (next < MoreFollows)
                return value;
        }
    }

    private void BeginOnePage(ColumnMetaData description)
    {
        Clear();
        description.DataPageOffset = 0;
    }

    private EncodedChunk OfStoredPage(
        ColumnMetaData description,
        ReadOnlySpan<byte> stored,
        int plainLength,
        Encoding encoding,
        CompressionCodec codec
    )
    {
        BeginOnePage(description);
        AddCompressed(PageType.DATA_PAGE, plainLength, stored, DetailsOf((int)description.NumValues, encoding));
        return Finish(description, codec);
    }

    private void Add(PageType type, ReadOnlySpan<byte> body, ReadOnlySpan<int> details)
    {
        var compressed = ArrayPool<byte>.Shared.Rent(Compressor.GetCompressBound(body.Length));
        _compressor ??= new Compressor(level: 1);
        var length = _compressor.Wrap(body, compressed.AsSpan());
        AddCompressed(type, body.Length, compressed.AsSpan(0, length), details);
        ArrayPool<byte>.Shared.Return(compressed);
    }

    private void AddCompressed(PageType type, int plainLength, ReadOnlySpan<byte> body, ReadOnlySpan<int> details)
    {
        // Room for all at once, or the buffer would grow for the header and then again.
        _pages.GetSpan(LongestHeader + body.Length);
        WriteIntegers((int)type, plainLength, body.Length);
        _pages.Write([type == PageType.DATA_PAGE ? DataDetails : DictionaryDetails]);
        WriteIntegers(details);
        _pages.Write([EndOfStruct, EndOfStruct]);
        _pages.Write(body);
        _bytesSaved += plainLength - body.Length;
    }

    // None is negative, so its zigzag form is its double.
    private void WriteIntegers(params ReadOnlySpan<int> values)
    {
        foreach (var value in values)
        {
            _pages.Write([NextInteger]);
            var length = WriteVarint(_pages.GetSpan(LongestVarint), (uint)value << 1);
            _pages.Advance(length);
        }
    }
}
