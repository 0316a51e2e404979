namespace SimRecorder;

/// <summary>Gives each curve a step for each stretch of time in which none of its series changes.</summary>
internal sealed class HoldReader : CurveReader
{
    private readonly HoldStore _all;
    private readonly bool _gathersRuns;
    private readonly HashSet<int> _curvesOfRun = [];
    private HoldStore _run;
    private long _runStart = TimeAxis.Never;
    private long _end = TimeAxis.None;
    private double _widestOfRuns;

    // Only a table of one run is left open, as only that can go on.
    private RunSeries? _open;
    private long _statedEnd = TimeAxis.None;

    public HoldReader(TableView table, CurveRequest request)
        : base(table, request)
    {
        (_all, _run) = (new HoldStore(Axis), new HoldStore(Axis));
        var hasKeys = Array.Exists(table.Schema.KeyNames, key => key != RunColumn);
        _gathersRuns = Counts || (RunColumn is not null && hasKeys);
    }

    public override CurveValues Finish()
    {
        var all = _all.Copy();
        var widest = _open is null ? 0 : Close(_open, _run.Copy(), all);
        return new(all, Math.Max(all.Width, Math.Max(widest, _widestOfRuns))) { End = _end };
    }

    protected override bool NeedsTimesOf(TableView rows) => !rows.Timeline.RunOf(Timeline.OnlyRun).IsPlain;

    protected override void Read(TableView rows, string[] columns)
    {
        var table = new TimedTable(rows, CurveRequest.Call);
        _statedEnd = Math.Max(_statedEnd, table.StatedEnd ?? TimeAxis.None);
        foreach (var (series, next) in table.ReadRuns(columns, _open))
        {
            if (next is { } more)
            {
                Take(series.Take(more), _gathersRuns ? _run : _all);
            }
            else if (RunColumn is null)
            {
                _open = series;
            }
            else
            {
                _widestOfRuns = Math.Max(_widestOfRuns, Close(series, _run, _all));
                (_run, _runStart) = (new HoldStore(Axis), TimeAxis.Never);
                _curvesOfRun.Clear();
            }
        }
    }

    /// <returns>The width of the stretches that the run's own values were pooled in.</returns>
    private double Close(RunSeries series, CurveStore run, CurveStore all)
    {
        var last = series.Close();
        var end = Math.Min(Last, Math.Max(last.End, _statedEnd));
        _end = Math.Max(_end, end);
        Take(last with { End = end }, _gathersRuns ? run : all);
        if (!_gathersRuns)
            return 0;

        PassOn(run, _curvesOfRun, all);
        foreach (var presence in Counts ? _curvesOfRun.Select(Groups.PresenceOf).Distinct() : [])
            all.Add(presence, _runStart, end + 1, 0);
        return run.Width;
    }

    private void Take(HeldRows held, CurveStore store)
    {
        var curves = Groups.Of(held.Rows);
        var values = ValuesOf(held.Rows, out var nulls);

        // The end itself is shown, or the last state would not be.
        var afterEnd = Math.Min(Last, held.End) + 1;
        foreach (var hold in held.Holds)
        {
            var (from, until) = (Math.Max(hold.From, First), Math.Min(hold.Until, afterEnd));
            if (until <= from || (!nulls.IsEmpty && nulls[hold.Row]))
                continue;
            store.Add(curves[hold.Row], from, until, values[hold.Row]);
            if (!_gathersRuns)
                continue;
            _curvesOfRun.Add(curves[hold.Row]);
            _runStart = Math.Min(_runStart, from);
        }
    }
}
