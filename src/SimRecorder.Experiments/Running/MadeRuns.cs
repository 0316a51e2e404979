using System.Diagnostics;

namespace SimRecorder;

/// <summary>
/// The runs that one sweep has made. They count unless they turn out to have shared state, or to have read an input
/// while it changed.
/// </summary>
internal sealed class MadeRuns(RunStore store, Work work, DeclaredInputs inputs)
{
    private const int WaitPerLook = 50;
    private static readonly TimeSpan LeastWait = TimeSpan.FromSeconds(1);

    // Guards the runs.
    private readonly Lock _lock = new();
    private readonly List<int> _positions = [];
    private readonly List<int> _overlapped = [];

    // The rest is for the sweep's own thread.
    private readonly Stopwatch _sinceLook = Stopwatch.StartNew();
    private TimeSpan _wait = LeastWait;
    private int _withTrueInputs;
    private bool _isChecked;

    public void Add(int position, bool hasOverlapped)
    {
        lock (_lock)
        {
            _positions.Add(position);
            if (hasOverlapped)
                _overlapped.Add(position);
        }
    }

    /// <summary>Looks at the inputs' sizes and dates, seldom enough to cost little.</summary>
    public bool HaveInputsChanged() => _sinceLook.Elapsed >= _wait && LookAtInputs() is not null;

    /// <summary>Call it when no run is under way or waiting for its pack.</summary>
    /// <exception cref="InvalidOperationException">An input has changed.</exception>
    public void CheckInputs()
    {
        if (LookAtInputs() is not { } change)
            return;
        throw Uncount(
            _withTrueInputs,
            $"There was a change in {change} while the study ran",
            "Run it again, and leave its inputs alone meanwhile"
        );
    }

    /// <summary>The same for the repeat check, once runs have overlapped.</summary>
    /// <exception cref="InvalidOperationException">They share state.</exception>
    public void CheckOverlap(RepeatCheck repeats)
    {
        if (_isChecked || RepeatCheck.Quickest(store, work.Plan, _overlapped) is not var (position, duration, ofAll))
            return;
        if (!repeats.IsAffordable(duration, ofAll))
            return;
        _isChecked = true;
        var (found, run) = (repeats.Check(work, store, position), work.Plan.IdAt(position));
        if (found == Repeat.Throws)
            repeats.SayUnsteady(run, $"throws a {repeats.Error} when it is done again");
        if (found != Repeat.Other)
            return;
        throw Uncount(
            from: 0,
            $"The runs share state, such as a static field or a captured variable: run {run} gives other rows alone than beside others",
            "Give each run its own state, or add WithParallelism(1)"
        );
    }

    private string? LookAtInputs()
    {
        int made;
        lock (_lock)
            made = _positions.Count;
        _sinceLook.Restart();
        var change = inputs.Change();
        _wait = TimeSpan.FromTicks(Math.Max(LeastWait.Ticks, _sinceLook.Elapsed.Ticks * WaitPerLook));
        if (change is null)
            _withTrueInputs = made;
        return change;
    }

    // The rows are kept, as a column such as a run's time in whole seconds can look like shared state.
    private InvalidOperationException Uncount(int from, string problem, string fix)
    {
        RunPlan runs;
        lock (_lock)
            runs = work.Plan.Only(_positions.Skip(from).Distinct());
        var place = Path.Combine(store.Folder.Uncounted, $"{Guid.NewGuid():N}"[..8]);
        var study = new Study(store, runs, store.FinishedIds());
        try
        {
            foreach (var table in study.TableNames)
            {
                new Recording(TableSource.Of(study.FindTable(table)!, isComplete: true)).WriteToParquet(
                    Path.Combine(place, table + ".parquet")
                );
            }
        }
        finally
        {
            Repacking.Revoke(store, [.. runs.Ids]);
        }

        var kept =
            runs.Count == 0
                ? ""
                : $" So the last {Words.Count(runs.Count, "run")} cannot count, whose rows are now in '{place}'.";
        return new InvalidOperationException(TerminalText.Escape($"{problem}.{kept} {fix}."));
    }
}
