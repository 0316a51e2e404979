using System.Buffers.Binary;
using System.Collections.Concurrent;
using Parquet;
using Parquet.Meta;
using Parquet.Schema;

namespace SimRecorder;

/// <summary>Gathers rows into row groups, and writes them to one file after another.</summary>
internal sealed class TableWriter
{
    private const int SizeChecksPerGroup = 16;
    private const int MostRowsAtOnce = 1024;
    private const int MostRowsExpected = 1 << 15;
    private const int MostThreads = 4;

    private readonly Schema _schema;
    private readonly ColumnWriter[] _columns;
    private readonly int _rowGroupBytes;
    private readonly bool _hasMarks;
    private Stream _output = null!;
    private Seal _seal = null!;

    private List<RowGroup> _groups = [];
    private long _groupsEnd;
    private bool _hasRemainders;
    private long _pendingBytes;
    private long _marks;
    private bool _hasRoom;

    // How many rows are taken before the size of the row group is checked again, going by the rows so far.
    private int _rowsAtOnce = 1;

    public TableWriter(Schema schema, ParquetWriteOptions options, int rowGroupBytes)
    {
        _schema = schema;
        _rowGroupBytes = rowGroupBytes;
        _hasMarks = StoredMarks.ColumnIn(schema) is not null;
        _columns = [.. schema.Columns.Select(column => ColumnWriter.For(column, options.DecimalScale))];
    }

    public void Begin(Stream output)
    {
        (_output, _seal, _groups, _marks, _hasRemainders) = (output, new Seal(), [], 0, false);
        output.Write("PAR1"u8);
    }

    /// <summary>Goes on after <see cref="End"/>, in a copy of that file without its ending.</summary>
    public void Continue(Stream ended, Stream output)
    {
        ended.CopyTo(_output = output);
        output.SetLength(output.Position = _groupsEnd);
    }

    /// <summary>Takes rows until they end or fill a row group, which is then written.</summary>
    /// <returns>The first row not taken.</returns>
    public int Add(RowBatch batch, int start)
    {
        while (start < batch.RowCount && _pendingBytes < _rowGroupBytes)
        {
            var count = Math.Min(_rowsAtOnce, batch.RowCount - start);

            // The rows so far say nothing of text that turns long.
            while (count > 1 && batch.Buffer.TextLength(batch.Start + start, count, stride: 67) > _rowGroupBytes / 2)
                count /= 2;
            var bytes = 0L;
            for (var i = 0; i < _columns.Length; i++)
                bytes += _columns[i].Add(batch, i, start, count);
            _marks += _hasMarks ? StoredMarks.CountIn(batch.Buffer.Slice(batch.Start + start, count)) : 0;
            _pendingBytes += bytes;
            start += count;

            var rowsPerGroup = (long)_rowGroupBytes * count / bytes;
            if (!_hasRoom && _pendingBytes > _rowGroupBytes / SizeChecksPerGroup)
                MakeRoom(rowsPerGroup);
            var mostRows = Math.Min(MostRowsAtOnce, 2 * _rowsAtOnce);
            _rowsAtOnce = (int)Math.Clamp(rowsPerGroup / SizeChecksPerGroup, 1, mostRows);
        }

        if (_pendingBytes >= _rowGroupBytes)
            WriteRowGroup();
        return start;
    }

    public void End(bool isComplete, Timeline timeline)
    {
        if (_pendingBytes > 0)
            WriteRowGroup();
        _groupsEnd = _output.Position;

        // The library writes only the footer, and in memory, so that the seal can go before it.
        var bytes = new MemoryStream();
        var schema = new ParquetSchema(_columns.Select(column => (DataField)column.Field.Clone()));
        var file = Synchronously.Run(() => ParquetWriter.CreateAsync(schema, bytes));
        var footer = Footers.Of(file);
        (footer.RowGroups, footer.NumRows) = (_groups, _groups.Sum(group => group.NumRows));
        for (var i = 0; i < _columns.Length; i++)
            _columns[i].Annotate(footer.Schema[i + 1]);

        // Without this, the format leaves the meaning of the bounds open, and strict readers ignore them.
        footer.ColumnOrders = [.. _columns.Select(_ => new ColumnOrder { TYPEORDER = new TypeDefinedOrder() })];
        var metadata = new Dictionary<string, string>
        {
            [TableMetadata.Key] = TableMetadata.Write(_schema, isComplete, footer.NumRows, _marks, _hasRemainders),
        };
        if (TimelineJson.Write(timeline, _schema) is { } text)
            metadata[TableMetadata.TimelineKey] = text;
        file.CustomMetadata = metadata;
        Synchronously.Run(() => file.DisposeAsync().AsTask());
        _seal.Write(_output, FooterIn(bytes));
    }

    // Growing by doubles would allocate up to four times as much, which is much of the time that a wide table takes.
    private void MakeRoom(long rowsPerGroup)
    {
        _hasRoom = true;
        foreach (var column in _columns)
            column.Expect((int)Math.Min(rowsPerGroup, MostRowsExpected));
    }

    // The library may have put the opening mark before it.
    private static ReadOnlySpan<byte> FooterIn(MemoryStream bytes)
    {
        const int tailBytes = 8;
        var written = bytes.GetBuffer().AsSpan(0, (int)bytes.Length);
        var length = BinaryPrimitives.ReadInt32LittleEndian(written[^tailBytes..]);
        return written[^(length + tailBytes)..];
    }

    private void WriteRowGroup()
    {
        var start = _output.Position;
        var chunks = new ChunkQueue(_columns.Length, _output, _seal);

        // This thread takes part, so a busy thread pool only makes it slower.
        var options = new ParallelOptions
        {
            MaxDegreeOfParallelism = Math.Min(Environment.ProcessorCount, MostThreads),
            TaskScheduler = TaskScheduler.Default,
        };
        var oneByOne = Partitioner.Create(_columns, EnumerablePartitionerOptions.NoBuffering);
        InParallel.ForEach(oneByOne, options, (column, index) => chunks.Add((int)index, column.Encode()));
        AddToFooter(chunks.Finish(), start);
        _hasRemainders |= chunks.HasRemainders;
        _pendingBytes = 0;
    }

    private void AddToFooter(List<ColumnChunk> chunks, long start)
    {
        var previousChunks = _groups.LastOrDefault()?.Columns ?? [];
        foreach (var (chunk, previous) in chunks.Zip(previousChunks))
            Footers.Compact(chunk.MetaData!, previous.MetaData!);

        var group = new RowGroup
        {
            Columns = chunks,
            NumRows = chunks[0].MetaData!.NumValues,
            TotalByteSize = chunks.Sum(chunk => chunk.MetaData!.TotalUncompressedSize),
            FileOffset = start,
            TotalCompressedSize = _output.Position - start,
        };
        _groups.Add(group);
    }
}
