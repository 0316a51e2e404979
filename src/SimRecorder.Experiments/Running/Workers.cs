using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;

namespace SimRecorder;

/// <summary>Does runs of a plan on several threads, and sees that those which have finished are stored.</summary>
internal sealed class Workers : IDisposable
{
    // At an exit, the runs that can end get so long to do it, which leaves the one that has called Exit.
    private static readonly TimeSpan WaitAtExit = TimeSpan.FromSeconds(1);

    private readonly Workplace _workplace;
    private readonly Action<Attempt> _simulate;
    private readonly RunTally _tally;
    private readonly MadeRuns _made;
    private readonly Underway _underway;
    private readonly ProcessEnding _ending;

    // Not disposed, since a run that was left behind may still use it.
    private readonly CancellationTokenSource _stop = new();
    private readonly CancellationTokenRegistration _cancelling;

    // Shared by the threads.
    private readonly ConcurrentQueue<int> _waiting = [];
    private ExceptionDispatchInfo? _fatal;
    private volatile bool _isExiting;
    private volatile bool _wasSignalled;

    public Workers(
        Workplace workplace,
        Action<Attempt> simulate,
        RunTally tally,
        MadeRuns made,
        CancellationToken cancellationToken
    )
    {
        _workplace = workplace;
        _simulate = simulate;
        _tally = tally;
        _made = made;
        _underway = new Underway(workplace.Store.Folder, workplace.Plan);
        _ending = new ProcessEnding(OnSignal, OnExit);
        _cancelling = cancellationToken.Register(_stop.Cancel);
    }

    public bool IsStopped => _stop.IsCancellationRequested;

    /// <summary>Returns once the finished ones are stored. A run that fails is counted, and stops nothing.</summary>
    /// <param name="positions">The runs.</param>
    /// <param name="threads">How many at once, or 0 for one by one on this thread.</param>
    public void Run(int[] positions, int threads)
    {
        Array.ForEach(positions, _waiting.Enqueue);
        if (threads == 0)
            Work(thread: 0);
        else
            Crew.Run(Math.Min(threads, positions.Length), Work, () => Guard(Watch), _stop.Token);
        Guard(() => _workplace.Packs?.StoreAll());
        _fatal?.Throw();
    }

    public void Dispose()
    {
        _cancelling.Dispose();
        _ending.Dispose();
        _underway.Dispose();
    }

    private void OnSignal()
    {
        _wasSignalled = true;
        _underway.Note(ProcessState.Stopped);
        _workplace.Packs?.StoreAll();
    }

    private void OnExit()
    {
        _isExiting = true;

        // A program may answer Ctrl+C by calling Exit.
        if (!_wasSignalled && !IsStopped)
            _underway.Note(ProcessState.Exiting);
        SpinWait.SpinUntil(() => _underway.Count <= 1, WaitAtExit);
        _workplace.Packs?.StoreAll();
    }

    // The exit closes every recorder, so a run that ends after it has begun may have been cut short.
    private void StallIfExiting()
    {
        if (_isExiting || ExitGuard.HasBegun)
            Thread.Sleep(Timeout.Infinite);
    }

    private void Watch()
    {
        if (!_isExiting)
            _underway.ShowLife();
        _tally.ShowIfDue(_underway);
        if (_made.HaveInputsChanged())
            _stop.Cancel();
        if (IsStopped && _fatal is null)
            _workplace.Packs?.StoreAll();
        else if (!IsStopped)
            _workplace.Packs?.StoreIfDue();
    }

    // Something is wrong with the folder, and so would be for every run.
    private void Guard(Action work)
    {
        try
        {
            work();
        }
        catch (Exception error)
        {
            Interlocked.CompareExchange(ref _fatal, ExceptionDispatchInfo.Capture(error), null);
            _stop.Cancel();
        }
    }

    private void Work(int thread) =>
        Guard(() =>
        {
            // Another process may have finished a run since the start.
            while (!IsStopped && _waiting.TryDequeue(out var position))
            {
                StallIfExiting();
                if (!_tally.TryReuse(position))
                    Try(position, thread);
                if (!IsStopped)
                    _workplace.Packs?.StoreIfDue();
            }
        });

    private void Try(int position, int thread)
    {
        using var attempt = new Attempt(position, _workplace, _stop.Token);

        // A folder that cannot be written stops the sweep before the model has run.
        if (_workplace.Packs is null)
            _ = attempt.Draft;
        try
        {
            Simulate(attempt, position, thread);

            // If another process was first, the next turn reuses its run, or does it after all if that is not whole.
            if (attempt.Finish() is { } record)
                _tally.AddDone(record);
            else
                _waiting.Enqueue(position);
        }
        catch (Exception error)
        {
            if (attempt.Refusal is { } refusal)
                ExceptionDispatchInfo.Throw(refusal);
            if (IsStopped)
                return;

            // A process that finished the run first may have removed this draft.
            _workplace.Store.Packs.Refresh();
            if (!_tally.TryReuse(position))
                _tally.AddFailed(position, error, attempt.Fail(error));
        }
    }

    private void Simulate(Attempt attempt, int position, int thread)
    {
        bool hasOverlapped;
        _underway.Begin(thread, position);
        try
        {
            _simulate(attempt);
        }
        finally
        {
            hasOverlapped = _underway.End(thread);
        }

        StallIfExiting();
        if (!IsStopped)
            _made.Add(position, hasOverlapped);
        if (_made.HaveInputsChanged())
            _stop.Cancel();
    }
}
