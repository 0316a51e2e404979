namespace SimRecorder;

/// <summary>One pass over some columns of one file, cut into batches whose columns can be decoded at once.</summary>
internal sealed class FileScan : IDisposable
{
    private const int MostBytesPerBatch = 16 << 20;
    private const int MostRowsPerBatch = 1 << 18;
    private const int FewestCellsToShare = 10_000;

    private readonly SourceFile _source;
    private readonly OpenFile _file;
    private readonly Schema _columns;

    // Those that a job has opened and none has finished. Locked, as the jobs run on several threads.
    private readonly HashSet<StoredChunk> _openChunks = [];

    private readonly List<Job> _unfinished = [];

    public FileScan(SourceFile source, Schema columns)
    {
        _source = source;
        _columns = columns;
        _file = new OpenFile(source.Path, source.Stamp);
    }

    /// <summary>Whether all the jobs that it has given out are done.</summary>
    public bool IsIdle => _unfinished.TrueForAll(job => job.IsDone);

    /// <param name="numbers">The row groups.</param>
    /// <param name="nextCells">Gives the room for a batch.</param>
    public IEnumerable<Pending<RowBatch>> Batches(int[] numbers, Func<ColumnCells[]> nextCells)
    {
        var groups = _file.Stored.Groups;
        var stored = _columns.Columns.Select(FindStored).ToArray();
        foreach (var group in numbers)
        {
            var cursors = _columns.Columns.Select((column, i) => new Cursor(this, group, column, stored[i])).ToArray();
            var most = RowsPerBatch(groups[group]);
            for (var left = groups[group].Rows; left > 0; left -= most)
                yield return Batch(cursors, (int)Math.Min(left, most), nextCells());
        }
    }

    /// <summary>No job may be running.</summary>
    public void Dispose()
    {
        foreach (var chunk in _openChunks)
            chunk.Dispose();
        _file.Dispose();
    }

    /// <returns>Null for the key of a partition.</returns>
    private (int Position, ColumnDecoder Decoder)? FindStored(SchemaColumn column) =>
        _source.Schema.Has(column.Name) ? _file.Find(column) : null;

    // The stored size stands for the length of the text.
    private int RowsPerBatch(StoredGroup group)
    {
        var byTypes = _columns.RowsIn(MostBytesPerBatch, min: RowBuffer.SmallestBatch, max: MostRowsPerBatch);
        var byText =
            _columns.TextColumnCount == 0 ? byTypes : group.Rows * (MostBytesPerBatch / Math.Max(1.0, group.Bytes));
        return (int)Math.Clamp(byText, 1, byTypes);
    }

    private Pending<RowBatch> Batch(Cursor[] cursors, int rows, ColumnCells[] cells)
    {
        var buffer = new RowBuffer(_columns, new ColumnBuffer[cursors.Length], rows);
        Job[] jobs = [.. cursors.Select((cursor, i) => cursor.Next(buffer, i, cells[i]))];
        _unfinished.RemoveAll(job => job.IsDone);
        _unfinished.AddRange(jobs);
        return new(buffer.Slice(0, rows), jobs, (long)rows * cursors.Length >= FewestCellsToShare);
    }

    /// <summary>Where the reading of one column of a row group has got to.</summary>
    private sealed class Cursor(
        FileScan scan,
        int group,
        SchemaColumn column,
        (int Position, ColumnDecoder Decoder)? stored
    )
    {
        private Job? _latest;
        private StoredChunk? _chunk;
        private int[]? _remainders;
        private long _rowsRead;

        /// <summary>A job that fills a column of the batch with the next rows.</summary>
        public Job Next(RowBuffer batch, int position, ColumnCells cells)
        {
            var before = _latest;
            return _latest = new Job(() =>
            {
                before?.Finish();
                batch.Columns[position] = stored is null
                    ? cells.Repeating(scan._source.PartitionKey(column.Name).CellAt(0), column, batch.Capacity)
                    : scan._file.Guarded(() => Read(batch.Capacity, cells), column.Name);
            });
        }

        private ColumnBuffer Read(int rows, ColumnCells cells)
        {
            var (position, decoder) = stored!.Value;
            if (_chunk is null)
            {
                _chunk = scan._file.OpenChunk(group, position);
                lock (scan._openChunks)
                    scan._openChunks.Add(_chunk);
                _remainders = scan._source.HasRemainders
                    ? scan._file.ReadRemainders(group, position, column.Type)
                    : null;
            }

            var buffer = decoder.Read(_chunk, rows, column, cells);
            if (_remainders is not null)
                Remainders.Restore(buffer, rows, _remainders, (int)_rowsRead);
            _rowsRead += rows;
            if (_rowsRead < scan._file.Stored.Groups[group].Rows)
                return buffer;

            lock (scan._openChunks)
                scan._openChunks.Remove(_chunk);
            _chunk.Dispose();
            return buffer;
        }
    }
}
