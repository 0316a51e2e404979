namespace SimRecorder;

/// <summary>A buffer that the recorder fills while sinks read the rows already committed to it.</summary>
internal sealed class SharedBatch(RowBuffer rows)
{
    /// <summary>The rows before this one are whole and will not change.</summary>
    public volatile int Committed;

    /// <summary>Set when this batch is full, after its last commit.</summary>
    public volatile SharedBatch? Next;

    public ProjectionTarget Target { get; } = new(rows);

    /// <summary>The sinks that have yet to finish with it. Guarded by the chain's lock.</summary>
    public int Readers { get; set; }
}

/// <summary>
/// The batches between a recorder and its sinks, oldest first. Each sink follows the chain at its own pace. There is
/// a fixed number of batches, so the recorder waits when the slowest sink is that far behind.
/// </summary>
internal sealed class BatchChain
{
    public const int MaxBatches = 8;

    private readonly Schema _schema;
    private readonly int _readers;

    // Also the lock for the counts, and the monitor on which the recorder waits for a batch.
    private readonly Stack<SharedBatch> _free = new(MaxBatches);
    private int _created;

    public BatchChain(Schema schema, int readers)
    {
        (_schema, _readers) = (schema, readers);
        Current = Take();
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
            if (--batch.Readers > 0) return;
            _free.Push(batch);
            Monitor.Pulse(_free);
        }
    }

    private SharedBatch Take()
    {
        lock (_free)
        {
            while (_free.Count == 0 && _created == MaxBatches) Monitor.Wait(_free);
            if (!_free.TryPop(out var batch))
            {
                batch = new SharedBatch(new RowBuffer(_schema, RowBuffer.BatchCapacity(_schema)));
                _created++;
            }

            (batch.Readers, batch.Committed, batch.Next, batch.Target.Row) = (_readers, 0, null, 0);
            return batch;
        }
    }
}
