namespace SimRecorder;

/// <summary>Gives each curve the values that hold, series by series.</summary>
internal sealed class HoldReader : CurveReader
{
    private readonly RunPool? _pool;
    private Run _run;
    private double _widestOfRuns;

    // Only a table of one run is left open, as only that can go on.
    private RunSeries? _open;
    private RunTimeline? _timeline;
    private bool _mayYetAsk;

    public HoldReader(TableView table, CurveRequest request, CurveShape shape)
        : base(table, request, shape)
    {
        _pool = RunColumn is null ? null : new RunPool(Axis, request);
        _run = NewRun();
    }

    private bool AreSteps => Shape != CurveShape.Points;

    public override CurveValues Finish()
    {
        if (_pool is not null)
            return _pool.Finish(_widestOfRuns);

        var run = _run with { Store = _run.Store.Copy(), Lasting = [], Curves = [.. _run.Curves] };
        if (_open is not null)
            Take(_open.Close(), run);

        var end = _open?.End ?? run.End;
        var isUnfinished = _timeline is { IsOpen: true } && HasKeys && end <= Last && _open is not null;
        var last = LastShown(run, end);
        var until = isUnfinished ? Math.Min(end, Axis.JustAfter(last)) : Axis.JustAfter(last);
        foreach (var (curve, from, value) in run.Lasting.Where(hold => hold.From < until))
            run.Store.Add(curve, from, until, value);

        var all = run.Store;
        if (Counts)
        {
            all = new HoldStore(Axis, Request.MostCells) { Samples = Request.Share > 0 ? new() : null };
            PassOn(run, family: 0, until, (curve, from, to, value) => all.Add(curve, from, Math.Min(to, until), value));
        }

        var ends = new RunEnds(Axis);
        ends.Add(family: 0, end, last);
        return new(all, Math.Max(all.Width, run.Store.Width)) { Ends = ends, Unfinished = isUnfinished ? end : null };
    }

    protected override bool CanGoOn(TableView rows)
    {
        if (_pool is not null)
            return true;

        var now = rows.Timeline.RunOf(Timeline.OnlyRun);
        if (_open is null || _timeline is not { } before || _mayYetAsk)
            return _open is null && now.Kind == _timeline?.Kind;

        // The earlier rows' times are those that end them only if no other can come between.
        var needsTimes = _open.Reading is { Run.Kind: RowKind.Populations, FollowsRows: false };
        var isAlike = (now.Kind, now.Claim, now.Absences.Count) == (before.Kind, before.Claim, before.Absences.Count);
        var hadMarks = _open.Last.Schema.HasMarks();
        return isAlike
            && !needsTimes
            && hadMarks == rows.HasMarks
            && (now.Kind != RowKind.Populations || now is { IsInOrder: true, HasAllTimes: false });
    }

    protected override void Read(TableView rows, string[] columns, CurveRuns runs)
    {
        var table = new TimedTable(rows, CurveRequest.Call).Weighing([.. new[] { Request.Column }.OfType<string>()]);
        var wasOpen = _open is not null;
        foreach (var held in table.ReadHeld(columns, _open))
        {
            var (id, timeline) = (held.Series.Run, held.Series.Reading.Run);
            if (!held.AreLast || _pool is not null)
                Take(held, _run);
            if (!held.AreLast)
                continue;

            NoteRun(id);
            Describe(id, timeline, runs);
            _run.End = held.End;
            if (_pool is null)
                _open = held.Series;
            else
                Close(_pool);
        }

        if (_pool is not null || wasOpen)
            return;

        _timeline = runs.TimelineOf(Timeline.OnlyRun);
        _mayYetAsk =
            _timeline.Doubts.HasFlag(Doubts.MayStop)
            && table.Questions.AttendanceOf(Timeline.OnlyRun) is not { HasReturnedToLeave: true };
    }

    protected override void AddRowless(string id, int family, CurveRuns runs)
    {
        var timeline = runs.TimelineOf(id);
        if (runs.EndOf(id, timeline) is not { } end)
            return;

        Describe(id, timeline, runs);
        (_run.End, _run.Family) = (end, family);
        if (_pool is not null)
            Close(_pool);
    }

    private Run NewRun()
    {
        var hasSamples = Request.Share > 0 && _pool is null && !Counts;
        return new() { Store = new HoldStore(Axis, Request.MostCells) { Samples = hasSamples ? new() : null } };
    }

    private void Describe(string id, RunTimeline timeline, CurveRuns runs)
    {
        _timeline = timeline;
        _run.Times = AreSteps ? null : runs.TimesOf(id, timeline);
        _run.Start = Math.Min(_run.Start, timeline.Start ?? _run.Times?.After(TimeAxis.None) ?? TimeAxis.Never);
    }

    private long LastShown(Run run, long end) =>
        Math.Min(
            Last,
            AreSteps
                ? end
                : Math.Max(
                    Math.Max(run.Latest, run.Settled <= end ? run.Settled : TimeAxis.None),
                    run.Times?.UpTo(end) ?? TimeAxis.None
                )
        );

    private void Take(HeldRows held, Run run)
    {
        var curves = CurvesOf(held.Rows);
        var values = ValuesOf(held.Rows, out var nulls);
        var (first, afterLast) = (AreSteps ? First : TimeAxis.None, Axis.JustAfter(Last));
        foreach (var hold in held.Holds)
        {
            var (curve, from) = (curves[hold.Row], Math.Max(hold.From, first));
            run.Family ??= Groups.FamilyOf(curve);
            run.Start = Math.Min(run.Start, hold.From);
            run.Latest = Math.Max(run.Latest, hold.From);
            if (hold.Until <= Math.Max(from, First) || from >= afterLast)
                continue;

            // Other runs may have a value at its time, which is to be a point.
            if (!nulls.IsEmpty && nulls[hold.Row])
            {
                if (_pool is not null && !AreSteps && run.NullTimes.Size < Request.MostCells)
                    run.NullTimes.Add(from);
                continue;
            }

            run.Curves.Add(curve);
            if (hold.Until == TimeAxis.Never)
                run.Lasting.Add((curve, from, values[hold.Row]));
            else
                run.Store.Add(curve, from, Math.Min(hold.Until, afterLast), values[hold.Row]);

            // Whoever has left is gone from the state that the run ends in.
            if (hold.Until != TimeAxis.Never)
                run.Settled = Math.Max(run.Settled, hold.Until);
        }
    }

    // From when nothing changes any more, the values that last give the run's last state.
    private void Close(RunPool pool)
    {
        var run = _run;
        _run = NewRun();
        if (run.Family is not { } family)
            return;

        if (!AreSteps && run.NullTimes.ToSet() is { Stretches: not [] } nullTimes)
            run.Times = RecordedTimes.Union(run.Times, nullTimes);

        var isStepwise = Axis.Line is { IsWhole: true, IsTime: false };
        var stops = Shape == CurveShape.Changes ? run.End + (isStepwise ? 1 : 0) : LastShown(run, run.End);
        var settled = Math.Max(Math.Max(stops, Math.Max(run.Settled, run.Latest)), AreSteps ? First : TimeAxis.None);
        settled = Math.Min(settled, Axis.JustAfter(Last));
        foreach (var (curve, from, value) in run.Lasting.Where(hold => hold.From < settled))
            run.Store.Add(curve, from, settled, value);

        PassOn(run, family, settled, (curve, from, until, value) => pool.Add(curve, family, from, until, value));
        foreach (var lasting in run.Lasting.GroupBy(hold => hold.Curve, hold => hold.Value))
        {
            var tally = default(Tally);
            tally.AddAll([.. lasting]);
            pool.Add(lasting.Key, family, settled, TimeAxis.Never, ValueOf(new(settled, settled, tally)));
        }

        if (Counts || run.Times is not null)
            pool.Add(Groups.PresenceOf(family), family, settled, TimeAxis.Never, 0);
        pool.Ends.Add(family, run.End, LastShown(run, run.End));
        _widestOfRuns = Math.Max(_widestOfRuns, run.Store.Width);
    }

    // Has a run's curves give one value each up to a time, and says when the run was there if its rows may not.
    private void PassOn(Run run, int family, long until, Action<int, long, long, double> add)
    {
        foreach (var curve in run.Curves)
        {
            foreach (var cell in run.Store.Read(curve).Where(cell => cell.From < until))
                add(curve, cell.From, cell.Until, ValueOf(cell));
        }

        var from = Math.Max(run.Start, AreSteps ? First : run.Times?.UpTo(First) ?? TimeAxis.None);
        if (from >= until || (!Counts && run.Times is null))
            return;

        foreach (var time in (run.Times?.Places(from + 1, until - 1) ?? []).Append(until))
            add(Groups.PresenceOf(family), from, from = time, 0);
    }

    /// <summary>The one that is being read.</summary>
    private sealed record Run
    {
        public required CurveStore Store { get; init; }

        /// <summary>The values that nothing ends.</summary>
        public List<(int Curve, long From, double Value)> Lasting { get; init; } = [];

        public HashSet<int> Curves { get; init; } = [];

        public int? Family { get; set; }

        /// <summary>For points, the recorded times that its rows may not show.</summary>
        public RecordedTimes? Times { get; set; }

        public TimeLog NullTimes => field ??= new();

        public long Start { get; set; } = TimeAxis.Never;

        /// <summary>The time of its latest row.</summary>
        public long Latest { get; set; } = TimeAxis.None;

        /// <summary>The last time at which a value ends.</summary>
        public long Settled { get; set; } = TimeAxis.None;

        public long End { get; set; } = TimeAxis.None;
    }
}
