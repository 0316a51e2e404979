using System.Runtime.InteropServices;

namespace SimRecorder;

/// <summary>Gives each curve a point for each time at which it has rows.</summary>
internal sealed class PointReader : CurveReader
{
    // Fewer rows of one time are not worth sorting into vectors.
    private const int FewestForVectors = 32;

    private readonly PointStore _all;
    private readonly bool _timesMeet;
    private readonly List<List<double>> _valuesByCurve = [];
    private readonly HashSet<string> _endedRuns = [];
    private readonly Dictionary<int, int> _endedByFamily = [];
    private Run? _run;

    public PointReader(TableView table, CurveRequest request)
        : base(table, request)
    {
        _all = new PointStore(Axis);
        _timesMeet = table.Timeline.Kind == RowKind.Populations;
    }

    public override CurveValues Finish()
    {
        if (_run is null)
            return new(_all, _all.Width);
        var all = (PointStore)_all.Copy();
        End(_run, all);
        if (_timesMeet)
            return new(all, all.Width);
        var runs = new Dictionary<int, int>(_endedByFamily);
        CountRun(_run, runs);
        var times = new IrregularTimes(all, Axis, Groups, runs);
        return Counts ? times.OfCounts() : times.OfValues();
    }

    protected override bool NeedsTimesOf(TableView rows) => CensusesOf(rows.Timeline, Timeline.OnlyRun) is not null;

    protected override void Read(TableView rows, string[] columns)
    {
        var needed = rows.Select(columns.Union(RunColumn is null ? [] : [RunColumn]));
        if (Range is not null)
            needed = new TableView(new NearSource(needed, Range));
        foreach (var part in RunRows.Read(needed, Axis, RunColumn))
        {
            if ((Counts || RunColumn is not null) && _run?.Id != part.Run)
                Begin(part.Run, rows.Timeline);
            Take(part);
        }
    }

    // Rows cannot show a time at which nobody was there.
    private RecordedTimes? CensusesOf(Timeline timeline, string id)
    {
        if (!Counts || !_timesMeet || timeline.FilteredBy.Contains(Axis.Column.Name))
            return null;
        var run = timeline.RunOf(id);
        var mayLackTimes = run.MayHaveEmptyCensus || timeline.FilteredBy.Any();
        return mayLackTimes && run.Flaw != Flaw.Cut ? run.Censuses : null;
    }

    private void Begin(string id, Timeline timeline)
    {
        if (_run is not null)
        {
            End(_run, _all);
            _endedRuns.Add(_run.Id);
            CountRun(_run, _endedByFamily);
        }

        if (_endedRuns.Contains(id))
            throw SeriesErrors.ScatteredRun(RunColumn!, id);
        _run = new Run(id, CensusesOf(timeline, id)) { Points = new PointStore(Axis) };
    }

    private void Take(RunRows rows)
    {
        var curves = Groups.Of(rows.Batch);
        var values = ValuesOf(rows.Batch, out var nulls);
        var times = rows.Times.Span;
        for (var start = 0; start < times.Length; )
        {
            var time = times[start];
            var later = times[start..].IndexOfAnyExcept(time);
            var moment = start..(later < 0 ? times.Length : start + later);
            if (time >= First && time <= Last)
                Take(time, curves[moment], values[moment], nulls.IsEmpty ? default : nulls[moment]);
            start = moment.End.Value;
        }
    }

    private void Take(long time, ReadOnlySpan<int> curves, ReadOnlySpan<double> values, ReadOnlySpan<bool> nulls)
    {
        var store = _run is null ? _all : PointsFor(_run, time);
        var slot = store.SlotOf(time);
        if (values.Length < FewestForVectors)
        {
            for (var row = 0; row < values.Length; row++)
            {
                if (nulls.IsEmpty || !nulls[row])
                    store.At(curves[row], slot).Add(values[row]);
            }
        }
        else if (nulls.IsEmpty && !curves.ContainsAnyExcept(curves[0]))
        {
            store.At(curves[0], slot).AddAll(values);
        }
        else
        {
            SortByCurve(curves, values, nulls);
            foreach (var (curve, own) in _valuesByCurve.Index().Where(curve => curve.Item.Count > 0))
                store.At(curve, slot).AddAll(CollectionsMarshal.AsSpan(own));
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
        if (time <= run.PassedOn)
            throw TooDisordered();
        if (time > run.Latest && run.Points.IsHalfFull)
        {
            PassOn(run, _all);
            (run.Points, run.PassedOn) = (new PointStore(Axis), run.Latest);
        }

        run.Latest = Math.Max(run.Latest, time);
        return run.Points;
    }

    private void PassOn(Run run, PointStore all)
    {
        if (run.Points.Width > 0)
            throw TooDisordered();
        run.Curves.UnionWith(run.Points.Curves);
        PassOn(run.Points, run.Points.Curves, all);
        if (run.Censuses is null)
            AddPresence(run, run.Points.Times, all);
    }

    private void End(Run run, PointStore all)
    {
        PassOn(run, all);
        if (run.Censuses is not null)
            AddPresence(run, run.Censuses.Places().Where(time => time >= First && time <= Last), all);
    }

    private void AddPresence(Run run, IEnumerable<long> times, PointStore all)
    {
        foreach (var presence in Counts ? FamiliesOf(run) : [])
        {
            foreach (var time in times)
                all.Add(presence, time, time, 0);
        }
    }

    private void CountRun(Run run, Dictionary<int, int> byFamily)
    {
        foreach (var family in FamiliesOf(run))
            byFamily[family] = byFamily.GetValueOrDefault(family) + 1;
    }

    private IEnumerable<int> FamiliesOf(Run run) => run.Curves.Select(Groups.PresenceOf).Distinct();

    private static InvalidOperationException TooDisordered() =>
        new("A run has too many times to be gathered while its rows are not in order of time. Ask for a shorter span.");

    /// <summary>The one that is being read.</summary>
    /// <param name="Id">Its value of the run column.</param>
    /// <param name="Censuses">Its times, if its rows may not show them all.</param>
    private sealed record Run(string Id, RecordedTimes? Censuses)
    {
        public required PointStore Points { get; set; }

        public HashSet<int> Curves { get; } = [];

        public long Latest { get; set; } = TimeAxis.None;

        public long PassedOn { get; set; } = TimeAxis.None;
    }
}
