using System.Globalization;
using ScottPlot;
using ScottPlot.TickGenerators;

namespace SimRecorder;

/// <summary>What all our plots have in common: colours, ticks, the legend and the font.</summary>
internal static class Canvas
{
    private const int MostNamedTicks = 25;
    private const int LongestTick = 23;
    private const int LettersAcross = 70;

    // Okabe and Ito's colours for colour-blind readers, without the yellow, which is faint on white.
    private static readonly Color[] Palette = Color.FromHex([
        "#0072B2",
        "#D55E00",
        "#009E73",
        "#E69F00",
        "#CC79A7",
        "#56B4E9",
        "#000000",
    ]);
    private static readonly LinePattern[] Patterns = [LinePattern.Solid, LinePattern.DenselyDashed, LinePattern.Dotted];

    public static Plot Create()
    {
        var plot = new Plot();
        plot.Axes.Left.TickGenerator = new NumericAutomatic { LabelFormatter = GroupedLabel };
        return plot;
    }

    public static Color ColorOf(int series) => Palette[series % Palette.Length];

    // The next pattern, each time the colours run out.
    public static LinePattern PatternOf(int series) => Patterns[series / Palette.Length % Patterns.Length];

    public static string GroupedLabel(double value) => TickLabel(value, "#,0");

    // Thousands are not grouped, as these may be years.
    public static NumericAutomatic PlainTicks(bool areWhole) =>
        new() { LabelFormatter = value => TickLabel(value, "0"), IntegerTicksOnly = areWhole };

    /// <summary>Puts a name at each place of an axis, or at as many as there is room for.</summary>
    public static void NameTicks(IAxis axis, IEnumerable<(double Place, string Name)> ticks)
    {
        var all = ticks.Select(tick => tick with { Name = GroupLabels.Shortened(tick.Name, LongestTick) }).ToList();
        var longest = all.Count == 0 ? 0 : all.Max(tick => tick.Name.Length);
        var room = axis is IXAxis ? Math.Clamp(LettersAcross / (longest + 1), 2, MostNamedTicks) : MostNamedTicks;

        // A name cannot be guessed from its neighbours, as a number can.
        var areNumbers = all.TrueForAll(tick => double.TryParse(tick.Name, CultureInfo.InvariantCulture, out _));
        if (!areNumbers && all.Count > room && axis is IXAxis)
        {
            (axis.TickLabelStyle.Rotation, axis.TickLabelStyle.Alignment) = (-90, Alignment.MiddleRight);
            axis.MinimumSize = 40 + (7 * longest);
            room = 2 * MostNamedTicks;
        }

        var every = Math.Max(1, (all.Count + room - 1) / room);
        if (areNumbers)
            every = (int)TimeGrid.RoundUp(every);
        var shown = all.Where((_, index) => index % every == 0).ToList();
        axis.TickGenerator = new NumericManual(
            [.. shown.Select(tick => tick.Place)],
            [.. shown.Select(tick => tick.Name)]
        );
    }

    /// <summary>
    /// Beside the data, so that it hides none. Once the styles repeat, it could not tell the series apart.
    /// </summary>
    public static void ShowLegend(Plot plot, int series)
    {
        if (series == 0 || series > Palette.Length * Patterns.Length)
        {
            plot.HideLegend();
            return;
        }

        plot.ShowLegend(Edge.Right);
        plot.Legend.OutlineWidth = 0;
        plot.Legend.ShadowColor = Colors.Transparent;
        plot.Legend.FontSize = 14;
    }

    /// <summary>Titles the axes, says what is amiss, and chooses a font that has all the letters.</summary>
    public static Plot Finish(Plot plot, string x, string y, string? warning, IEnumerable<string?> otherTexts)
    {
        plot.XLabel(x);
        plot.YLabel(y);
        Warn(plot, warning);

        PlotFonts.Apply(plot, [x, y, .. otherTexts.OfType<string>()]);
        return plot;
    }

    /// <summary>Adds a line to what is said above the plot, if there is one.</summary>
    public static Plot Warn(Plot plot, string? warning)
    {
        if (warning is null)
            return plot;

        plot.Title($"{plot.Axes.Title.Label.Text}\n{warning}".TrimStart('\n'), size: 14);
        plot.Axes.Title.Label.ForeColor = Palette[1];
        return plot;
    }

    // ScottPlot's own labels follow the machine's culture, and round small numbers to zero.
    private static string TickLabel(double value, string wholePart)
    {
        var isModerate = Math.Abs(value) is 0 or (>= 1e-5 and < 1e12);
        var format = isModerate ? wholePart + ".############" : "0.#########e0";
        var withoutNegativeZero = value + 0.0;
        return withoutNegativeZero.ToString(format, CultureInfo.InvariantCulture);
    }
}
