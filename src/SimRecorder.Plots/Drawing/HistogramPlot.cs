using ScottPlot;
using SimRecorder.Tables;

namespace SimRecorder;

/// <summary>Draws a histogram.</summary>
internal static class HistogramPlot
{
    public static Plot Draw(Histogram histogram, SchemaColumn column, string heights)
    {
        var plot = Canvas.Create();
        plot.Add.Bars(
            histogram.Bars.ConvertAll(bar => new Bar
            {
                Position = bar.Place,
                Value = bar.Height,
                Size = histogram.Width,
                FillColor = Canvas.ColorOf(0),
                LineColor = Colors.White,
                LineWidth = histogram.Bars.Count > 100 ? 0 : 1,
            })
        );
        plot.Axes.Margins(bottom: 0);
        if (histogram.Names is { } names)
            Canvas.NameTicks(plot.Axes.Bottom, names.Select((name, place) => ((double)place, name)));
        else
            plot.Axes.Bottom.TickGenerator = Canvas.PlainTicks(areWhole: column.IsNumeric && column.Arithmetic.IsWhole);

        var title = histogram.Names is null ? new PlotAxis(column).Title : column.Title;
        return Canvas.Finish(plot, title, heights, WarningOf(histogram), histogram.Names ?? []);
    }

    private static string? WarningOf(Histogram histogram)
    {
        if (!histogram.Bars.Exists(bar => bar.Height > 0))
            return "There are no finite values to plot";
        return histogram.LeftOut > 0
            ? $"{Content.Of(100 * histogram.LeftOut)}% is missing or not finite, and left out"
            : null;
    }
}
