namespace SimRecorder;

/// <summary>
/// What a recorder asks of a feed that runs on the <see cref="SinkWorkers"/>, and its waits for that.
/// </summary>
internal sealed class BackgroundSink : SinkClient
{
    private readonly SinkFeed _feed;

    // The sink sees the culture and the async locals of whoever built its recorder.
    private readonly ExecutionContext? _context = ExecutionContext.Capture();

    // Guards the requests. The recorder waits on it for a flush or the close to end.
    private readonly object _signal = new();
    private readonly TaskCompletionSource _ended = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private Request _requests;
    private bool _hasEnded;

    public BackgroundSink(SinkFeed feed)
    {
        _feed = feed;
        SinkWorkers.Add(this);
    }

    [Flags]
    private enum Request
    {
        None = 0,
        Flush = 1,
        Close = 2,
        Complete = 4,
    }

    /// <summary>Completes once the sink has been disposed.</summary>
    public Task Ended => _ended.Task;

    /// <summary>Has the sink given the rows so far.</summary>
    /// <param name="isAwaited">Whether the recorder cannot go on until then.</param>
    public void Wake(bool isAwaited) => SinkWorkers.Schedule(this, isAwaited);

    public void BeginFlush() => Ask(Request.Flush, isAwaited: true);

    public void EndFlush()
    {
        lock (_signal)
        {
            while ((_requests & Request.Flush) != 0 && !_hasEnded)
                Monitor.Wait(_signal);
        }
    }

    public void BeginClose(bool isComplete, bool isAwaited) =>
        Ask(isComplete ? Request.Close | Request.Complete : Request.Close, isAwaited);

    public void EndClose()
    {
        lock (_signal)
        {
            while (!_hasEnded)
                Monitor.Wait(_signal);
        }
    }

    public override void Run()
    {
        if (_context is null)
            Serve();
        else
            ExecutionContext.Run(_context, static sink => ((BackgroundSink)sink!).Serve(), this);
    }

    private void Ask(Request request, bool isAwaited)
    {
        lock (_signal)
            _requests |= request;
        Wake(isAwaited);
    }

    private void Serve()
    {
        Request requests;
        lock (_signal)
            requests = _requests;

        if ((requests & Request.Close) != 0)
        {
            _feed.Close(isComplete: (requests & Request.Complete) != 0);
            SinkWorkers.Remove(this);
            SignalFlushed(isLast: true);
            _ended.SetResult();
            return;
        }

        if ((requests & Request.Flush) != 0)
        {
            _feed.Flush();
            SignalFlushed(isLast: false);
        }
        else
        {
            _feed.CatchUp();
        }

        if (!IsTickDue)
            return;
        _feed.Tick();
        PutOffTick();
    }

    private void SignalFlushed(bool isLast)
    {
        lock (_signal)
        {
            _requests &= ~Request.Flush;
            _hasEnded = isLast;
            Monitor.PulseAll(_signal);
        }
    }
}
