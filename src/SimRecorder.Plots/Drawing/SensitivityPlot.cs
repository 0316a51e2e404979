using ScottPlot;
using SimRecorder.Tables;
using static System.FormattableString;

namespace SimRecorder;

/// <summary>Draws two bars for each factor, with the factor that matters most on top.</summary>
internal static class SensitivityPlot
{
    private const string Call = "PlotSensitivity";
    private const double BarHeight = 0.36;
    private const int MostFactors = 25;

    public static Plot Draw(Recording indices, string? outcome)
    {
        var rows = new FactorRows(OneOutcome.Of(indices, new FactorRows(indices, Call).Outcome, outcome), Call);
        if (rows.Groups.Count > 1)
        {
            var keys = NameHints.List([.. rows.Keys.Select(key => key.Name)]);
            throw new InvalidOperationException(
                TerminalText.Escape($"There are indices for several values of {keys}. Choose one with Where.")
            );
        }

        var rank = rows.IsSobol ? 1 : 0;
        var factors = rows
            .All.OrderByDescending(row => row.Estimates[rank].Value ?? row.First.Value)
            .Take(MostFactors)
            .Reverse()
            .ToList();
        if (factors[0].Unexplained is { } noise)
        {
            var noTotal = noise with { Value = null, Low = null, High = null };
            factors.Insert(0, new FactorRow(FactorRows.Unexplained.Title, [noise, noTotal], Reason: null));
        }

        var plot = Canvas.Create();
        foreach (var (index, measure) in rows.Measures.Index())
            AddBars(plot, factors.ConvertAll(factor => factor.Estimates[index]), index, measure.Title);
        plot.Add.VerticalLine(0, width: 1, Colors.Gray);

        var names = factors.ConvertAll(factor => TerminalText.Escape(factor.Factor));
        Canvas.NameTicks(plot.Axes.Left, names.Select((name, place) => ((double)place, name)));
        plot.Axes.Bottom.TickGenerator = Canvas.PlainTicks(areWhole: false);
        plot.Axes.Margins(horizontal: 0.06);
        if (factors.TrueForAll(factor => Array.TrueForAll(factor.Estimates, estimate => estimate.Value is null or 0)))
            plot.Axes.SetLimitsX(0, 1);
        plot.Axes.SetLimitsY(-0.6, factors.Count - 0.4);
        plot.Grid.YAxisStyle.IsVisible = false;

        // A legend of no bars would leave the whole picture blank.
        Canvas.ShowLegend(plot, factors.Exists(factor => factor.First.Value is not null) ? rows.Measures.Length : 0);
        var what = rows.IsSobol ? "Share of the variance of" : "Effect of a factor's whole range on";
        var title = TerminalText.Escape($"{what} {rows.All[0].First.Outcome} ({rows.Level}CI)");
        return Canvas.Finish(
            plot,
            title,
            "",
            WarningOf(rows),
            names.Concat(rows.Measures.Select(measure => measure.Title))
        );
    }

    private static string? WarningOf(FactorRows rows)
    {
        var first = rows.All[0];
        string?[] warnings =
        [
            first.Reason,
            first.First.Missing > 0
                ? Invariant($"{rows.Units} left out for lack of a value: {first.First.Missing:N0}.")
                : null,
            rows.All.Count > MostFactors ? Invariant($"The greatest {MostFactors} of {rows.All.Count} factors.") : null,
        ];
        return string.Join(' ', warnings.OfType<string>()) is { Length: > 0 } text ? TerminalText.Escape(text) : null;
    }

    private static void AddBars(Plot plot, List<EstimateRow> estimates, int measure, string title)
    {
        var color = Canvas.ColorOf(measure);
        var bars = new List<Bar>();
        var intervals = new List<(double Place, double Low, double High)>();
        foreach (var (factor, estimate) in estimates.Index())
        {
            var place = factor + ((0.5 - measure) * BarHeight);
            if (estimate.Value is { } value && double.IsFinite(value))
            {
                bars.Add(
                    new Bar
                    {
                        Position = place,
                        Value = value,
                        Size = BarHeight,
                        FillColor = color,
                        LineWidth = 0,
                    }
                );
            }

            if (estimate is { Low: { } low, High: { } high } && double.IsFinite(high - low))
                intervals.Add((place, low, high));
        }

        var series = plot.Add.Bars(bars);
        series.Horizontal = true;
        series.LegendText = title;
        if (intervals.Count == 0)
            return;

        // From their middles, as an interval by the bootstrap need not hold its estimate.
        var halves = intervals.ConvertAll(interval => (interval.High - interval.Low) / 2);
        var errors = new ScottPlot.Plottables.ErrorBar(
            intervals.ConvertAll(interval => (interval.Low + interval.High) / 2),
            intervals.ConvertAll(interval => interval.Place),
            xErrorsPositive: halves,
            xErrorsNegative: halves,
            yErrorsPositive: null,
            yErrorsNegative: null
        )
        {
            Color = Colors.Black,
            LineWidth = 1.5f,
            CapSize = 4,
        };
        plot.Add.Plottable(errors);
    }
}
