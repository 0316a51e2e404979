namespace SimRecorder;

/// <summary>
/// Closes the recorders that are still open when the program ends, whether it returns, calls
/// <see cref="Environment.Exit"/> or dies of an exception. Signals are left alone.
/// </summary>
internal static class ExitGuard
{
    private static readonly TimeSpan WaitForGate = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan WaitForSinks = TimeSpan.FromSeconds(60);
    private static readonly HashSet<RowOutlet> Open = [];
    private static readonly Lock Closing = new();
    private static volatile Thread? _exitingThread;

    static ExitGuard()
    {
        AppDomain.CurrentDomain.ProcessExit += (_, _) => CloseAll(hasCrashed: false);
        AppDomain.CurrentDomain.UnhandledException += (_, _) => CloseAll(hasCrashed: true);
    }

    /// <summary>Whether recorders are being closed before their programs are done with them.</summary>
    public static bool HasBegun => _exitingThread is not null;

    public static void Add(RowOutlet outlet)
    {
        lock (Open)
            Open.Add(outlet);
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

    private static void CloseAll(bool hasCrashed)
    {
        // Of two threads that crash together, the first to return from here ends the program.
        lock (Closing)
        {
            _exitingThread = Thread.CurrentThread;
            RowOutlet[] outlets;
            lock (Open)
                outlets = [.. Open];
            foreach (var outlet in outlets)
            {
                BeginClosing(outlet, hasCrashed);
                AwaitSinks(outlet);
            }
        }
    }

    private static void BeginClosing(RowOutlet outlet, bool hasCrashed)
    {
        // An unhandled exception is announced before any finally block runs, so the failed call still has the gate.
        if (hasCrashed && outlet.IsHeldByCurrentThread)
        {
            Begin(() => outlet.CloseWithoutGate(isComplete: true));
            return;
        }

        // A getter that hangs, or that called Exit, never gives up the gate.
        Begin(outlet.CloseQuietly);
        if (!SpinWait.SpinUntil(() => outlet.IsClosed, WaitForGate))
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
