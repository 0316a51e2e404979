using ScottPlot;
using SimRecorder.Tables;

namespace SimRecorder;

/// <summary>Draws one outcome's estimates against a parameter, each with its interval as an error bar.</summary>
internal sealed class EstimatePlot
{
    private const string Call = "PlotEstimates";

    // How much of the room between two names the series are spread over, so that their bars do not hide each other.
    private const double Spread = 0.3;

    private readonly Plot _plot = Canvas.Create();
    private readonly EstimateColumns _columns;
    private readonly RowBuffer _rows;
    private readonly SchemaColumn _x;

    private EstimatePlot(Recording estimates, string x, string? outcome)
    {
        _columns = new EstimateColumns(estimates.Schema, Call);
        _x = estimates.Schema[x];
        _rows = OneOutcome.Of(estimates, _columns.Outcome, outcome).View.Load();
    }

    public static Plot Draw(Recording estimates, string x, string? outcome) =>
        new EstimatePlot(estimates, x, outcome).Draw();

    private Plot Draw()
    {
        var others = _columns.Keys.Where(key => key != _x && Differs(key)).Select(key => key.Name);
        var series = new GroupIndex(_rows.Schema, others);
        series.GroupsOf(_rows, 0, _rows.Capacity);
        CurveSet.CheckLines(series);
        var rows = EstimateRow.ReadAll(_rows, _columns, series);
        var (places, names, isScale) = Places();
        var labels = new GroupLabels(series);

        var drawn = rows.Zip(places)
            .Where(point => double.IsFinite(point.First.Value ?? double.NaN) && double.IsFinite(point.Second))
            .ToList();
        var bySeries = drawn.GroupBy(point => point.First.Set).OrderBy(points => points.Key, labels.Order).ToList();
        if (_columns.IsDifference)
            _plot.Add.HorizontalLine(0, width: 1, Colors.Gray);
        foreach (var (index, points) in bySeries.Index())
        {
            var shift = isScale ? 0 : Spread * (((index + 0.5) / bySeries.Count) - 0.5);
            AddSeries(
                [.. points.OrderBy(point => point.Second).Select(point => (point.First, point.Second + shift))],
                index,
                labels.Of(points.Key),
                isScale
            );
        }

        _plot.Axes.Margins(horizontal: 0.15, vertical: 0.1);
        if (!isScale)
            _plot.Axes.SetLimitsX(-0.5, names.Count - 0.5);
        else if (names.Count == 1 && places[0] != 0)
            _plot.Axes.SetLimitsX(Math.Min(0, 2 * places[0]), Math.Max(0, 2 * places[0]));
        Canvas.ShowLegend(_plot, series.Levels.Length == 0 ? 0 : bySeries.Count);
        var lacking = rows.Count - drawn.Count;
        var warning = lacking == 0 ? null : $"{lacking} of {rows.Count} estimates have no value to plot";
        var unbounded = drawn.Count(point => point.First.Low is null);
        warning ??= unbounded == 0 ? null : $"{unbounded} of {rows.Count} estimates have no interval";
        var texts = names.Concat(bySeries.Select(points => labels.Of(points.Key)));
        Canvas.Warn(_plot, EstimateCaveats.MissingIn(new RowStore(_rows).Snapshot()));
        return Canvas.Finish(
            _plot,
            isScale ? new PlotAxis(_x).Title : _x.Title,
            TitleOf(rows[0].Outcome),
            warning,
            texts
        );
    }

    // On two lines, as one may be longer than the plot is high.
    private string TitleOf(string outcome)
    {
        var title = TerminalText.Escape($"{outcome} ({_columns.Level}CI)");
        return _columns.IsDifference ? $"{title}\n{TerminalText.Escape(_columns.Versus)}" : title;
    }

    private ColumnBuffer CellsOf(SchemaColumn column) => _rows.Columns[_rows.Schema.IndexOf(column.Name)];

    private bool Differs(SchemaColumn key) =>
        Enumerable.Range(0, _rows.Capacity).Any(row => !CellsOf(key).CellEquals(row, CellsOf(key), 0));

    /// <summary>Where each row stands: numbers and durations to scale, and anything else evenly, in order.</summary>
    private (double[] Places, List<string> Names, bool IsScale) Places()
    {
        var cells = CellsOf(_x);
        var values = new Categories(_rows, _x);
        var isScale = (_x.IsNumeric || _x.Type == typeof(TimeSpan)) && cells.Nulls?.Contains(true) != true;
        var axis = isScale ? new PlotAxis(_x) : null;
        double[] places =
        [
            .. Enumerable.Range(0, _rows.Capacity).Select(row => axis?.At(cells, row) ?? values.PlaceOf(row)),
        ];
        if (!isScale)
            Canvas.NameTicks(_plot.Axes.Bottom, values.Ticks);
        else
            _plot.Axes.Bottom.TickGenerator = Canvas.PlainTicks(areWhole: Array.TrueForAll(places, double.IsInteger));
        return (places, values.Names, isScale);
    }

    private void AddSeries(List<(EstimateRow Row, double Place)> points, int index, string? label, bool isScale)
    {
        var color = Canvas.ColorOf(index);
        var bounded = points.FindAll(point => double.IsFinite(point.Row.High - point.Row.Low ?? double.NaN));
        if (bounded.Count > 0)
        {
            var bars = new ScottPlot.Plottables.ErrorBar(
                bounded.ConvertAll(point => point.Place),
                bounded.ConvertAll(point => point.Row.Value!.Value),
                xErrorsPositive: null,
                xErrorsNegative: null,
                yErrorsPositive: bounded.ConvertAll(point => (point.Row.High - point.Row.Value)!.Value),
                yErrorsNegative: bounded.ConvertAll(point => (point.Row.Value - point.Row.Low)!.Value)
            )
            {
                Color = color,
                LineWidth = 2,
                CapSize = 5,
            };
            _plot.Add.Plottable(bars);
        }

        var line = _plot.Add.Scatter(
            points.ConvertAll(point => new Coordinates(point.Place, point.Row.Value!.Value)),
            color
        );
        line.MarkerSize = 8;
        line.LineWidth = isScale ? 1 : 0;
        line.LinePattern = Canvas.PatternOf(index);
        line.LegendText = label ?? "";
    }
}
