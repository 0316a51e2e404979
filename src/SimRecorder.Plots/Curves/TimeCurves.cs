using static System.FormattableString;

namespace SimRecorder;

/// <summary>Asks the curves of a column for a plot: of the table as it is, or resampled.</summary>
internal sealed class TimeCurves
{
    private const string Call = "Plot";
    private const int MostPoints = 100_000;

    private readonly TableView _table;
    private readonly PlotAxis _x;
    private readonly PlotAxis _y;
    private readonly CurveRequest _request;
    private readonly Band _band;

    public TimeCurves(Recording data, string column, IEnumerable<string> by, Band band)
    {
        var schema = data.Schema;
        _x = new PlotAxis(schema.Time ?? throw NoTime());
        _y = PlotAxis.ForValues(schema[column]);
        _band = band;

        // A sort then takes only what is needed.
        var timeline = data.View.Timeline;
        var known = timeline.Keys.Concat(timeline.OfRun).Append(timeline.RunColumn).OfType<string>().Where(schema.Has);
        string[] groups = [.. by.Select(name => schema[name].Name).Distinct()];
        _table = data.View.Select(groups.Union(schema.KeyNames).Union(known).Union([_x.Column.Name, _y.Column.Name]));

        var values = _y.Column;
        if (values.Type == typeof(TimeOnly))
        {
            values = new SchemaColumn(Schema.FreeName("Hours", schema.Has), typeof(double?));
            _table = WidenedSource.Add(_table, _y.Column.Name, values, (cells, row) =>
                ScalarValue.Of(_y.At(cells, row))
            );
        }

        _request = CurveRequest.Of(_table, values.Name, groups) with { IsForPlot = true };
    }

    public CurveSet Read() =>
        TryInOrder(_table, table => Of(table, _request))
        ?? Of(_table, _request with { IsPlain = true }) with
        {
            Warning = "Rows are missing, so these are changes, not states",
        };

    /// <summary>Each key's value at every multiple of a step.</summary>
    /// <param name="step">A number in the unit of the axis, or a <see cref="TimeSpan"/>.</param>
    public CurveSet Read(GivenValue step)
    {
        var axis = _table.Axis(Call);
        var grid = new TimeGrid(axis, InClockUnits(step), _x.Origin);
        if (TableExtent.Of(_table, axis) is not { } extent)
            return Read();

        CheckPoints(step, grid, extent);

        // Without keys, each group is one series.
        var kind = _table.Timeline.Kind;
        var table =
            _table.Schema.KeyNames is [] && kind != RowKind.Changes && !_table.HasMarks
                ? WithKeys(_request.By)
                : _table;

        // To ask for each key's latest value is to say what the rows are.
        var isClaimed = kind == RowKind.Unsaid && !table.Timeline.FilteredBy.Any();
        return TryInOrder(isClaimed ? table.Claimed(Claim.Changes) : table, Resample)
            ?? Resample(Sorted(Timed(table, axis).Claimed(Claim.Changes))) with
            {
                Warning = "Rows are missing, so values may be held too long",
            };

        CurveSet Resample(TableView rows)
        {
            var plan = new Resampling(new TimedTable(rows, Call), grid, extent.End, mostRows: long.MaxValue);
            var curves = Of(ResampledSource.Of(plan), _request) with { AreSteps = kind == RowKind.Changes };
            return isClaimed && table.Keys is not []
                ? curves with
                {
                    Warning = "Each key keeps its latest value",
                }
                : curves;
        }
    }

    private static InvalidOperationException NoTime() =>
        new(
            "This table has no time to plot over. "
                + "Record it WithTimestep or WithTime, or name the column with WithRoles."
        );

    /// <returns>Null if the table has lost rows. What is left is plotted all the same, and the plot says so.</returns>
    private static CurveSet? TryInOrder(TableView table, Func<TableView, CurveSet> read, bool isSorted = false)
    {
        try
        {
            return read(table);
        }
        catch (InvalidOperationException error)
            when (SeriesErrors.KindOf(error) is RefusalKind.Loss or RefusalKind.Disorder)
        {
            return SeriesErrors.KindOf(error) == RefusalKind.Disorder && !isSorted
                ? TryInOrder(Sorted(table), read, isSorted: true)
                : null;
        }
    }

    private static TableView Sorted(TableView table)
    {
        int[] run = table.RunColumn is { } name ? [table.Schema.IndexOf(name)] : [];
        return table.SortedBy([.. run, .. table.Schema.RowIdentity]);
    }

    private static TableView Timed(TableView table, TimeAxis axis) =>
        table.Where(
            new RowFilter([axis.Column.Name], (rows, row) => axis.PlaceOf(rows.Columns[0].CellAt(row)) != TimeAxis.None)
        );

    private CurveSet Of(TableView table, CurveRequest request) =>
        CurveSet.Of(_band.Around(new Curves(table, request)).Result, _y, _band);

    private TableView WithKeys(string[] keys)
    {
        SchemaColumn WithRole(SchemaColumn column) =>
            keys.Contains(column.Name) && column.Role == ColumnRole.Value ? column.WithRole(ColumnRole.Key) : column;
        return _table.With(new Schema(_table.Schema.Columns.Select(WithRole)));
    }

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
