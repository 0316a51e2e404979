namespace SimRecorder;

/// <summary>Rows in memory, in chunks that are only ever appended to, so that a snapshot copies no rows.</summary>
internal sealed class RowStore(Schema schema)
{
    // Chunks grow until their arrays are large objects, which the garbage collector does not move.
    private readonly int _largestChunk = schema.RowsIn(32 << 20, min: 256, max: 128 << 10);
    private readonly List<RowBuffer> _chunks = [];
    private int _rowsInLast;

    /// <summary>Takes over a full buffer.</summary>
    public RowStore(RowBuffer rows) : this(rows.Schema)
    {
        _chunks.Add(rows);
        Count = _rowsInLast = rows.Capacity;
    }

    public long Count { get; private set; }

    public void Append(RowBatch batch)
    {
        for (var copied = 0; copied < batch.RowCount;)
        {
            if (_chunks.Count == 0 || _rowsInLast == _chunks[^1].Capacity)
            {
                _chunks.Add(new RowBuffer(schema, (int)Math.Min(_largestChunk, Math.Max(Count, batch.RowCount - copied))));
                _rowsInLast = 0;
            }

            var count = Math.Min(batch.RowCount - copied, _chunks[^1].Capacity - _rowsInLast);
            batch.Buffer.CopyRange(batch.Start + copied, _chunks[^1], _rowsInLast, count);
            copied += count;
            _rowsInLast += count;
            Count += count;
        }
    }

    public Recording Snapshot(bool isComplete = true) => new(new Source(schema, [.. _chunks], Count, isComplete));

    private sealed class Source(Schema schema, RowBuffer[] chunks, long rowCount, bool isComplete) : RecordingSource(schema)
    {
        public override bool IsComplete => isComplete;

        public override long CountRows() => rowCount;

        public override IEnumerable<RowBatch> ReadBatches(Schema columns)
        {
            var indexes = IndexesOf(columns);
            var batchRows = RowBuffer.BatchCapacity(Schema);
            var remaining = rowCount;
            foreach (var chunk in chunks)
            {
                var selected = chunk.Select(columns, indexes);
                var rows = (int)Math.Min(remaining, chunk.Capacity);
                for (var start = 0; start < rows; start += batchRows) yield return selected.Slice(start, Math.Min(batchRows, rows - start));
                remaining -= rows;
            }
        }
    }
}
