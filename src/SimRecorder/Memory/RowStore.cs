namespace SimRecorder;

/// <summary>Rows in memory, in chunks that are only ever appended to, so that a snapshot copies no rows.</summary>
internal sealed class RowStore(Schema schema)
{
    // Chunks grow until their arrays are large objects, which the garbage collector does not move. Those of a wide
    // table stay small: mapping fresh pages for so many large ones takes longer than moving them.
    private readonly int _largestChunk = schema.RowsIn(5 << 20, min: 256, max: 128 << 10);
    private readonly List<Chunk> _chunks = [];
    private int _rowsInLast;
    private long _marks;

    /// <summary>Starts with the rows of a full buffer.</summary>
    public RowStore(RowBuffer rows)
        : this(rows.Schema) => Append(rows.Slice(0, rows.Capacity));

    public Schema Schema => schema;

    /// <summary>With any marks.</summary>
    public long Count { get; private set; }

    public void Append(RowBatch batch)
    {
        _marks += Marks.CountIn(batch);
        for (var copied = 0; copied < batch.RowCount; )
        {
            if (_chunks.Count == 0 || _rowsInLast == _chunks[^1].Capacity)
                AddChunk(waitingRows: batch.RowCount - copied);

            var chunk = _chunks[^1];
            var count = Math.Min(batch.RowCount - copied, chunk.Capacity - _rowsInLast);
            for (var i = 0; i < chunk.Columns.Length; i++)
                chunk.Columns[i].Append(batch.Buffer.Columns[i], batch.Start + copied, _rowsInLast, count);
            copied += count;
            _rowsInLast += count;
            Count += count;
        }
    }

    public TableView Snapshot(bool isComplete = true)
    {
        var marks = _marks;

        // The column of marks is the last, so the others keep their places without it.
        var all = new Source(marks == 0 ? schema.WithoutMarks() : schema, [.. _chunks], Count, isComplete);
        return new(marks == 0 ? all : new MarkedSource(all, () => marks));
    }

    private void AddChunk(int waitingRows)
    {
        var capacity = (int)Math.Min(_largestChunk, Math.Max(Count, waitingRows));
        var previous = _chunks.LastOrDefault();
        var textColumns = schema.TextColumnCount;
        var columns = new StoredColumn[schema.Columns.Count];
        for (var i = 0; i < columns.Length; i++)
            columns[i] = StoredColumn.For(schema.Columns[i], capacity, previous?.Columns[i], textColumns);
        _chunks.Add(new Chunk(columns, capacity));
        _rowsInLast = 0;
    }

    private sealed record Chunk(StoredColumn[] Columns, int Capacity);

    private sealed class Source(Schema schema, Chunk[] chunks, long rowCount, bool isComplete) : RecordingSource(schema)
    {
        public override bool IsComplete => isComplete;

        public override long CountRows() => rowCount;

        public override IEnumerable<RowBatch> ReadBatches(Schema columns) => ReadFrom(columns, 0);

        public override IEnumerable<RowBatch> ReadEnd(Schema columns, int rows) =>
            ReadFrom(columns, Math.Max(0, rowCount - rows));

        internal override IEnumerable<RowBatch> ReadFrom(Schema columns, long first)
        {
            var indexes = IndexesOf(columns);
            var buffer = new RowBuffer(columns, (int)Math.Clamp(rowCount - first, 0, RowBuffer.BatchCapacity(Schema)));
            var rowsBefore = 0L;
            foreach (var chunk in chunks)
            {
                var rows = (int)Math.Min(rowCount - rowsBefore, chunk.Capacity);
                var skipped = (int)Math.Clamp(first - rowsBefore, 0, rows);
                for (var start = skipped; start < rows; start += buffer.Capacity)
                {
                    var count = Math.Min(buffer.Capacity, rows - start);
                    for (var i = 0; i < indexes.Length; i++)
                        chunk.Columns[indexes[i]].Read(start, count, buffer.Columns[i]);
                    yield return buffer.Slice(0, count);
                }

                rowsBefore += rows;
            }
        }
    }
}
