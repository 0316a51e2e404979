using System.Diagnostics.CodeAnalysis;

namespace SimRecorder;

/// <summary>
/// The threads that all recorders share for their sinks. Not the thread pool: a model that records from every pool
/// thread would wait for a sink that could never start. A few take turns at the work that nobody waits for. A sink
/// that a recorder waits for gets a thread at once, so that no other sink can hold it up. A user's sink keeps one
/// thread to itself, since it may hold something that is bound to a thread.
/// </summary>
internal static class SinkWorkers
{
    private const int RoundMilliseconds = 100;

    // A worker that has been in one sink for so long may be blocked there, and others take its place.
    private const int StuckMilliseconds = 250;

    private static readonly int UsualWorkers = Math.Clamp(Environment.ProcessorCount, 4, 16);

    // Guards all that follows, and the state of the turns.
    private static readonly Lock Guard = new();
    private static readonly HashSet<Turn> Open = [];
    private static readonly LinkedList<Turn> Queue = [];
    private static readonly Stack<Worker> Idle = [];
    private static readonly HashSet<Worker> Busy = [];
    private static int _stuck;
    private static bool _hasKeeper;

    [ThreadStatic]
    private static BackgroundSink? _current;

    /// <summary>The sink that this thread is running, if it is a worker.</summary>
    public static BackgroundSink? Current => _current;

    public static int OpenCount
    {
        get
        {
            lock (Guard)
                return Open.Count;
        }
    }

    public static void Add(Turn turn)
    {
        lock (Guard)
        {
            Open.Add(turn);
            if (!_hasKeeper)
                Start(Keep, "SimRecorder clock");
            _hasKeeper = true;
        }
    }

    /// <summary>It will not be run again.</summary>
    public static void Remove(Turn turn)
    {
        lock (Guard)
            Open.Remove(turn);
    }

    /// <summary>Has a sink run once more, from a time after this call.</summary>
    public static void Schedule(Turn turn, bool isAwaited)
    {
        lock (Guard)
        {
            turn.IsWanted = true;
            turn.IsAwaited |= isAwaited;
            Enqueue(turn);
            Dispatch();
        }
    }

    private static void Start(ThreadStart work, string name) =>
        new Thread(work) { IsBackground = true, Name = name }.UnsafeStart();

    private static void Enqueue(Turn turn)
    {
        if (turn.IsRunning || !turn.IsWanted || !Open.Contains(turn))
            return;
        if (!turn.SharesThreads)
        {
            Begin(turn, turn.OwnWorker ??= new Worker());
            return;
        }

        if (turn.IsAwaited && turn.Place.List is not null)
            Queue.Remove(turn.Place);
        if (turn.IsAwaited)
            Queue.AddFirst(turn.Place);
        else if (turn.Place.List is null)
            Queue.AddLast(turn.Place);
    }

    // Each stuck worker makes room for two, so that many blocked sinks are soon passed.
    private static void Dispatch()
    {
        while (Queue.First?.Value is { } turn && (turn.IsAwaited || Busy.Count < UsualWorkers + (2 * _stuck)))
        {
            var worker = Idle.Count > 0 ? Idle.Pop() : new Worker();
            Queue.RemoveFirst();
            Busy.Add(worker);
            Begin(turn, worker);
        }
    }

    private static void Begin(Turn turn, Worker worker)
    {
        (turn.IsRunning, turn.IsWanted, turn.IsAwaited) = (true, false, false);
        worker.Assign(turn);
    }

    private static void Finish(Worker worker, Turn turn)
    {
        lock (Guard)
        {
            turn.IsRunning = false;
            if (Busy.Remove(worker))
                Idle.Push(worker);
            else if (!Open.Contains(turn))
                worker.Assign(turn: null);
            Enqueue(turn);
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
            foreach (var turn in Open)
            {
                turn.IsWanted |= turn.Sink.IsTickDue && !turn.IsRunning;
                Enqueue(turn);
            }

            _stuck = Busy.Count(worker => Environment.TickCount64 - worker.BusySince > StuckMilliseconds);
            Dispatch();
            while (Idle.Count > Math.Min(UsualWorkers, Open.Count))
                Idle.Pop().Assign(turn: null);
            return _hasKeeper = Open.Count + Busy.Count > 0;
        }
    }

    /// <summary>Where a sink stands with the workers.</summary>
    public sealed class Turn
    {
        public Turn(BackgroundSink sink, bool sharesThreads) =>
            (Sink, SharesThreads, Place) = (sink, sharesThreads, new(this));

        public BackgroundSink Sink { get; }

        public bool SharesThreads { get; }

        public Worker? OwnWorker { get; set; }

        /// <summary>It is in the queue for as long as the sink waits for a worker.</summary>
        public LinkedListNode<Turn> Place { get; }

        public bool IsRunning { get; set; }

        /// <summary>Whether it has been asked to run since it last began to.</summary>
        public bool IsWanted { get; set; }

        /// <summary>Whether a thread cannot go on until it has.</summary>
        public bool IsAwaited { get; set; }
    }

    [SuppressMessage(
        "Design",
        "CA1001",
        Justification = "A SemaphoreSlim without a wait handle has nothing to release."
    )]
    public sealed class Worker
    {
        private readonly SemaphoreSlim _assigned = new(0);
        private Turn? _turn;

        public Worker() => Start(Work, "SimRecorder sink");

        public long BusySince { get; private set; }

        /// <param name="turn">Null ends the thread.</param>
        public void Assign(Turn? turn)
        {
            (_turn, BusySince) = (turn, Environment.TickCount64);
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
            if (_turn is not { } turn)
                return false;
            (_turn, _current) = (null, turn.Sink);
            turn.Sink.Run();
            _current = null;
            Finish(this, turn);
            return true;
        }
    }
}
