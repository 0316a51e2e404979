namespace SimRecorder;

/// <summary>One sink's place in the chain of batches, and the policy for its failure.</summary>
internal sealed class SinkFeed(ISink sink, BatchChain chain, Action<ISink, Exception> reportFailure)
{
    private static readonly TimeSpan WaitForSink = TimeSpan.FromSeconds(2);

    // Keeps calls to the sink one at a time: any thread may ask a memory sink for a snapshot.
    private readonly Lock _lock = new();
    private readonly RowBatch _view = chain.Current.Rows.Slice(0, 0);
    private readonly RowBatch? _markedView = chain.Current.Marked?.Slice(0, 0);
    private readonly MarkDelivery _delivery = new(sink);
    private SharedBatch _batch = chain.Current;
    private int _delivered;
    private bool _isClosed;

    public Exception? Failure { get; private set; }

    /// <summary>Gives the sink every row committed so far.</summary>
    public void CatchUp()
    {
        lock (_lock)
        {
            // Bounded, or a recorder that stays ahead would keep this call from ever returning.
            for (var i = 0; i <= BatchChain.MaxBatches && !_isClosed; i++)
            {
                // In this order: once there is a next batch, the count is final.
                var next = _batch.Next;
                var committed = _batch.Committed;
                if (committed > _delivered)
                {
                    _view.MoveTo(_batch.Rows, _delivered, committed - _delivered);
                    _markedView?.MoveTo(_batch.Marked!, _delivered, committed - _delivered);
                    _delivered = committed;
                    Call(static (_, feed) => feed._delivery.Write(feed._view, feed._markedView));
                }

                if (next is null)
                    return;
                chain.Release(_batch);
                _batch = next;
                _delivered = 0;
            }
        }
    }

    public void Flush() => CatchUpAnd(static (sink, _) => sink.Flush());

    public void Tick() => CatchUpAnd(static (sink, _) => sink.Tick());

    /// <summary>For a sink of ours with files, which any thread may call.</summary>
    public void SaveSoFar() =>
        CatchUpAnd(
            static (sink, _) =>
            {
                var files = (IUnfinishedSink)sink;
                sink.Flush();
                files.SaveSoFar();
                files.Earlier.Tell();
            }
        );

    public void Close(bool isComplete)
    {
        lock (_lock)
        {
            Flush();
            if (isComplete)
                Call(static (sink, _) => sink.Complete());
            else
                Call(static (sink, _) => (sink as IUnfinishedSink)?.SaveSoFar());
            if (Failure is null)
                Call(static (sink, _) => sink.Dispose());
            else
                SinkSetup.DisposeAfterFailure(sink);
            _isClosed = true;
        }
    }

    /// <summary>Closes a sink that the recording thread may be in, and may never leave.</summary>
    public void CloseUnlessStuck()
    {
        if (!_lock.TryEnter(WaitForSink))
        {
            reportFailure(sink, new TimeoutException("It was still busy when the program ended."));
            return;
        }

        try
        {
            Close(isComplete: false);
        }
        finally
        {
            _lock.Exit();
        }
    }

    private void CatchUpAnd(Action<ISink, SinkFeed> call)
    {
        lock (_lock)
        {
            CatchUp();
            Call(call);
        }
    }

    // A failed sink is skipped, but its feed keeps moving, so that it holds up no other.
    private void Call(Action<ISink, SinkFeed> call)
    {
        if (Failure is not null || _isClosed)
            return;
        try
        {
            call(sink, this);
        }
        catch (Exception error)
        {
            Failure = error;
            reportFailure(sink, error);
        }
    }
}
