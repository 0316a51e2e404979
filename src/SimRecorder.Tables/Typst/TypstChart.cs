using static System.FormattableString;

namespace SimRecorder.Tables;

/// <summary>Draws a chart with Typst's boxes. Lengths are in points, unless they say otherwise.</summary>
internal static class TypstChart
{
    private const double ChartWidth = 70;
    private const string ChartPaint = "fill: luma(210), stroke: 0.4pt + luma(120)";

    public static string Of(Chart chart, int linesBeside) =>
        chart.Kind == ChartKind.Bars ? Bars(chart.Shares) : Histogram(chart.Shares, linesBeside);

    private static string Bars(IReadOnlyList<double> shares)
    {
        static string Bar(double share) =>
            Invariant($"#box(width: {ChartWidth * share:0.##}pt, height: 0.65em, {ChartPaint});");
        var bars = string.Join(TypstText.LineBreak, shares.Select(Bar));
        return Invariant($"box(width: {ChartWidth}pt, align(left, [{bars}]))");
    }

    private static string Histogram(IReadOnlyList<double> shares, int lines)
    {
        const double emsPerLine = 1.3;
        const double emsBetweenLines = 0.6;
        var height = (emsPerLine * lines) - emsBetweenLines;
        var width = ChartWidth / shares.Count;
        string Bin(double share) =>
            Invariant($"align(bottom, box(width: {width:0.##}pt, height: {height * share:0.###}em, {ChartPaint}))");
        var bins = string.Join(", ", shares.Select(Bin));
        return Invariant($"box(height: {height:0.##}em, stack(dir: ltr, {bins}))");
    }
}
