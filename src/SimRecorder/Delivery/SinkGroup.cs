namespace SimRecorder;

/// <summary>
/// Carries a recorder's rows to its sinks, and their failures back. Callers hold the recorder's gate.
/// </summary>
internal sealed class SinkGroup
{
    private readonly BatchChain _chain;
    private readonly TextBudget? _text;
    private readonly SinkFeed[] _inline;
    private readonly SinkFeed[] _immediate;
    private readonly BackgroundSink[] _background;
    private readonly List<(IUnfinishedSink Sink, SinkFeed Feed)> _files = [];
    private int _batchesSinceWake;

    // Added to by sink threads, and its own lock.
    private readonly List<(ISink Sink, Exception Error)> _failures = [];
    private volatile bool _hasFailures;

    public SinkGroup(
        Schema schema,
        bool hasMarks,
        int batchRows,
        IReadOnlyList<ISink> sinks,
        DescribeTimeline? timeline
    )
    {
        _chain = new BatchChain(schema, hasMarks, batchRows, sinks.Count, beforeWait: () => Wake(isAwaited: true));
        _text = schema.TextColumnCount > 0 ? new TextBudget() : null;
        _text?.Begin(Current);
        SinkSetup.Open(sinks, schema, timeline, hasMarks);
        var inline = new List<SinkFeed>();
        var immediate = new List<SinkFeed>();
        var background = new List<BackgroundSink>();
        foreach (var sink in sinks)
        {
            var feed = new SinkFeed(sink, _chain, Report);
            var delivery = sink.Delivery;
            if (delivery == SinkDelivery.Background)
                background.Add(new BackgroundSink(feed, sink is IThreadSharingSink { SharesThreads: true }));
            else
                inline.Add(feed);
            if (delivery == SinkDelivery.Immediate)
                immediate.Add(feed);
            if (sink is IUnfinishedSink { HasFiles: true } files)
                _files.Add((files, feed));
            if (sink is IMemorySink memory)
                memory.FetchPendingRows = () => CatchUpOrThrow(sink, feed);
            if (sink is IInterruptingSink interrupting)
                interrupting.Interrupt = error => Report(sink, error);
        }

        _inline = [.. inline];
        _immediate = [.. immediate];
        _background = [.. background];
    }

    /// <summary>The batch being filled.</summary>
    public SharedBatch Current => _chain.Current;

    public bool HasFiles => _files.Count > 0;

    /// <summary>Makes the rows so far readable in every file. Safe without the gate.</summary>
    public void SaveSoFar() => _files.ForEach(file => file.Feed.SaveSoFar());

    /// <inheritdoc cref="EarlierOutput.RunMayHaveFailed"/>
    public void NoteException() => _files.ForEach(file => file.Sink.Earlier.RunMayHaveFailed = true);

    /// <summary>Accepts the rows written to the batch: from here on they reach every sink.</summary>
    public void Commit(SharedBatch batch)
    {
        batch.Committed = batch.Row;
        foreach (var feed in _immediate)
            feed.CatchUp();
    }

    /// <summary>Gives a batch with room, once the current one has none. Waits for a slow sink.</summary>
    public SharedBatch Advance()
    {
        if (_text?.TryMakeRoom(Current) == true)
            return Current;
        _chain.Advance();
        _text?.Begin(Current);
        _batchesSinceWake++;
        if (_batchesSinceWake == BatchChain.BatchesPerWake)
        {
            _batchesSinceWake = 0;
            Wake(isAwaited: false);
        }

        foreach (var feed in _inline)
            feed.CatchUp();
        return _chain.Current;
    }

    public void ThrowIfFailed()
    {
        if (_hasFailures)
            ThrowFailures();
    }

    /// <summary>A sink that waited for its own recorder would wait for ever.</summary>
    public void ThrowIfOnSinkThread()
    {
        if (SinkWorkers.Current is { } current && _background.Contains(current))
        {
            throw new InvalidOperationException(
                "A sink called its own recorder. Make that call from the model's loop instead."
            );
        }
    }

    public void Flush()
    {
        foreach (var sink in _background)
            sink.BeginFlush();
        foreach (var feed in _inline)
            feed.Flush();
        foreach (var sink in _background)
            sink.EndFlush();
        ThrowIfFailed();
    }

    /// <summary>Safe without the gate. It leaves any failure for <see cref="ThrowIfFailed"/>.</summary>
    /// <param name="isComplete">Whether the rows committed so far are all there are.</param>
    public void Close(bool isComplete)
    {
        BeginClose(isComplete, isAwaited: true);
        foreach (var sink in _background)
            sink.EndClose();
    }

    /// <summary>The same, but it does not wait for the sinks in the background.</summary>
    public Task CloseAsync()
    {
        BeginClose(isComplete: true, isAwaited: false);
        return Task.WhenAll(_background.Select(sink => sink.Ended));
    }

    private void Wake(bool isAwaited)
    {
        foreach (var sink in _background)
            sink.Wake(isAwaited);
    }

    private void BeginClose(bool isComplete, bool isAwaited)
    {
        foreach (var sink in _background)
            sink.BeginClose(isComplete, isAwaited);
        foreach (var feed in _inline)
        {
            if (isComplete)
                feed.Close(isComplete);
            else
                feed.CloseUnlessStuck();
        }
    }

    // A snapshot that silently lacked rows would be worse than hearing of the failure twice.
    private static void CatchUpOrThrow(ISink sink, SinkFeed feed)
    {
        feed.CatchUp();
        if (feed.Failure is { } failure)
            throw new SinkException([(sink, failure)]);
    }

    private void Report(ISink sink, Exception error)
    {
        lock (_failures)
        {
            _failures.Add((sink, error));
            _hasFailures = true;
        }
    }

    private void ThrowFailures()
    {
        lock (_failures)
        {
            // The end of the program may have reported them first.
            if (_failures.Count == 0)
                return;
            var exception = new SinkException([.. _failures]);
            _failures.Clear();
            _hasFailures = false;
            throw exception;
        }
    }
}
