using System.IO.Compression;
using Parquet;
using Parquet.Meta;
using Parquet.Schema;

namespace SimRecorder;

/// <summary>Has Parquet.Net encode one column of a row group as a file of its own in memory, so that columns can be encoded at the same time.</summary>
internal sealed class ChunkEncoder
{
    private const int MagicBytes = 4;

    private readonly ColumnWriter _column;
    private readonly ParquetOptions _options = new() { CompressionMethod = CompressionMethod.Zstd, CompressionLevel = CompressionLevel.Fastest };
    private byte[] _bytes = [];
    private ColumnChunk _chunk = null!;
    private int _end;

    public ChunkEncoder(ColumnWriter column)
    {
        _column = column;
        _options.ColumnEncodingHints[column.Field.Path.ToString()] = column.Encoding;
    }

    public void Encode() => Synchronously.Run(async () =>
    {
        using var file = new MemoryStream(_end + (_end / 8));
        var writer = await ParquetWriter.CreateAsync(new ParquetSchema(_column.Field), file, _options).ConfigureAwait(false);
        using (var group = writer.CreateRowGroup()) await _column.WriteTo(group).ConfigureAwait(false);
        (_chunk, _bytes, _end) = (Footers.Of(writer).RowGroups[0].Columns[0], file.GetBuffer(), (int)file.Length);
    });

    /// <summary>Writes the encoded pages, and describes them at their new place.</summary>
    public ColumnChunk MoveTo(Stream file)
    {
        var shift = file.Position - MagicBytes;
        file.Write(_bytes, MagicBytes, _end - MagicBytes);
        _chunk.FileOffset += shift;
        _chunk.MetaData!.DataPageOffset += shift;
        _chunk.MetaData.DictionaryPageOffset += shift;
        return _chunk;
    }
}
