namespace SimRecorder;

/// <summary>
/// What a recorder asks of a feed that runs on the <see cref="SinkWorkers"/>, and its waits for that.
/// </summary>
internal sealed class BackgroundSink
{
    private const int TickMilliseconds = 500;

    private readonly SinkFeed _feed;
    private readonly SinkWorkers.Turn _turn;

    // The sink sees the culture and the async locals of whoever built its recorder.
    private readonly ExecutionContext? _context = ExecutionContext.Capture();

    // Guards the requests. The recorder waits on it for a flush or the close to end.
    private readonly object _signal = new();
    private readonly TaskCompletionSource _ended = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private Request _requests;
    private bool _hasEnded;
    private long _nextTick = Environment.TickCount64 + TickMilliseconds;

    public BackgroundSink(SinkFeed feed, bool sharesThreads)
    {
        _feed = feed;
        _turn = new SinkWorkers.Turn(this, sharesThreads);
        SinkWorkers.Add(_turn);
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

    public bool IsTickDue => Environment.TickCount64 >= Volatile.Read(ref _nextTick);

    /// <summary>Has the sink given the rows so far.</summary>
    /// <param name="isAwaited">Whether the recorder cannot go on until then.</param>
    public void Wake(bool isAwaited) => SinkWorkers.Schedule(_turn, isAwaited);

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

    public void Run()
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
            SinkWorkers.Remove(_turn);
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
        Volatile.Write(ref _nextTick, Environment.TickCount64 + TickMilliseconds);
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
