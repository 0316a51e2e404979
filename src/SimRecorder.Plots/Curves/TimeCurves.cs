using static System.FormattableString;

namespace SimRecorder;

/// <summary>Chooses how a column becomes curves over time: from the rows as they are, as steps, or resampled.</summary>
internal sealed class TimeCurves
{
    private const string Call = "Plot";
    private const int MostPoints = 100_000;

    // For a step of our own choosing. A band keeps every value.
    private const int MostOwnPoints = 2000;
    private const int FewestOwnPoints = 50;
    private const long MostOwnValues = 20_000_000;

    private readonly TableView _table;
    private readonly PlotAxis _x;
    private readonly PlotAxis _y;
    private readonly string[] _by;
    private readonly Band _band;

    public TimeCurves(Recording data, string column, IEnumerable<string> by, Band band)
    {
        var schema = data.Schema;
        _x = new PlotAxis(schema.Time ?? throw NoTime());
        _y = PlotAxis.ForValues(schema[column]);
        _by = [.. by.Select(name => schema[name].Name)];
        _band = band;

        var timeline = data.View.Timeline;
        var known = timeline.Keys.Append(timeline.RunColumn).OfType<string>().Where(schema.Has);
        _table = data.View.Select(_by.Union(schema.KeyNames).Union(known).Union([_x.Column.Name, _y.Column.Name]));
    }

    private bool AreChanges => _table.Timeline.Kind == RowKind.Changes;

    public CurveSet Read()
    {
        if (!AreChanges || TimeAxis.Of(_x.Column) is not { } axis || TableExtent.Of(_table, axis) is not { } extent)
            return MeanCurves.Read(_table, _y, _by, _band);
        if (TryInOrder(_table, table => StepCurves.TryRead(table, _y, _by) ?? AtOwnStep(table, extent)) is { } curves)
            return curves;
        return MeanCurves.Read(_table, _y, _by, _band) with
        {
            Warning = "Rows are missing, so these are changes, not states",
        };
    }

    /// <summary>Each key's value at every multiple of a step, up to the end of the longest run.</summary>
    /// <param name="step">A number in the unit of the axis, or a <see cref="TimeSpan"/>.</param>
    public CurveSet Read(GivenValue step)
    {
        var axis = TimedTable.AxisOf(_table.Schema, Call);
        var grid = new TimeGrid(axis, InClockUnits(step), _x.Origin);
        if (TableExtent.Of(_table, axis) is not { } extent)
            return MeanCurves.Read(_table, _y, _by, _band);
        CheckPoints(step, grid, extent);

        // Without keys, each group is one series.
        var table = _table.Schema.KeyNames is [] && !AreChanges ? WithKeys(_by) : _table;

        // A step asks for each key's latest value, even of rows that hold only for their own timestep.
        if (table.Timeline.Kind == RowKind.Populations)
            table = TimedTable.AsChanges(table);
        return TryInOrder(table, Resample)
            ?? Resample(new TimedTable(Sorted(TimedTable.AsChanges(Timed(table, axis))), Call)) with
            {
                Warning = "Rows are missing, so values may be held too long",
            };

        CurveSet Resample(TimedTable timed) => Of(new Resampling(timed, grid, extent.End, mostRows: long.MaxValue));
    }

    private static InvalidOperationException NoTime() =>
        new(
            "This table has no time to plot over. "
                + "Record it WithTimestep or WithTime, or name the column with WithRoles."
        );

    /// <returns>
    /// Null if it is not known how long the rows hold. Such a table is plotted all the same, with a warning.
    /// </returns>
    private static CurveSet? TryInOrder(TableView table, Func<TimedTable, CurveSet> read, bool isSorted = false)
    {
        try
        {
            return read(new TimedTable(table, Call));
        }
        catch (InvalidOperationException error) when (SeriesErrors.IsRefusal(error))
        {
            return SeriesErrors.IsDisorder(error) && !isSorted ? TryInOrder(Sorted(table), read, isSorted: true) : null;
        }
    }

    private static TableView Sorted(TableView table)
    {
        int[] run = table.RunColumn is { } name ? [table.Schema.IndexOf(name)] : [];
        return table.SortedBy([.. run, .. table.Schema.RowIdentity]);
    }

    private static TableView Timed(TableView table, TimeAxis axis)
    {
        string[] time = [axis.Column.Name];
        bool HasTime(RowBuffer rows, int row) => axis.PlaceOf(rows.Columns[0].CellAt(row)) != TimeAxis.None;
        return table.FilteredTo(new FilteredSource(table, time, HasTime), time);
    }

    private TableView WithKeys(string[] keys)
    {
        SchemaColumn WithRole(SchemaColumn column) =>
            keys.Contains(column.Name) && column.Role == ColumnRole.Value ? column.WithRole(ColumnRole.Key) : column;
        return _table.With(new Schema(_table.Schema.Columns.Select(WithRole)));
    }

    private CurveSet AtOwnStep(TimedTable table, TableExtent extent)
    {
        var series = table.ReadRuns([]).Sum(step => Count(step.Series, step.Rows));
        var points = (int)Math.Clamp(MostOwnValues / Math.Max(1, series), FewestOwnPoints, MostOwnPoints);
        var step = TimeGrid.RoundStep(table.Axis, extent.First, extent.End, points);
        var plan = new Resampling(table, new TimeGrid(table.Axis, step), mostRows: long.MaxValue);

        // Then the rows are all at about one time, which is no multiple.
        return plan.RowCount == 0 ? MeanCurves.Read(_table, _y, _by, _band) : Of(plan);

        static long Count(RunSeries series, RunRows? next)
        {
            if (next is { } rows)
                series.Take(rows);
            return next is null ? series.Count : 0;
        }
    }

    private CurveSet Of(Resampling plan) =>
        MeanCurves.Read(ResampledSource.Of(plan), _y, _by, _band) with
        {
            AreSteps = AreChanges,
        };

    private GivenValue InClockUnits(GivenValue step)
    {
        if (_x.TicksPerUnit == 0 || !step.IsNumber)
            return step;
        var ticks = long.CreateSaturating(Math.Round(step.Real * _x.TicksPerUnit));
        return GivenValue.Of(TimeSpan.FromTicks(Math.Max(1, ticks)), nameof(step));
    }

    private void CheckPoints(GivenValue step, TimeGrid grid, TableExtent extent)
    {
        var (first, end) = (_x.At(extent.First), _x.At(extent.End));
        var length = step.IsNumber ? step.Real : step.Real / _x.TicksPerUnit;
        if (!((end - first) / length <= MostPoints))
            throw new InvalidOperationException("That step gives more than 100,000 points in time. Pass a longer one.");
        if (grid.FirstFrom(extent.First) <= grid.LastUntil(extent.End))
            return;

        var unit = _x.UnitName is { } name ? " " + name : "";
        var fix = _x.UnitName is null ? "" : " For this clock a number counts" + unit + "; a TimeSpan needs no unit.";
        throw new ArgumentException(
            Invariant(
                $"No multiple of a step of {length:G6}{unit} falls among the times, which span {end - first:G6}{unit}. "
            ) + $"Pass a shorter step.{fix}",
            nameof(step)
        );
    }
}
