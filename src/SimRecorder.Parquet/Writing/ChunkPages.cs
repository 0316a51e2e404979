using System.Buffers;
using System.Buffers.Binary;
using Parquet.Meta;
using ZstdSharp;

namespace SimRecorder;

/// <summary>Lays out a chunk of text as the Parquet format specifies: perhaps a dictionary page, then one data page of version 1.</summary>
internal sealed class ChunkPages
{
    // A compressor holds native memory, and is costly to set up.
    [ThreadStatic]
    private static Compressor? _compressor;

    private readonly ArrayBufferWriter<byte> _pages = new(), _data = new(), _compressed = new();
    private int _dictionaryBytes;
    private long _bytesSaved;

    public bool HasDictionary => _dictionaryBytes > 0;

    public void Clear()
    {
        _pages.ResetWrittenCount();
        _data.ResetWrittenCount();
        (_dictionaryBytes, _bytesSaved) = (0, 0);
    }

    public void AddDictionary(ReadOnlySpan<byte> entries, int count)
    {
        AddPage(PageType.DICTIONARY_PAGE, entries, count, (int)Encoding.PLAIN);
        _dictionaryBytes = _pages.WrittenCount;
    }

    /// <summary>Starts the data page with a bit per row, which is 0 for a null.</summary>
    public void WriteLevels(int rows, ReadOnlySpan<int> nullRows)
    {
        var bytes = (rows + 7) / 8;
        var levels = _data.GetSpan(sizeof(int) + 5 + bytes);
        var start = sizeof(int) + WriteVarint(levels[sizeof(int)..], PackedRun(rows));
        levels.Slice(start, bytes).Fill(byte.MaxValue);
        foreach (var row in nullRows) levels[start + (row / 8)] &= (byte)~(1 << (row % 8));
        BinaryPrimitives.WriteInt32LittleEndian(levels, start + bytes - sizeof(int));
        _data.Advance(start + bytes);
    }

    /// <summary>Packs the codes in whole bytes, and leaves the spare bits to the compressor.</summary>
    public void WriteCodes(ReadOnlySpan<int> codes, int distinct)
    {
        var width = distinct <= 1 << 8 ? 1 : distinct <= 1 << 16 ? 2 : distinct <= 1 << 24 ? 3 : 4;
        var bytes = (codes.Length + 7) / 8 * 8 * width;
        var target = _data.GetSpan(1 + 5 + bytes + sizeof(int));
        target[0] = (byte)(8 * width);
        var start = 1 + WriteVarint(target[1..], PackedRun(codes.Length));
        for (var i = 0; i < codes.Length; i++) BinaryPrimitives.WriteInt32LittleEndian(target[(start + (i * width))..], codes[i]);
        target[(start + (codes.Length * width))..(start + bytes)].Clear();
        _data.Advance(start + bytes);
    }

    public void WritePlain(ReadOnlySpan<byte> entry) => _data.Write(entry);

    public EncodedChunk Finish(string name, int rows, Statistics statistics)
    {
        var encoding = HasDictionary ? Encoding.RLE_DICTIONARY : Encoding.PLAIN;
        AddPage(PageType.DATA_PAGE, _data.WrittenSpan, rows, (int)encoding, (int)Encoding.RLE, (int)Encoding.RLE);
        var description = new ColumnMetaData
        {
            Type = Parquet.Meta.Type.BYTE_ARRAY,
            PathInSchema = [name],
            Encodings = [.. new[] { Encoding.PLAIN, Encoding.RLE, encoding }.Distinct()],
            Codec = CompressionCodec.ZSTD,
            NumValues = rows,
            TotalCompressedSize = _pages.WrittenCount,
            TotalUncompressedSize = _pages.WrittenCount + _bytesSaved,
            DictionaryPageOffset = HasDictionary ? 0 : null,
            DataPageOffset = _dictionaryBytes,
            Statistics = statistics,
        };
        return new EncodedChunk(new ColumnChunk { MetaData = description }, _pages.WrittenMemory, Origin: 0);
    }

    // The header of a bit-packed run, which counts values in eights.
    private static uint PackedRun(int values) => ((uint)(values + 7) / 8 << 1) | 1;

    private static int WriteVarint(Span<byte> target, uint value)
    {
        var length = 0;
        for (; value >= 0x80; value >>= 7) target[length++] = (byte)(value | 0x80);
        target[length] = (byte)value;
        return length + 1;
    }

    // The header is a struct in Thrift's compact protocol, where a field starts with the step to its id, and its type.
    private void AddPage(PageType type, ReadOnlySpan<byte> body, params ReadOnlySpan<int> details)
    {
        const byte dataDetails = 0x2C, dictionaryDetails = 0x4C, endOfStruct = 0;
        var compressed = _compressed.GetSpan(Compressor.GetCompressBound(body.Length));
        var length = (_compressor ??= new Compressor(level: 1)).Wrap(body, compressed);
        WriteNextFields((int)type, body.Length, length);
        _pages.Write([type == PageType.DATA_PAGE ? dataDetails : dictionaryDetails]);
        WriteNextFields(details);
        _pages.Write([endOfStruct, endOfStruct]);
        _pages.Write(compressed[..length]);
        _bytesSaved += body.Length - length;
    }

    private void WriteNextFields(params ReadOnlySpan<int> values)
    {
        const byte nextInteger = 0x15;
        foreach (var value in values)
        {
            _pages.Write([nextInteger]);
            _pages.Advance(WriteVarint(_pages.GetSpan(5), (uint)value << 1));
        }
    }
}
