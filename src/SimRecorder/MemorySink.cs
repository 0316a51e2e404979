namespace SimRecorder;

/// <summary>
/// Keeps rows in memory. <c>WriteToMemory()</c> adds one; create it yourself to read it without the recorder.
/// </summary>
public class MemorySink : ISink, IMemorySink, ITimelineSink
{
    // A snapshot may be taken on any thread, while another writes.
    private readonly Lock _lock = new();
    private RowStore? _rows;
    private long _rowsAfterPruning;
    private Action? _fetchPendingRows;
    private Retention _retention;
    private DescribeTimeline _timeline = _ => Timeline.Unsaid;
    private bool _hasLeftWindow;

    SinkDelivery ISink.Delivery => SinkDelivery.Batched;

    Action? IMemorySink.FetchPendingRows
    {
        set => _fetchPendingRows = value;
    }

    Retention IMemorySink.Retention
    {
        set => _retention = value;
    }

    DescribeTimeline ITimelineSink.Timeline
    {
        set => _timeline = value;
    }

    private RowStore Rows =>
        _rows
        ?? throw new InvalidOperationException(
            $"This {GetType().Name} has no table yet. Pass it to WriteTo and call Build() first."
        );

    /// <summary>Every row accepted so far, with no need to flush. A snapshot: later rows do not change it.</summary>
    /// <exception cref="InvalidOperationException">No recorder has opened the sink.</exception>
    public Recording ToRecording()
    {
        // Before the rows, so that it never ends after a change that they lack.
        var timeline = _timeline(isFinal: true);
        _fetchPendingRows?.Invoke();
        lock (_lock)
        {
            if (Rows.Count > _rowsAfterPruning)
                Prune();

            var table = Rows.Snapshot();
            if (timeline.PendingMarks is { } pending)
                table = new TableView(new ChainedSource([table, new RowStore(pending).Snapshot()]));

            timeline = timeline with { PendingMarks = null };
            return new Recording(table.With(_hasLeftWindow ? Retention.OfWindow(timeline, table) : timeline));
        }
    }

    void ISink.Open(Schema schema) => _rows = new RowStore(schema);

    void ISink.Write(RowBatch batch)
    {
        lock (_lock)
        {
            Rows.Append(batch);

            // Pruning only when the rows have doubled keeps its total cost linear.
            if (Rows.Count > 2 * _rowsAfterPruning)
                Prune();
        }
    }

    void ISink.Flush() { }

    // Lets go of the recorder's buffers.
    void ISink.Complete()
    {
        var final = _timeline(isFinal: true);
        _timeline = _ => final;
        _fetchPendingRows = null;
    }

    /// <summary>Releases nothing: the rows stay readable.</summary>
    public void Dispose() => GC.SuppressFinalize(this);

    private void Prune()
    {
        _rows = _retention.Apply(Rows, out var hasLeftWindow);
        _hasLeftWindow |= hasLeftWindow;
        _rowsAfterPruning = _rows.Count;
    }
}
