using System.IO.Compression;
using System.Reflection;
using Parquet;
using Parquet.Meta;
using Parquet.Schema;
using Type = System.Type;

namespace SimRecorder;

/// <summary>Gathers rows into row groups, and writes them to one file after another.</summary>
internal sealed class TableWriter
{
    private readonly Schema _schema;
    private readonly ColumnWriter[] _columns;
    private readonly int _rowGroupBytes;
    private readonly ParquetOptions _options = new() { CompressionMethod = CompressionMethod.Zstd, CompressionLevel = CompressionLevel.Fastest };
    private ParquetWriter _file = null!;
    private FileMetaData _footer = null!;
    private long _pendingBytes;

    // How often the size of the row group is checked: about sixteen times, going by the rows so far.
    private int _rowsAtOnce = 1;

    public TableWriter(Schema schema, ParquetWriteOptions options, int rowGroupBytes)
    {
        (_schema, _rowGroupBytes) = (schema, rowGroupBytes);
        _columns = [.. schema.Columns.Select(column => ColumnWriter.For(column, options.DecimalScale))];
        foreach (var column in _columns) _options.ColumnEncodingHints[column.Field.Path.ToString()] = column.Encoding;
    }

    public void Begin(Stream output)
    {
        _file = Synchronously.Run(() => ParquetWriter.CreateAsync(new ParquetSchema(_columns.Select(column => column.Field)), output, _options));
        _footer = FooterOf(_file);
    }

    /// <summary>How many rows come before the first that Parquet cannot hold, and what is wrong with that one.</summary>
    public (int FittingRows, string? Misfit) Check(RowBatch batch)
    {
        (int Rows, string? Misfit) first = (batch.RowCount, null);
        for (var i = 0; i < _columns.Length; i++)
            if (_columns[i].FirstMisfit(batch, i) is { } misfit && misfit.Row < first.Rows) first = misfit;
        return first;
    }

    /// <summary>Takes rows until they end or fill a row group, which is then written.</summary>
    /// <returns>The first row not taken.</returns>
    public int Add(RowBatch batch, int start, int end)
    {
        for (int count; start < end && _pendingBytes < _rowGroupBytes; start += count)
        {
            count = Math.Min(_rowsAtOnce, end - start);
            var bytes = 0L;
            for (var i = 0; i < _columns.Length; i++) bytes += _columns[i].Add(batch, i, start, count);
            _pendingBytes += bytes;
            _rowsAtOnce = (int)Math.Clamp((long)_rowGroupBytes * count / bytes / 16, 1, Math.Min(1024, 2 * _rowsAtOnce));
        }

        if (_pendingBytes >= _rowGroupBytes) WriteRowGroup();
        return start;
    }

    public void End(bool isComplete)
    {
        if (_pendingBytes > 0) WriteRowGroup();
        for (var i = 0; i < _columns.Length; i++) _columns[i].Annotate(_footer.Schema[i + 1], _footer.RowGroups.Select(group => group.Columns[i].MetaData!));
        _file.CustomMetadata = new Dictionary<string, string> { [TableMetadata.Key] = TableMetadata.Write(_schema, isComplete) };
        Synchronously.Run(() => _file.DisposeAsync().AsTask());
    }

    // Parquet.Net writes wrong statistics for microsecond timestamps and for some text, and query engines skip rows
    // by them. It has no public way to the footer that it is about to write.
    private static FileMetaData FooterOf(ParquetWriter writer)
    {
        const BindingFlags hidden = BindingFlags.Instance | BindingFlags.NonPublic;
        var footer = typeof(ParquetWriter).GetField("_footer", hidden)?.GetValue(writer);
        return (footer is null ? null : Type.GetType("Parquet.File.ThriftFooter, Parquet")?.GetField("_fileMeta", hidden)?.GetValue(footer)) as FileMetaData
            ?? throw new NotSupportedException($"SimRecorder cannot write with Parquet.Net {typeof(ParquetWriter).Assembly.GetName().Version}. Use Parquet.Net 6.1, or update SimRecorder.");
    }

    private void WriteRowGroup()
    {
        using var group = _file.CreateRowGroup();
        foreach (var column in _columns) Synchronously.Run(() => column.WriteTo(group));
        _pendingBytes = 0;
    }
}
