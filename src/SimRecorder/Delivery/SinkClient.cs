namespace SimRecorder;

/// <summary>
/// Something that the <see cref="SinkWorkers"/> run, on one of them at a time. Their lock guards its state.
/// </summary>
internal abstract class SinkClient
{
    private const int TickMilliseconds = 500;

    private long _nextTick = Environment.TickCount64 + TickMilliseconds;

    protected SinkClient() => Place = new(this);

    /// <summary>It is in the queue for as long as the client waits for a worker.</summary>
    public LinkedListNode<SinkClient> Place { get; }

    public bool IsRunning { get; set; }

    /// <summary>Whether it has been asked to run since it last began to.</summary>
    public bool IsWanted { get; set; }

    /// <summary>Whether a thread cannot go on until it has.</summary>
    public bool IsAwaited { get; set; }

    public bool IsTickDue => Environment.TickCount64 >= Volatile.Read(ref _nextTick);

    public abstract void Run();

    protected void PutOffTick() => Volatile.Write(ref _nextTick, Environment.TickCount64 + TickMilliseconds);
}
