using System.Diagnostics.CodeAnalysis;

namespace SimRecorder;

/// <summary>
/// The threads that all recorders share for their sinks. Not the thread pool: a model that records from every pool
/// thread would wait for a sink that could never start. A few take turns at the work that nobody waits for. A sink
/// that a recorder waits for gets a thread at once, so that no other sink can hold it up.
/// </summary>
internal static class SinkWorkers
{
    private const int RoundMilliseconds = 100;

    // A worker that has been in one sink for so long may be blocked there, and others take its place.
    private const int StuckMilliseconds = 250;

    private static readonly int UsualWorkers = Math.Clamp(Environment.ProcessorCount, 4, 16);

    // Guards all that follows, and the state of the clients.
    private static readonly Lock Guard = new();
    private static readonly HashSet<SinkClient> Open = [];
    private static readonly LinkedList<SinkClient> Queue = [];
    private static readonly Stack<Worker> Idle = [];
    private static readonly HashSet<Worker> Busy = [];
    private static int _stuck;
    private static bool _hasKeeper;

    [ThreadStatic]
    private static SinkClient? _current;

    /// <summary>The client that this thread is running, if it is a worker.</summary>
    public static SinkClient? Current => _current;

    public static int OpenCount
    {
        get
        {
            lock (Guard)
                return Open.Count;
        }
    }

    public static void Add(SinkClient client)
    {
        lock (Guard)
        {
            Open.Add(client);
            if (!_hasKeeper)
                Start(Keep, "SimRecorder clock");
            _hasKeeper = true;
        }
    }

    /// <summary>It will not be run again.</summary>
    public static void Remove(SinkClient client)
    {
        lock (Guard)
            Open.Remove(client);
    }

    /// <summary>Has a client run once more, from a time after this call.</summary>
    public static void Schedule(SinkClient client, bool isAwaited)
    {
        lock (Guard)
        {
            client.IsWanted = true;
            client.IsAwaited |= isAwaited;
            Enqueue(client);
            Dispatch();
        }
    }

    private static void Start(ThreadStart work, string name) =>
        new Thread(work) { IsBackground = true, Name = name }.UnsafeStart();

    private static void Enqueue(SinkClient client)
    {
        if (client.IsRunning || !client.IsWanted || !Open.Contains(client))
            return;
        if (client.IsAwaited && client.Place.List is not null)
            Queue.Remove(client.Place);
        if (client.IsAwaited)
            Queue.AddFirst(client.Place);
        else if (client.Place.List is null)
            Queue.AddLast(client.Place);
    }

    // Each stuck worker makes room for two, so that many blocked sinks are soon passed.
    private static void Dispatch()
    {
        while (Queue.First?.Value is { } client && (client.IsAwaited || Busy.Count < UsualWorkers + (2 * _stuck)))
        {
            var worker = Idle.Count > 0 ? Idle.Pop() : new Worker();
            Queue.RemoveFirst();
            (client.IsRunning, client.IsWanted, client.IsAwaited) = (true, false, false);
            Busy.Add(worker);
            worker.Assign(client);
        }
    }

    private static void Finish(Worker worker, SinkClient client)
    {
        lock (Guard)
        {
            client.IsRunning = false;
            Busy.Remove(worker);
            Idle.Push(worker);
            Enqueue(client);
            Dispatch();
        }
    }

    private static void Keep()
    {
        do
        {
            Thread.Sleep(RoundMilliseconds);
        } while (MakeRound());
    }

    /// <returns>False once no sink is open, and no worker is left.</returns>
    private static bool MakeRound()
    {
        lock (Guard)
        {
            foreach (var client in Open)
            {
                client.IsWanted |= client.IsTickDue && !client.IsRunning;
                Enqueue(client);
            }

            _stuck = Busy.Count(worker => Environment.TickCount64 - worker.BusySince > StuckMilliseconds);
            Dispatch();
            while (Idle.Count > Math.Min(UsualWorkers, Open.Count))
                Idle.Pop().Assign(client: null);
            return _hasKeeper = Open.Count + Busy.Count > 0;
        }
    }

    [SuppressMessage(
        "Design",
        "CA1001",
        Justification = "A SemaphoreSlim without a wait handle has nothing to release."
    )]
    private sealed class Worker
    {
        private readonly SemaphoreSlim _assigned = new(0);
        private SinkClient? _client;

        public Worker() => Start(Work, "SimRecorder sink");

        public long BusySince { get; private set; }

        /// <param name="client">Null ends the thread.</param>
        public void Assign(SinkClient? client)
        {
            (_client, BusySince) = (client, Environment.TickCount64);
            _assigned.Release();
        }

        private void Work()
        {
            do
            {
                _assigned.Wait();
            } while (RunAssigned());
        }

        // Apart, so that an idle worker keeps no sink alive.
        private bool RunAssigned()
        {
            if (_client is not { } client)
                return false;
            (_client, _current) = (null, client);
            client.Run();
            _current = null;
            Finish(this, client);
            return true;
        }
    }
}
