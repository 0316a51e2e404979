using System.Globalization;
using ScottPlot;
using ScottPlot.TickGenerators;

namespace SimRecorder;

/// <summary>How times are shown along the bottom of a plot.</summary>
/// <param name="Title">Of the axis.</param>
/// <param name="Zero">The time that is drawn at 0.</param>
/// <param name="Factor">What a time's distance from that is multiplied by.</param>
internal sealed record TimeScale(string Title, double Zero = 0, double Factor = 1)
{
    // ScottPlot has no ticks for dates before the year 100, and a plot has margins.
    private static readonly double FirstDate = new DateTime(100, 1, 1).ToOADate();
    private static readonly (string Name, int PerDay)[] Units =
    [
        ("days", 1),
        ("hours", 24),
        ("minutes", 1440),
        ("seconds", 86_400),
    ];

    /// <summary>Chooses the scale for these times, and gives the plot its ticks.</summary>
    public static TimeScale Apply(Plot plot, PlotAxis x, IEnumerable<double> times)
    {
        var (first, last) = times.Aggregate((Least: double.MaxValue, Greatest: double.MinValue), (range, time) =>
            (Math.Min(range.Least, time), Math.Max(range.Greatest, time))
        );
        if (x.IsDate && (first > last || first - Math.Max(1, (last - first) / 4) >= FirstDate))
        {
            plot.Axes.DateTimeTicksBottom().TickGenerator = new DateTimeAutomatic { LabelFormatter = DateLabel };
            return new(x.Title);
        }

        plot.Axes.Bottom.TickGenerator = Canvas.PlainTicks(areWhole: x.Column.IsNumeric && x.Column.Arithmetic.IsWhole);
        if (!x.IsDate)
            return new(x.Title);

        // Such a clock only counts the time since the model began.
        const int FewestUnits = 3;
        var midnight = Math.Floor(first);
        var (unit, perDay) = Units.FirstOrDefault(unit => (last - midnight) * unit.PerDay >= FewestUnits, Units[^1]);
        var day = new DateTime(x.Origin).AddDays(midnight).ToString("yyyy-MM-dd", CultureInfo.InvariantCulture);
        return new($"{x.Column.Title} ({unit} from {day})", midnight, perDay);
    }

    public double Of(double time) => (time - Zero) * Factor;

    // ScottPlot's own labels follow the machine's culture, in which 03/01 may be in January or in March.
    private static string DateLabel(DateTime date)
    {
        var hasSeconds = date.Ticks % TimeSpan.TicksPerMinute != 0;
        var clock = hasSeconds ? "\nHH:mm:ss.FFF" : "\nHH:mm";
        return date.ToString("yyyy-MM-dd" + (date == date.Date ? "" : clock), CultureInfo.InvariantCulture);
    }
}
