using System.Diagnostics;
using System.Runtime.InteropServices;

namespace SimRecorder;

/// <summary>
/// Closes the recorders that are still open when the program returns, calls <see cref="Environment.Exit"/> or dies of
/// an exception, and saves their files when a signal may end it.
/// </summary>
internal static class ExitGuard
{
    public static readonly PosixSignal[] Signals = [PosixSignal.SIGINT, PosixSignal.SIGTERM, PosixSignal.SIGHUP];

    private static readonly TimeSpan WaitForGate = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan WaitForSinks = TimeSpan.FromSeconds(60);
    private static readonly TimeSpan WaitForDeath = TimeSpan.FromSeconds(1);
    private static readonly HashSet<RowOutlet> Open = [];
    private static readonly Lock Closing = new();

    // One that is collected is taken back.
    private static readonly Lazy<PosixSignalRegistration[]> Handlers = new(() =>
        Array.ConvertAll(Signals, signal => PosixSignalRegistration.Create(signal, SaveAll))
    );
    private static volatile Thread? _exitingThread;

    [ThreadStatic]
    private static long _lastThrow;

    static ExitGuard()
    {
        AppDomain.CurrentDomain.ProcessExit += (_, _) => CloseAll(hasCrashed: false);
        AppDomain.CurrentDomain.UnhandledException += (_, _) => CloseAll(hasCrashed: true);
        AppDomain.CurrentDomain.FirstChanceException += (_, _) => _lastThrow = Stopwatch.GetTimestamp();
    }

    /// <summary>Whether recorders are being closed before their programs are done with them.</summary>
    public static bool HasBegun => _exitingThread is not null;

    /// <summary>Whether this thread has had an exception. Nothing tells <c>Dispose</c> that one is passing.</summary>
    public static bool HasThrownSince(long timestamp) => _lastThrow > timestamp;

    public static void Add(RowOutlet outlet)
    {
        lock (Open)
            Open.Add(outlet);
        var hasSignals = OperatingSystem.IsLinux() || OperatingSystem.IsWindows() || OperatingSystem.IsMacOS();
        if (outlet.HasFiles && hasSignals)
            _ = Handlers.Value;
    }

    public static void Remove(RowOutlet outlet)
    {
        lock (Open)
            Open.Remove(outlet);
    }

    /// <summary>
    /// A thread that is still recording would crash a program that is ending well, so it waits for the end instead.
    /// </summary>
    public static void StallIfExiting()
    {
        if (_exitingThread is { } exiting && exiting != Thread.CurrentThread)
            Thread.Sleep(WaitForSinks);
    }

    private static RowOutlet[] OpenNow()
    {
        lock (Open)
            return [.. Open];
    }

    // A handler that runs after this one may yet cancel the signal, so nothing is closed. Until that is known, no
    // further row is accepted.
    private static void SaveAll(PosixSignalContext signal)
    {
        if (signal.Cancel)
            return;
        var outlets = Array.FindAll(OpenNow(), outlet => outlet.HasFiles);
        var (paused, saved, hasReturned) = (0, 0, new TaskCompletionSource());
        foreach (var outlet in outlets)
            Begin(() => outlet.Pause(AwaitDeath));

        // A getter that hangs never gives up the gate.
        SpinWait.SpinUntil(() => Volatile.Read(ref paused) == outlets.Length, WaitForGate);
        foreach (var outlet in outlets)
            Begin(() => Save(outlet));
        SpinWait.SpinUntil(() => Volatile.Read(ref saved) == outlets.Length, WaitForSinks);
        hasReturned.SetResult();

        void Save(RowOutlet outlet)
        {
            outlet.SaveSoFar();
            Interlocked.Increment(ref saved);
        }

        void AwaitDeath()
        {
            Interlocked.Increment(ref paused);
            hasReturned.Task.Wait();
            SpinWait.SpinUntil(() => signal.Cancel || HasBegun, WaitForDeath);
        }
    }

    private static void CloseAll(bool hasCrashed)
    {
        // Of two threads that crash together, the first to return from here ends the program.
        lock (Closing)
        {
            _exitingThread = Thread.CurrentThread;
            foreach (var outlet in OpenNow())
            {
                BeginClosing(outlet, hasCrashed);
                AwaitSinks(outlet);
            }
        }
    }

    private static void BeginClosing(RowOutlet outlet, bool hasCrashed)
    {
        // An unhandled exception is announced before any finally block runs, so the failed call still has the gate.
        // Nor does a getter that hangs, or that called Exit, ever give it up.
        if (!hasCrashed || !outlet.IsHeldByCurrentThread)
        {
            Begin(() => outlet.CloseQuietly(isComplete: !hasCrashed));
            if (SpinWait.SpinUntil(() => outlet.IsClosed, WaitForGate))
                return;
        }

        Begin(() => outlet.CloseWithoutGate(isComplete: false));
    }

    private static void AwaitSinks(RowOutlet outlet)
    {
        if (!SpinWait.SpinUntil(() => outlet.HasEnded, WaitForSinks))
            Warn("a sink was still busy when the program ended, and may lack rows. Dispose the recorder.");
        try
        {
            outlet.ThrowIfFailed();
        }
        catch (SinkException error)
        {
            Warn(TerminalText.Escape(error.Message));
        }
    }

    private static void Begin(ThreadStart work) => new Thread(work) { IsBackground = true }.Start();

    private static void Warn(string message) => Console.Error.WriteLine("SimRecorder: " + message);
}
