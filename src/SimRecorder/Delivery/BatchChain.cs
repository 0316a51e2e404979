namespace SimRecorder;

/// <summary>
/// The batches between a recorder and its sinks, oldest first. Each sink follows the chain at its own pace. There is
/// a fixed number of batches, so the recorder waits when the slowest sink is that far behind.
/// </summary>
internal sealed class BatchChain
{
    public const int MaxBatches = 8;
    public const int FewestRows = 64;

    /// <summary>
    /// Waking a thread costs as much as thousands of rows, so either side does it for several batches at once.
    /// </summary>
    public const int BatchesPerWake = MaxBatches / 2;

    // With more sinks than these open in the background, batches shrink, so that together they take no more memory.
    private const int SinksWithFullBatches = 4;

    private readonly Schema _schema;
    private readonly Schema? _withMarks;
    private readonly int _batchRows;
    private readonly int _readers;
    private readonly Action _beforeWait;

    // Also the lock for the counts, and the monitor on which the recorder waits for a batch.
    private readonly Stack<SharedBatch> _free = new(MaxBatches);
    private int _created;

    // It is small, since many recorders never fill it, and is used only once.
    private SharedBatch? _first;

    /// <param name="schema">That of the rows.</param>
    /// <param name="hasMarks">Whether there may be marks among them.</param>
    /// <param name="batchRows">The most that a batch holds.</param>
    /// <param name="readers">The number of sinks.</param>
    /// <param name="beforeWait">Called when the recorder is about to wait for a sink.</param>
    public BatchChain(Schema schema, bool hasMarks, int batchRows, int readers, Action beforeWait)
    {
        _schema = schema;
        _withMarks = hasMarks ? schema.WithMarks() : null;
        _batchRows = batchRows;
        _readers = readers;
        _beforeWait = beforeWait;
        Current = _first = new SharedBatch(new RowBuffer(schema, FewestRows), _withMarks) { Readers = readers };
    }

    public SharedBatch Current { get; private set; }

    /// <summary>Moves the recorder on to an empty batch.</summary>
    public void Advance()
    {
        var next = Take();
        Current.Next = next;
        Current = next;
    }

    public void Release(SharedBatch batch)
    {
        lock (_free)
        {
            batch.Readers--;
            if (batch.Readers > 0)
                return;
            if (batch == _first)
                _first = null;
            else
                _free.Push(batch);
            if (_free.Count >= BatchesPerWake)
                Monitor.Pulse(_free);
        }
    }

    private SharedBatch Take()
    {
        var share = (long)_batchRows * SinksWithFullBatches / Math.Max(SinksWithFullBatches, SinkWorkers.OpenCount);
        var rows = (int)Math.Max(FewestRows, share);
        lock (_free)
        {
            while (_free.Count == 0 && _created == MaxBatches)
            {
                _beforeWait();
                Monitor.Wait(_free);
            }

            // One that is about right is kept, or each recorder that opens would have all others allocate.
            var isNew = !_free.TryPeek(out var batch);
            if (batch is null || batch.Rows.Capacity > 2 * rows || 2 * batch.Rows.Capacity < rows)
                batch = new SharedBatch(new RowBuffer(_schema, rows), _withMarks);

            // Only now, as a batch that was counted and never made would be waited for.
            if (isNew)
                _created++;
            else
                _free.Pop();

            // Batches that end ever earlier would pile up text in their later rows.
            foreach (var column in batch.Rows.Columns)
            {
                if (column is TextBuffer && batch.Row < batch.Rows.Capacity)
                    Array.Clear(column.Values);
            }

            if (batch.Marked is { } marked)
                Marks.Of(marked).Clear();
            batch.Readers = _readers;
            batch.Committed = 0;
            batch.Next = null;
            batch.Row = 0;
            return batch;
        }
    }
}
