using System.Globalization;
using System.Text;

namespace SimRecorder.Tables;

/// <summary>Draws a chart for HTML. Lengths are in the units of its view box.</summary>
internal static class SvgChart
{
    private const double UnitsPerEm = 15;
    private const double Margin = 2;
    private const double PlotWidth = 100;
    private const double Width = PlotWidth + (2 * Margin);

    // A bar and its margin are as tall as a line of text.
    private const double LineHeight = 21;
    private const double BarHeight = 12;
    private const double AboveBar = (LineHeight - BarHeight) / 2;

    public static void Append(StringBuilder html, Chart chart, int linesBeside)
    {
        var isBars = chart.Kind == ChartKind.Bars;
        var height = LineHeight * (isBars ? chart.Shares.Count : linesBeside);
        var percents = string.Join(", ", chart.Shares.Select(share => Percent(share)));
        html.Append(
            CultureInfo.InvariantCulture,
            $"<svg role=\"img\" aria-label=\"{chart.Kind}: {percents}\" viewBox=\"0 0 {Width} {height}\" "
                + $"style=\"width:{Width / UnitsPerEm:0.##}em;height:{height / UnitsPerEm:0.##}em\">"
        );
        if (isBars)
            AppendBars(html, chart.Shares);
        else
            AppendBins(html, chart.Shares, height);
        html.Append("</svg>");
    }

    private static string Percent(double share) =>
        HtmlText.Escape(ShareText.Percent(share, decimals: 0, new TableOptions(), scale: 100, suffix: "%").Text);

    private static void AppendBars(StringBuilder html, IReadOnlyList<double> shares)
    {
        foreach (var (index, share) in shares.Index())
            AppendRectangle(html, Margin, AboveBar + (LineHeight * index), PlotWidth * share, BarHeight);
    }

    private static void AppendBins(StringBuilder html, IReadOnlyList<double> shares, double height)
    {
        var baseline = height - Margin;
        var tallest = height - (2 * Margin);
        foreach (var (index, share) in shares.Index())
        {
            var left = Margin + (PlotWidth * index / shares.Count);
            var binHeight = tallest * share;
            AppendRectangle(html, left, baseline - binHeight, PlotWidth / shares.Count, binHeight);
        }
    }

    private static void AppendRectangle(StringBuilder html, double x, double y, double width, double height) =>
        html.Append(
            CultureInfo.InvariantCulture,
            $"<rect x=\"{x:0.##}\" y=\"{y:0.##}\" width=\"{width:0.##}\" height=\"{height:0.##}\"/>"
        );
}
