using System.Runtime.InteropServices;
using ParquetSharp;
using SchemaElement = Parquet.Meta.SchemaElement;

namespace SimRecorder;

/// <summary>A file as ParquetSharp reads it, with Apache Arrow's C++ library.</summary>
internal sealed class NativeFile : StoredFile
{
    private readonly ParquetFileReader _reader;

    // For each top-level column that is flat, its number among all the leaves of the schema.
    private readonly List<int> _leaves = [];

    /// <param name="stream">Stays the caller's.</param>
    public NativeFile(Stream stream)
    {
        using var properties = ReaderProperties.GetDefaultReaderProperties();
        properties.EnablePageChecksumVerification();
        _reader = new ParquetFileReader(stream, properties, leaveOpen: true);
        try
        {
            var footer = _reader.FileMetaData;
            Columns = Describe(footer.Schema);
            Metadata = footer.KeyValueMetadata;
            RowCount = footer.NumRows;
            CreatedBy = footer.CreatedBy;
            Groups = [.. Enumerable.Range(0, footer.NumRowGroups).Select(DescribeGroup)];
        }
        catch
        {
            _reader.Dispose();
            throw;
        }
    }

    public static bool CanLoad { get; } = TryLoad();

    public override IReadOnlyList<SchemaElement> Columns { get; }

    public override IReadOnlyDictionary<string, string> Metadata { get; }

    public override string CreatedBy { get; }

    public override IReadOnlyList<StoredGroup> Groups { get; }

    public override long RowCount { get; }

    public override (object Least, object Greatest)? Bounds(int group, int column)
    {
        var leaf = _reader.FileMetaData.Schema.Column(_leaves[column]);
        var isNumber =
            leaf.PhysicalType is PhysicalType.Int32 or PhysicalType.Int64 or PhysicalType.Float or PhysicalType.Double;
        if (!isNumber || leaf.ColumnOrder != ColumnOrder.TypeDefinedOrder)
            return null;
        using var rows = _reader.RowGroup(group);
        using var chunk = rows.MetaData.GetColumnChunkMetaData(_leaves[column]);
        CheckType(chunk, column);
        using var statistics = chunk.IsStatsSet ? chunk.Statistics : null;
        return statistics is { HasMinMax: true } ? (statistics.MinUntyped, statistics.MaxUntyped) : null;
    }

    public override long PageBytes(int group, int column)
    {
        using var rows = _reader.RowGroup(group);
        using var chunk = rows.MetaData.GetColumnChunkMetaData(_leaves[column]);
        return chunk.TotalCompressedSize;
    }

    public override StoredChunk OpenChunk(int group, int column)
    {
        using var rows = _reader.RowGroup(group);
        using var chunk = rows.MetaData.GetColumnChunkMetaData(_leaves[column]);
        CheckLength(group, chunk.NumValues);
        CheckType(chunk, column);
        return new NativeChunk(rows.Column(_leaves[column]), Columns[column]);
    }

    /// <summary>DuckDB packs the steps between 32-bit integers in up to 33 bits, which this library refuses.</summary>
    public bool MayHaveWideDeltas(int group, int column)
    {
        if (!CreatedBy.StartsWith("DuckDB", StringComparison.Ordinal))
            return false;
        using var rows = _reader.RowGroup(group);
        using var chunk = rows.MetaData.GetColumnChunkMetaData(_leaves[column]);
        return chunk.Type == PhysicalType.Int32 && chunk.Encodings.Contains(Encoding.DeltaBinaryPacked);
    }

    public override void Dispose() => _reader.Dispose();

    private static bool TryLoad()
    {
        // The library is built for glibc. A layer that imitates that may load it, and then crash.
        if (RuntimeInformation.RuntimeIdentifier.Contains("musl", StringComparison.Ordinal))
            return false;
        try
        {
            ReaderProperties.GetDefaultReaderProperties().Dispose();
            return true;
        }
        catch (Exception error)
            when (error is TypeLoadException or BadImageFormatException or TypeInitializationException)
        {
            return false;
        }
    }

    private void CheckType(ColumnChunkMetaData chunk, int column)
    {
        if (NativeSchema.TypeOf(chunk.Type) != Columns[column].Type)
            throw new InvalidDataException("The footer gives it two types.");
    }

    private List<SchemaElement> Describe(SchemaDescriptor schema)
    {
        var columns = new List<SchemaElement>();
        using var root = schema.GroupNode;
        var leaf = 0;
        for (var i = 0; i < root.FieldCount; i++)
        {
            using var node = root.Field(i);
            columns.Add(NativeSchema.Describe(node));
            _leaves.Add(leaf);
            leaf += NativeSchema.CountLeaves(node);
        }

        return columns;
    }

    private StoredGroup DescribeGroup(int group)
    {
        using var rows = _reader.RowGroup(group);
        return new(rows.MetaData.NumRows, rows.MetaData.TotalByteSize);
    }
}
