using static System.FormattableString;

namespace SimRecorder;

/// <summary>The marks that curves come to, and what has been done to have so few.</summary>
internal sealed class CurveTable
{
    private readonly CurveValues _values;
    private readonly TableView _table;
    private readonly bool _isThinned;

    /// <param name="reader">Has read the table.</param>
    /// <param name="table">For its columns, and whether it is complete.</param>
    public CurveTable(CurveReader reader, TableView table)
    {
        (Reader, _table, _values) = (reader, table, reader.Finish());
        foreach (var (curve, key) in reader.Groups.InOrder())
        {
            var marks = MarksOf(curve);
            var kept = CurveMark.Thinned(marks, reader.Request.MostMarks(reader.Groups.Count), reader.Axis);
            _isThinned |= kept.Count < marks.Count;
            AddQuantiles(curve, kept, marks);
            Lines.Add(new(curve, key, kept));
        }

        if (reader.Request.Interval is { } interval && Obstacle is null)
            AddIntervals(interval);
        if (AreSteps)
            Lines.ForEach(line => AddEnd(line.Marks, reader.Groups.FamilyOf(line.Curve)));

        Notes = [.. NotesOn()];
    }

    public CurveReader Reader { get; }

    /// <summary>In the order of their keys.</summary>
    public List<CurveLine> Lines { get; } = [];

    public IReadOnlyList<string> Notes { get; }

    public bool AreSteps => Reader.Shape is CurveShape.Steps or CurveShape.Changes;

    /// <summary>Whether runs that have ended keep their last state.</summary>
    public bool HoldsRuns => Reader.RunColumn is not null && _values.Ends is not null;

    /// <summary>What has to be said with any picture of them, if anything.</summary>
    public string? Caution =>
        NoInterval is { } reason ? reason
        : _values.ArePlainMeans ? "Each point is the plain mean of the rows at its time"
        : _values.Unfinished is not null ? "The last time may lack rows, and is left out"
        : null;

    public TableView Rows => field ??= ToRows();

    // Why the values of a point are not independent, if they are not.
    private string? Obstacle =>
        Reader.RunColumn is not null ? null
        : _table.Timeline.RunColumn is { } run && _table.Timeline.RunIds.Skip(1).Any()
            ? $"the runs are pooled, so keep the column {run}"
        : _values is { Store: PointStore, Width: > 0 }
            ? "each point pools several times of one run, so choose a shorter span"
        : null;

    private string? NoInterval =>
        Reader.Request.Interval is null || Lines.Exists(line => line.Marks.Exists(mark => mark.Band is not null))
            ? null
            : $"No interval: {Obstacle ?? "no time has values that differ by chance"}";

    private IEnumerable<CurveCell> CellsOf(int curve)
    {
        var presence = Reader.Groups.PresenceOf(Reader.Groups.FamilyOf(curve));
        return Reader.Counts && !_values.AreTotals
            ? _values.Store.ReadFilledTo(curve, presence)
            : _values.Store.ReadCutBy(curve, presence);
    }

    private List<CurveMark> MarksOf(int curve)
    {
        var (axis, family) = (Reader.Axis, Reader.Groups.FamilyOf(curve));

        // A value that holds may have begun before the window, or be all that is left of a time after it.
        var first = _values.Ends is null || AreSteps || _values.Width > 0 ? TimeAxis.None : axis.FirstAt(Reader.First);
        var last = Math.Min(
            axis.LastAt(_values.Ends?.LastShown(family) ?? TimeAxis.Never),
            axis.FirstAt(_values.Unfinished ?? TimeAxis.Never) - 1
        );
        var marks = CellsOf(curve).Where(cell => cell.From >= first && cell.From <= last).Select(CurveMark.Of);
        if (HoldsRuns)
            marks = marks.Select(mark => mark with { Running = Running(mark, family) });
        return Reader.Shape == CurveShape.Changes ? CurveMark.Joined(marks) : [.. marks];
    }

    // A run that ends as a step begins is not in it, unless the step is a whole timestep or the last.
    private int Running(CurveMark mark, int family)
    {
        var (ends, axis) = (_values.Ends!, Reader.Axis);
        var isStretch =
            AreSteps
            && axis.Line is not { IsWhole: true, IsTime: false }
            && !axis.AreSame(mark.From, ends.LastShown(family));
        return ends.Reaching(family, isStretch ? axis.JustAfter(mark.From) : mark.From);
    }

    private void AddQuantiles(int curve, List<CurveMark> kept, List<CurveMark> all)
    {
        long[] starts =
        [
            .. all.Select(mark => mark.From),
            .. _values.Unfinished is { } last ? [last] : Array.Empty<long>(),
        ];
        _values.Store.Samples?.AddBands(curve, kept, starts, Reader.Request, Reader.Axis);
    }

    private void AddIntervals(IntervalOfPoint interval)
    {
        var isYesNo = Lines.TrueForAll(line => line.Marks.TrueForAll(mark => mark is { Min: 0 or 1, Max: 0 or 1 }));
        foreach (var (curve, _, marks) in Lines)
        {
            var seeds = Reader.SeedsOf(Reader.Groups.FamilyOf(curve)) ?? long.MaxValue;
            var next = 0;
            foreach (var cell in CellsOf(curve).Where(cell => next < marks.Count && cell.From == marks[next].From))
            {
                var count = Math.Min(seeds, (long)Math.Round(marks[next].Count));
                marks[next] = marks[next] with { Band = interval(cell.Tally, count, isYesNo) };
                next++;
            }
        }
    }

    // A step does not hold at its own end, so the state at the very end is one of no length.
    private void AddEnd(List<CurveMark> steps, int family)
    {
        var end = _values.Ends!.LastShown(family);
        if (steps is not [.., var last] || last.Until <= end)
            return;

        steps[^1] = last with { Until = Math.Max(last.From, end) };
        if (_values.Width == 0 && last.From < Reader.Axis.FirstAt(end) && !Reader.Axis.AreSame(last.Until, end))
            steps.Add(last with { From = end, Until = end });
    }

    private TableView ToRows()
    {
        var (time, request, axis) = (Reader.Axis.Column, Reader.Request, Reader.Axis);
        var of = request.Column ?? "Rows";
        (bool IsWanted, string Name, Type Type, Func<CurveMark, object?> Cell)[] numbers =
        [
            (AreSteps, "Until", time.Type, mark => axis.BoxAt(mark.Until)),
            (true, $"Mean_{of}", typeof(double), mark => mark.Mean),
            (true, $"Sd_{of}", typeof(double?), mark => mark.Sd),
            (true, $"Min_{of}", typeof(double), mark => mark.Min),
            (true, $"Max_{of}", typeof(double), mark => mark.Max),
            (true, "Count", typeof(double), mark => mark.Count),
            (request.HasBand, $"Low_{of}", typeof(double?), mark => mark.Band?.Low),
            (request.HasBand, $"High_{of}", typeof(double?), mark => mark.Band?.High),
            (HoldsRuns, "Running", typeof(int), mark => mark.Running),
        ];
        numbers = Array.FindAll(numbers, number => number.IsWanted);

        List<SchemaColumn> columns = [.. request.By.Select(name => _table.Schema[name].WithRole(ColumnRole.Key)), time];
        foreach (var (_, name, type, _) in numbers)
        {
            columns.Add(
                new SchemaColumn(Schema.FreeName(name, free => columns.Exists(taken => taken.Name == free)), type)
            );
        }

        var rows = Lines.SelectMany(
            line => line.Marks,
            object?[] (line, mark) =>
                [.. line.Key, axis.BoxAt(mark.From), .. numbers.Select(number => number.Cell(mark))]
        );
        var schema = new Schema(columns);
        return Copies.Of(schema, BatchBuilder.FromRows(schema, rows), _table.IsComplete);
    }

    private IEnumerable<string> NotesOn()
    {
        if (_values.ArePlainMeans)
            yield return "Each point is the plain mean of the rows at its time, without keys that have none then.";
        if (_values.Unfinished is { } last)
        {
            var time = Reader.Axis.Spell(last);
            yield return $"The run is not closed, so its last time, {time}, may lack rows and is left out.";
        }

        if (Lines.Exists(line => line.HasEndedRuns))
            yield return "Runs that have ended keep their last state. Running is the number of the others.";

        var span = Reader.Axis.Line.IsTime
            ? SpanOf(_values.Width / TimeSpan.TicksPerSecond)
            : Invariant($"{_values.Width:G6} units");
        var perRun = Reader.RunColumn is null ? "" : ", per run";
        if (_values.AreTotals)
            yield return $"Each point counts the rows in the next {span} of time{perRun}. The ends may be partial.";
        else if (_values.Width > 0)
            yield return $"Each point pools {span} of time, and keeps its least and greatest value.";
        if (NoInterval is { } reason)
            yield return reason + ".";
        if (_isThinned)
            yield return "Of points that are close together, those with the least and the greatest mean are kept.";
    }

    private static string SpanOf(double seconds) =>
        seconds >= TimeSpan.SecondsPerDay
            ? Invariant($"{seconds / TimeSpan.SecondsPerDay:G6} d")
            : Invariant($"{seconds:G6} s");
}

/// <param name="Curve">Its number.</param>
/// <param name="Key">Its cells of the columns that split the curves.</param>
/// <param name="Marks">In order of time.</param>
internal sealed record CurveLine(int Curve, object?[] Key, List<CurveMark> Marks)
{
    public bool HasEndedRuns => Marks is [var first, .., var last] && last.Running < first.Running;
}
