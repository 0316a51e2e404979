using System.Runtime.InteropServices;

namespace SimRecorder;

/// <summary>Gives each curve a point for each time at which it has rows.</summary>
internal sealed class PointReader : CurveReader
{
    // Fewer rows of one time are not worth sorting into vectors.
    private const int FewestForVectors = 32;

    private readonly PointStore _all;

    // Takes the place of that for several runs of states.
    private readonly RunPool? _pool;
    private readonly List<List<double>> _valuesByCurve = [];
    private readonly Dictionary<int, int> _endedByFamily = [];
    private readonly RowKind _kind;

    // Whether the series would have been followed, if the table had not lost rows.
    private readonly bool _isFallback;
    private Run? _run;
    private bool _hasCrowds;
    private long _greatest = TimeAxis.None;
    private bool _isOpen;

    public PointReader(TableView table, CurveRequest request, CurveShape shape)
        : base(table, request, shape)
    {
        _all = new PointStore(Axis, request.MostCells) { Samples = request.Share > 0 ? new() : null };
        _pool = RunColumn is not null && shape == CurveShape.Points ? new RunPool(Axis, request) : null;
        _kind = table.Timeline.Kind;
        _isFallback = _kind == RowKind.Populations && CurveReading.NeedsSeries(table, request);
    }

    public override CurveValues Finish()
    {
        var isUnfinished = _isOpen && (HasKeys || _hasCrowds) && _greatest != TimeAxis.None && _greatest <= Last;
        var values = _pool?.Finish(widestOfRuns: 0) ?? Gathered(isUnfinished ? _greatest : TimeAxis.Never);
        var isSaid = _kind == RowKind.Populations && !Request.IsPlain;
        return values with
        {
            Unfinished = isUnfinished ? _greatest : null,
            ArePlainMeans =
                !Counts && !isSaid && (Shape == CurveShape.Rows ? HasKeys || _hasCrowds : !HasKeys && _hasCrowds),
        };
    }

    protected override bool CanGoOn(TableView rows)
    {
        var needsSeries = rows.Timeline.Kind == RowKind.Populations && CurveReading.NeedsSeries(rows, Request);
        return rows.Timeline.Kind == _kind && (_isFallback || !needsSeries);
    }

    protected override void Read(TableView rows, string[] columns, CurveRuns runs)
    {
        var needed = rows.Select(columns.Union(RunColumn is null ? [] : [RunColumn]));
        var only = RunColumn is null ? runs.TimelineOf(Timeline.OnlyRun) : null;
        _isOpen = only is { IsOpen: true };

        // The last state of a run that has ended may lie before the window.
        if (Range is not null && _pool is null && !_isOpen && !Axis.IsLocal)
            needed = new TableView(new NearSource(needed, Range));

        foreach (var part in RunRows.Read(needed, Axis, RunColumn))
        {
            if ((Counts || RunColumn is not null) && _run?.Id != part.Run)
                Begin(part.Run, runs);
            Take(part);
        }

        if (only is null)
            End(runs);
        else if (_isOpen)
            _greatest = Math.Max(_greatest, runs.EndOf(Timeline.OnlyRun, only) ?? TimeAxis.None);

        if (only is not null && _run is not null)
            _run.Chosen = RecordedTimes.Union(_run.Chosen, runs.ChosenTimesOf(Timeline.OnlyRun, only));
    }

    protected override void AddRowless(string id, int family, CurveRuns runs)
    {
        if (_run is null)
            Begin(id, runs);
        _run!.Family = family;
        if (RunColumn is null)
            _run.Chosen = runs.ChosenTimesOf(id, _run.Timeline);
        else
            End(runs);
    }

    private static InvalidOperationException TooDisordered() =>
        new("A run has too many times to be gathered while its rows are not in order of time. Ask for a shorter span.");

    private CurveValues Gathered(long until)
    {
        if (!Counts && RunColumn is null)
            return new(_all, _all.Width);

        var all = (PointStore)_all.Copy();
        var runs = new Dictionary<int, int>(_endedByFamily);
        if (_run is { Family: { } family })
        {
            PassOn(_run, all, until);
            runs[Groups.PresenceOf(family)] = 1;
        }

        if (Shape == CurveShape.Points)
            return new(all, all.Width);

        var times = new IrregularTimes(all, Axis, Groups, runs);
        return Counts ? times.OfCounts() : times.OfValues();
    }

    private void Begin(string id, CurveRuns runs)
    {
        End(runs);
        if (!NoteRun(id))
            throw SeriesErrors.ScatteredRun(RunColumn!, id);

        var timeline = Counts || _pool is not null ? runs.TimelineOf(id) : RunTimeline.Unsaid;
        _run = new Run(id, timeline)
        {
            Points = new PointStore(Axis, Request.MostCells),
            Recorded = _pool is not null && timeline.Kind == RowKind.Populations ? runs.TimesOf(id, timeline) : null,
            Chosen = (Counts && RunColumn is not null) || _pool is not null ? runs.ChosenTimesOf(id, timeline) : null,
        };
    }

    private void End(CurveRuns runs)
    {
        if (_run is { Family: { } family } run)
        {
            PassOn(run, _all, TimeAxis.Never);
            var last = Math.Max(run.Latest, run.Chosen?.UpTo(TimeAxis.Never) ?? TimeAxis.None);
            var end = Math.Max(last, runs.EndOf(run.Id, run.Timeline) ?? TimeAxis.None);
            _pool?.Ends.Add(family, end, Math.Min(Last, last));
            _endedByFamily[Groups.PresenceOf(family)] = _endedByFamily.GetValueOrDefault(Groups.PresenceOf(family)) + 1;
        }

        _run = null;
    }

    private void Take(RunRows rows)
    {
        var curves = CurvesOf(rows.Batch);
        var values = ValuesOf(rows.Batch, out var nulls);
        var times = rows.Times.Span;
        var (first, last) = _pool is null
            ? (Axis.FirstAt(First), Axis.LastAt(Last))
            : (TimeAxis.None + 1, TimeAxis.Never - 1);
        _run?.Family ??= Groups.FamilyOf(curves[0]);
        _run?.HasNulls |= !nulls.IsEmpty;
        for (var start = 0; start < times.Length; )
        {
            var time = times[start];
            var later = times[start..].IndexOfAnyExcept(time);
            var moment = start..(later < 0 ? times.Length : start + later);
            if (time >= first && time <= last)
                Take(time, curves[moment], values[moment], nulls.IsEmpty ? default : nulls[moment]);

            _hasCrowds |= moment.End.Value > start + 1;
            _greatest = Math.Max(_greatest, time);
            start = moment.End.Value;
        }
    }

    private void Take(long time, ReadOnlySpan<int> curves, ReadOnlySpan<double> values, ReadOnlySpan<bool> nulls)
    {
        var store = _run is null ? _all : PointsFor(_run, time);
        var (slot, samples) = (store.SlotOf(time), store.Samples);
        if (values.Length < FewestForVectors)
        {
            for (var row = 0; row < values.Length; row++)
            {
                if (!nulls.IsEmpty && nulls[row])
                    continue;

                store.At(curves[row], slot).Add(values[row]);
                samples?.Add(curves[row], time, time, values[row]);
            }
        }
        else if (nulls.IsEmpty && !curves.ContainsAnyExcept(curves[0]))
        {
            store.At(curves[0], slot).AddAll(values);
            samples?.Add(curves[0], time, time, values);
        }
        else
        {
            SortByCurve(curves, values, nulls);
            foreach (var (curve, own) in _valuesByCurve.Index().Where(curve => curve.Item.Count > 0))
            {
                store.At(curve, slot).AddAll(CollectionsMarshal.AsSpan(own));
                samples?.Add(curve, time, time, CollectionsMarshal.AsSpan(own));
            }
        }
    }

    private void SortByCurve(ReadOnlySpan<int> curves, ReadOnlySpan<double> values, ReadOnlySpan<bool> nulls)
    {
        while (_valuesByCurve.Count < Groups.Count)
            _valuesByCurve.Add([]);
        _valuesByCurve.ForEach(own => own.Clear());

        var byCurve = CollectionsMarshal.AsSpan(_valuesByCurve);
        for (var row = 0; row < values.Length; row++)
        {
            if (nulls.IsEmpty || !nulls[row])
                byCurve[curves[row]].Add(values[row]);
        }
    }

    // A run's own points must stay exact, so those of a long one are passed on as it goes.
    private PointStore PointsFor(Run run, long time)
    {
        if (time < run.Unpassed)
            throw TooDisordered();

        if (time > run.Latest && run.Points.IsHalfFull && !Axis.AreSame(time, run.Latest))
        {
            PassOn(run, _all, time);
            (run.Points, run.Unpassed) = (new PointStore(Axis, Request.MostCells), Axis.FirstAt(time));
        }

        run.Latest = Math.Max(run.Latest, time);
        return run.Points;
    }

    // Has a run's curves give one value each before a time, and says when the run was there if its rows may not.
    private void PassOn(Run run, PointStore all, long until)
    {
        if (run.Points.Width > 0)
            throw TooDisordered();

        var family = run.Family!.Value;
        var chosen = run.Chosen?.Places(
            Math.Max(run.Unpassed, _pool is null ? Axis.FirstAt(First) : run.Unpassed),
            Axis.FirstAt(until) - 1
        )
            ?? [];
        var times = new List<long>();
        foreach (
            var time in run
                .Points.Times.Concat(chosen.TakeWhile(time => _pool is not null || time <= Axis.LastAt(Last)))
                .Order()
        )
        {
            if (time < until && (times is [] || !Axis.AreSame(time, times[^1])))
                times.Add(time);
        }

        foreach (var curve in run.Points.Curves)
        {
            foreach (var cell in run.Points.Read(curve).Where(cell => cell.From < until))
                Add(curve, cell.From, ValueOf(cell));
        }

        foreach (var time in Counts || run.Chosen is not null || (_pool is not null && run.HasNulls) ? times : [])
            Add(Groups.PresenceOf(family), time, 0);

        void Add(int curve, long time, double value)
        {
            if (_pool is null)
            {
                all.Add(curve, time, time, value);
                return;
            }

            var after = Axis.LastAt(time);
            var later = times.BinarySearch(after + 1) is var found && found < 0 ? ~found : found;
            var next = Math.Min(
                later < times.Count ? times[later] : until,
                run.Recorded?.After(after) ?? TimeAxis.Never
            );
            if (next > First && time <= Axis.LastAt(Last))
            {
                _pool.Add(
                    curve,
                    family,
                    time,
                    next == TimeAxis.Never ? next : Math.Min(next, Axis.JustAfter(Last)),
                    value
                );
            }
        }
    }

    /// <summary>The one that is being read.</summary>
    /// <param name="Id">Its value of the run column.</param>
    /// <param name="Timeline">Its timeline, if that matters.</param>
    private sealed record Run(string Id, RunTimeline Timeline)
    {
        public required PointStore Points { get; set; }

        /// <summary>The recorded times that its rows may not show, each of which ends the values before.</summary>
        public RecordedTimes? Recorded { get; init; }

        /// <summary>Those of them that are to have a point.</summary>
        public RecordedTimes? Chosen { get; set; }

        public int? Family { get; set; }

        public bool HasNulls { get; set; }

        public long Latest { get; set; } = TimeAxis.None;

        /// <summary>From here on, its points have not been passed on.</summary>
        public long Unpassed { get; set; } = TimeAxis.None + 1;
    }
}
