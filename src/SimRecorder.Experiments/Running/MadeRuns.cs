using System.Diagnostics;

namespace SimRecorder;

/// <summary>
/// The runs that one sweep has made. They count unless they turn out to have shared state, or to have read an input
/// while it changed.
/// </summary>
internal sealed class MadeRuns(RunStore store, Work work, DeclaredInputs inputs)
{
    private const int WaitPerLook = 50;

    // Guards all that follows.
    private readonly Lock _lock = new();
    private readonly List<int> _positions = [];
    private readonly List<int> _overlapped = [];
    private readonly Stopwatch _sinceLook = Stopwatch.StartNew();
    private TimeSpan _wait;
    private int _withTrueInputs;
    private string? _change;

    // For the sweep's own thread.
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

    /// <summary>
    /// Looks at the inputs' sizes and dates, unless that would take more than a fiftieth of the time.
    /// </summary>
    public bool HaveInputsChanged() => inputs.Parts.Count > 0 && LookAtInputs(isForced: false) is not null;

    /// <summary>Call it when no run is under way or waiting for its pack.</summary>
    /// <exception cref="InvalidOperationException">An input has changed, if only for a while.</exception>
    public void CheckInputs()
    {
        if (LookAtInputs(isForced: true) is not { } change)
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
        // A design's indices also need to know whether the model has a generator of its own.
        var candidates = _overlapped is [] && work.Plan.Seeding.Streams is not null ? _positions : _overlapped;
        if (_isChecked || RepeatCheck.Quickest(store, work.Plan, candidates) is not var (position, duration, ofAll))
            return;
        if (!repeats.IsAffordable(duration, ofAll))
            return;
        _isChecked = true;
        var ((found, error), run) = (repeats.Check(work, store, position), work.Plan.IdAt(position));
        if (found == Repeat.Throws)
            repeats.SayUnsteady(run, $"throws {error} when it is done again");
        if (found == Repeat.Unsteady)
            new SeedNotes(store.Folder).NoteUnsteady(repeats.UnsteadyColumns);
        if (found != Repeat.Other || _overlapped is [])
            return;
        throw Uncount(
            from: 0,
            "The runs share state, such as a static field or a captured variable: "
                + $"run {run} gives other rows alone than beside others",
            "Give each run its own state, or add WithParallelism(1)"
        );
    }

    private string? LookAtInputs(bool isForced)
    {
        lock (_lock)
        {
            if (_change is not null || (!isForced && _sinceLook.Elapsed < _wait))
                return _change;
            _sinceLook.Restart();
            _change = inputs.Change();
            _wait = _sinceLook.Elapsed * WaitPerLook;
            if (_change is null)
                _withTrueInputs = _positions.Count;
            return _change;
        }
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
            foreach (var (name, rows) in study.Tables)
                rows.WriteToParquet(Path.Combine(place, name + ".parquet"));
        }
        finally
        {
            Repacking.Revoke(store, [.. runs.Ids]);
        }

        var kept = Directory.Exists(place)
            ? $" So the last {Words.Count(runs.Count, "run")} cannot count, whose rows are now in '{place}'."
            : "";
        return new InvalidOperationException(TerminalText.Escape($"{problem}.{kept} {fix}."));
    }
}
