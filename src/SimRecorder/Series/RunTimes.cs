namespace SimRecorder;

/// <summary>
/// The recorded times and the end of each run of a table, whatever its filters have left. Where the timeline lacks
/// them, they are taken from the rows before the filters, in one pass for all runs.
/// </summary>
internal sealed class RunTimes
{
    private readonly Timeline _timeline;
    private readonly TimeAxis _axis;
    private readonly Lazy<Dictionary<string, Seen>> _ends;
    private readonly Lazy<Dictionary<string, Seen>> _times;

    /// <param name="table">The table.</param>
    /// <param name="axis">Its time.</param>
    /// <param name="mostStretches">How many stretches of times to keep of a run.</param>
    public RunTimes(TableView table, TimeAxis axis, int mostStretches = int.MaxValue)
    {
        (_timeline, _axis) = (table.Timeline, axis);
        string[] needed = [.. new[] { axis.Column.Name, table.RunColumn }.OfType<string>()];
        Whole = table.Unfiltered is { } whole && Array.TrueForAll(needed, whole.Schema.Has) ? whole : table;
        var rows = Whole.Select(needed).WithMarks();
        _ends = new(() => Read(rows, table.RunColumn, 0), LazyThreadSafetyMode.PublicationOnly);
        _times = new(() => Read(rows, table.RunColumn, mostStretches), LazyThreadSafetyMode.PublicationOnly);
    }

    /// <summary>The table before its filters.</summary>
    public TableView Whole { get; }

    /// <returns>Null if the run has no time at all.</returns>
    public long? EndOf(string id, RunTimeline? run = null)
    {
        run ??= _timeline.RunOf(id);
        if (run is { End: not null, IsOpen: false })
            return run.End;

        var seen = (_times.IsValueCreated ? _times : _ends).Value.GetValueOrDefault(id);
        return Math.Max(run.End ?? TimeAxis.None, seen?.Greatest ?? TimeAxis.None) is not TimeAxis.None and var end
            ? end
            : null;
    }

    /// <returns>Null if they are too many. Of an open run, some may be past its end.</returns>
    public RecordedTimes? TimesOf(string id, RunTimeline run)
    {
        if (run.HasAllTimes)
            return run.Times;
        if (!_times.Value.TryGetValue(id, out var seen))
            return run.Times ?? new([]);
        return seen.Times is null ? null : RecordedTimes.Union(seen.Times, run.Times);
    }

    private Dictionary<string, Seen> Read(TableView table, string? runColumn, int mostStretches)
    {
        var runs = new Dictionary<string, Seen>();
        foreach (var rows in RunRows.Read(table, _axis, runColumn))
        {
            if (!runs.TryGetValue(rows.Run, out var seen))
                runs[rows.Run] = seen = new Seen(_axis, mostStretches);
            seen.Add(rows.Times.Span, Marks.In(rows.Batch));
        }

        return runs;
    }

    private sealed class Seen(TimeAxis axis, int mostStretches)
    {
        private TimeLog? _log = mostStretches > 0 ? new() : null;

        public long Greatest { get; private set; } = TimeAxis.None;

        public RecordedTimes? Times => field ??= _log?.ToSet();

        public void Add(ReadOnlySpan<long> places, ReadOnlySpan<Mark> marks)
        {
            var before = TimeAxis.None;
            for (var row = 0; row < places.Length; row++)
            {
                var place = places[row];
                if (place is TimeAxis.None or TimeAxis.Never || axis.AreSame(place, before))
                    continue;

                Greatest = Math.Max(Greatest, place);

                // A key may be forgotten between two recorded times.
                if (!marks.IsEmpty && marks[row] == Mark.Left)
                    continue;

                _log?.Add(place);
                before = place;
                _log = _log?.Size > mostStretches ? null : _log;
            }
        }
    }
}
