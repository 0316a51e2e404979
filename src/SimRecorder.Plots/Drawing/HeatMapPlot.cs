using ScottPlot;
using ScottPlot.TickGenerators;
using SimRecorder.Tables;

namespace SimRecorder;

/// <summary>Draws a value against two columns, as a cell of colour for each pair of their values.</summary>
internal static class HeatMapPlot
{
    private const string Call = "PlotHeatMap";
    private const long MostCells = 4_000_000;
    private const int MostWrittenAcross = 12;

    /// <param name="data">A row for each cell.</param>
    /// <param name="x">The column along the bottom.</param>
    /// <param name="y">The column up the side.</param>
    /// <param name="value">A column, or for estimates an outcome, or null for the only one.</param>
    public static Plot Draw(Recording data, string x, string y, string? value)
    {
        if (!EstimateColumns.AreIn(data.Schema) || (value is not null && data.Schema.Has(value)))
        {
            var column = data.Schema[
                value ?? throw new ArgumentException("Name the column that gives the colours.", nameof(value))
            ];
            return Draw(data, new(data.Schema[x], data.Schema[y]), column, PlotAxis.ForValues(column).Title);
        }

        var columns = new EstimateColumns(data.Schema, Call);
        var estimates = OneOutcome.Of(data, columns.Outcome, value);
        var outcome = estimates.Head(1).Column<string>(columns.Outcome.Name)[0];
        var title = TerminalText.Escape(columns.IsDifference ? $"{outcome}, {columns.Versus}" : outcome);
        var plot = Draw(estimates, new(data.Schema[x], data.Schema[y]), columns.Value, title);
        return Canvas.Warn(plot, EstimateCaveats.MissingIn(estimates.View));
    }

    public static Plot Draw(Recording data, Sides sides, SchemaColumn value, string title)
    {
        CheckSize(data.RowCount);
        var rows = data.View.Select(new[] { value.Name, sides.X.Name, sides.Y.Name }.Distinct()).Load();
        var axis = PlotAxis.ForValues(value);
        double ValueOf(int row) => rows.Columns[0].IsNull(row) ? double.NaN : axis.At(rows.Columns[0], row);
        return Draw(rows, sides, ValueOf, [title], (plot, cells) => AddCells(plot, cells, title));
    }

    /// <param name="rows">One for each cell.</param>
    /// <param name="sides">The columns that place them.</param>
    /// <param name="valueOf">Gives a row's value.</param>
    /// <param name="texts">What the cells' key will say, for the choice of a font.</param>
    /// <param name="addCells">Draws the cells, and their key.</param>
    public static Plot Draw(
        RowBuffer rows,
        Sides sides,
        Func<int, double> valueOf,
        List<string> texts,
        Action<Plot, double[,]> addCells
    )
    {
        var (x, y, startsAtTop) = sides;
        var (across, up) = (new Categories(rows, x), new Categories(rows, y));
        CheckSize((long)across.Names.Count * up.Names.Count);
        var cells = Cells(rows.Capacity, valueOf, across, up, startsAtTop);

        var plot = Canvas.Create();
        plot.HideGrid();
        Canvas.NameTicks(plot.Axes.Bottom, across.Ticks);

        // The ticks are mirrored, since ScottPlot does not turn an image over with its axis.
        var top = up.Names.Count - 1;
        Canvas.NameTicks(
            plot.Axes.Left,
            startsAtTop ? up.Ticks.Select(tick => (top - tick.Place, tick.Name)) : up.Ticks
        );
        var hasValues = cells.Cast<double>().Any(double.IsFinite);
        if (hasValues)
            addCells(plot, cells);
        plot.Axes.SetLimits(-0.5, Math.Max(1, across.Names.Count) - 0.5, -0.5, Math.Max(1, up.Names.Count) - 0.5);
        var warning = hasValues ? null : "There are no finite values to plot";
        return Canvas.Finish(plot, x.Title, y.Title, warning, [.. texts, .. across.Names, .. up.Names]);
    }

    public static void CheckSize(long cells)
    {
        if (cells > MostCells)
        {
            throw new InvalidOperationException(
                "A heat map has at most 4,000,000 cells. Filter the rows, or use At for one time."
            );
        }
    }

    /// <summary>From the top row down, with NaN where there is no finite value.</summary>
    private static double[,] Cells(
        int rows,
        Func<int, double> valueOf,
        Categories across,
        Categories up,
        bool startsAtTop
    )
    {
        var cells = new double[up.Names.Count, across.Names.Count];
        var isSet = new bool[up.Names.Count, across.Names.Count];
        for (var line = 0; line < up.Names.Count; line++)
        {
            for (var column = 0; column < across.Names.Count; column++)
                cells[line, column] = double.NaN;
        }

        for (var row = 0; row < rows; row++)
        {
            var line = startsAtTop ? up.PlaceOf(row) : up.Names.Count - 1 - up.PlaceOf(row);
            var column = across.PlaceOf(row);
            if (isSet[line, column])
                throw Crowded(across.Names[column], up.Names[up.PlaceOf(row)]);
            isSet[line, column] = true;
            if (valueOf(row) is var value && double.IsFinite(value))
                cells[line, column] = value;
        }

        return cells;
    }

    private static InvalidOperationException Crowded(string x, string y) =>
        new(
            $"Several rows fall in the cell ({x}, {y}). Fix the other columns with Where, or use At or Aggregate first."
        );

    private static void AddCells(Plot plot, double[,] cells, string title)
    {
        var (lines, columns) = (cells.GetLength(0), cells.GetLength(1));
        var map = plot.Add.Heatmap(cells);
        map.Colormap = new ScottPlot.Colormaps.Viridis();

        // Values of both signs get a colour for each, with white at zero. So a missing one cannot be white too.
        if (map.GetRange() is { Min: < 0, Max: > 0 } signed)
        {
            var reach = Math.Max(-signed.Min, signed.Max);
            map.Colormap = new ScottPlot.Colormaps.Balance();
            map.ManualRange = new ScottPlot.Range(-reach, reach);
            map.NaNCellColor = Colors.Gray;
        }

        var scale = plot.Add.ColorBar(map);
        scale.Label = title;
        scale.Axis.TickGenerator = new NumericAutomatic { LabelFormatter = Canvas.GroupedLabel };
        if (columns > MostWrittenAcross || lines > MostWrittenAcross)
            return;

        var range = map.ManualRange ?? map.GetRange();
        for (var line = 0; line < lines; line++)
        {
            for (var column = 0; column < columns; column++)
            {
                if (!double.IsNaN(cells[line, column]))
                {
                    Write(
                        plot,
                        cells[line, column],
                        column,
                        lines - 1 - line,
                        map.Colormap.GetColor(cells[line, column], range)
                    );
                }
            }
        }
    }

    private static void Write(Plot plot, double value, int x, int y, Color fill)
    {
        var text = plot.Add.Text(Content.Of(value).ToString(), x, y);
        text.LabelAlignment = Alignment.MiddleCenter;
        text.LabelFontColor = fill.Luminance > 0.45 ? Colors.Black : Colors.White;
    }

    /// <param name="X">The column along the bottom.</param>
    /// <param name="Y">The column at the side.</param>
    /// <param name="StartsAtTop">Whether its first value is the highest line, and not the lowest.</param>
    public sealed record Sides(SchemaColumn X, SchemaColumn Y, bool StartsAtTop = false);
}
