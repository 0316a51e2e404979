using static System.FormattableString;

namespace SimRecorder.Tables;

/// <summary>Draws a chart with LaTeX's rules, which need no package. Lengths are in points.</summary>
internal static class LatexChart
{
    private const double Width = 70;
    private const int LineHeight = 12;
    private const int HistogramMargin = 2;
    private const int TopAboveBaseline = 8;

    public static string[] Lines(Chart chart, int linesBeside) =>
        chart.Kind == ChartKind.Bars ? [.. chart.Shares.Select(Bar)] : [Histogram(chart.Shares, linesBeside)];

    private static string Bar(double share) =>
        Grey(Invariant($@"\makebox[{Width}pt][l]{{\rule{{{Width * share:0.##}pt}}{{.7em}}}}"));

    private static string Histogram(IReadOnlyList<double> shares, int lines)
    {
        var step = Width / shares.Count;
        var binWidth = 0.9 * step;
        var gap = 0.1 * step;
        var height = (LineHeight * lines) - HistogramMargin;
        var raise = TopAboveBaseline - height;
        return Grey(string.Concat(shares.Select(Bin)));

        string Bin(double share) =>
            Invariant($@"\rule[{raise}pt]{{{binWidth:0.##}pt}}{{{height * share:0.##}pt}}\kern{gap:0.###}pt");
    }

    private static string Grey(string rules) => $@"\textcolor[gray]{{0.65}}{{{rules}}}";
}
