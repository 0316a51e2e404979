using System.Runtime.ExceptionServices;

namespace SimRecorder;

/// <summary>
/// Work that is done once, by whichever thread comes to it first. Whoever needs it never waits for the thread pool.
/// </summary>
internal sealed class Job(Action work) : IThreadPoolWorkItem
{
    // Held while the work runs.
    private readonly Lock _running = new();
    private volatile Action? _work = work;
    private ExceptionDispatchInfo? _error;

    public bool IsDone => _work is null;

    /// <summary>Does the work, unless another thread is at it.</summary>
    public void Execute()
    {
        if (IsDone || !_running.TryEnter())
            return;
        try
        {
            RunOnce();
        }
        finally
        {
            _running.Exit();
        }
    }

    /// <summary>Does the work or waits for it, and throws what it threw.</summary>
    public void Finish()
    {
        lock (_running)
            RunOnce();
        _error?.Throw();
    }

    /// <summary>Waits for the work if it has begun, and otherwise keeps it from beginning.</summary>
    public void Abandon()
    {
        lock (_running)
        {
            if (!IsDone)
                _error = ExceptionDispatchInfo.Capture(new OperationCanceledException());
            _work = null;
        }
    }

    private void RunOnce()
    {
        try
        {
            _work?.Invoke();
        }
        catch (Exception error)
        {
            _error = ExceptionDispatchInfo.Capture(error);
        }

        _work = null;
    }
}
