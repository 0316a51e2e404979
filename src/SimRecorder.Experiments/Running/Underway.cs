using System.Diagnostics;

namespace SimRecorder;

/// <summary>The runs whose models are at work in this process, one for each thread. Any thread may call it.</summary>
internal sealed class Underway(ExperimentFolder folder, RunPlan plan) : IDisposable
{
    private const int TimesTheUsual = 10;
    private static readonly TimeSpan LeastToName = TimeSpan.FromSeconds(5);

    private readonly UnderwayNote _note = new(folder);

    // Guards all that follows.
    private readonly Lock _lock = new();
    private readonly Dictionary<int, (int Position, long StartedAt, long BegunIfAlone)> _byThread = [];
    private long _begun;

    public int Count
    {
        get
        {
            lock (_lock)
                return _byThread.Count;
        }
    }

    public void Begin(int thread, int position)
    {
        lock (_lock)
        {
            _begun++;
            _byThread[thread] = (position, Stopwatch.GetTimestamp(), _byThread.Count == 0 ? _begun : 0);
        }

        _note.Set(thread, plan.IdAt(position));
    }

    /// <returns>Whether another run was under way at some time beside this thread's.</returns>
    public bool End(int thread)
    {
        _note.Set(thread, run: null);
        lock (_lock)
        {
            _byThread.Remove(thread, out var run);

            return run.BegunIfAlone != _begun;
        }
    }

    /// <summary>The run that has taken longest, if that is far longer than usual.</summary>
    public (int Position, TimeSpan Elapsed)? Straggler(TimeSpan usual)
    {
        lock (_lock)
        {
            if (_byThread.Count == 0)
                return null;
            var (position, startedAt, _) = _byThread.Values.MinBy(run => run.StartedAt);
            var elapsed = Stopwatch.GetElapsedTime(startedAt);
            return elapsed > LeastToName && elapsed > usual * TimesTheUsual ? (position, elapsed) : null;
        }
    }

    public void Note(ProcessState state) => _note.WriteHead(state);

    public void ShowLife() => _note.TouchIfDue();

    public void Dispose()
    {
        if (Count > 0)
            _note.Leave();
        else
            _note.Dispose();
    }
}
