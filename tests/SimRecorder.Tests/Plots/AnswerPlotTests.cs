using ScottPlot;
using ScottPlot.Plottables;
using static SimRecorder.Tests.Desk;

namespace SimRecorder.Tests;

internal sealed class AnswerPlotTests : ExperimentTest
{
    [Test]
    public void Changes_are_steps_that_hold_to_the_end_and_stop_where_a_key_leaves()
    {
        using var plot = Changes(Day).Plot("Waiting", by: "Id");
        Assert.That(Lines(plot), Is.EqualTo(new[] { "Id = 1: 0=0 2=3 6=1 10=1", "Id = 2: 1=4 10=4" }));
        Assert.That(
            plot.GetPlottables<Scatter>().Select(line => line.ConnectStyle),
            Is.All.EqualTo(ConnectStyle.StepHorizontal)
        );

        var away = Steps(
            Setup.Where(desk => desk.Waiting > 0).OnChange(),
            [new(1, 1)],
            [new(1, 0)],
            [new(1, 1)],
            [new(1, 1)]
        );
        Assert.That(Lines(away.Plot("Waiting")), Is.EqualTo(new[] { "Waiting: 0=1 1=1", ": 2=1 3=1" }));
    }

    [Test]
    public void Several_series_of_changes_step_whenever_their_mean_does()
    {
        var data = Changes(Day.Select(offer => ((int)offer.Time, offer.Desk)));
        Assert.That(Lines(data.Plot("Waiting")), Is.EqualTo(new[] { "Waiting: 0=0 1=2 2=3.5 6=2.5 10=2.5" }));
    }

    [Test]
    public void Changes_that_were_filtered_are_still_drawn_with_a_warning([Values(null, 5.0)] double? step)
    {
        using var plot = Changes(Day).Where<bool>("Busy", busy => busy).Plot("Waiting", step: step);
        Assert.That(Lines(plot), Has.Count.EqualTo(1));
        Assert.That(plot.Axes.Title.Label.Text, Does.StartWith("Rows are missing"));
    }

    [Test]
    public void A_step_for_dates_is_in_days_or_a_TimeSpan_and_never_gives_a_blank()
    {
        var start = new DateTime(2024, 1, 1, 1, 0, 0);
        var data = Changes(Day.Select(offer => (start.AddHours(offer.Time), offer.Desk)));
        Assert.That(
            Lines(data.Plot("Waiting", step: 0.25)),
            Is.EqualTo(new[] { $"Waiting: {start.AddHours(5).ToOADate()}=3.5" })
        );
        Assert.That(
            Lines(data.Plot("Waiting", step: TimeSpan.FromHours(6))),
            Is.EqualTo(Lines(data.Plot("Waiting", step: 0.25)))
        );
        Refused<ArgumentException>(() => data.Plot("Waiting", step: 3600), "3600 days", "TimeSpan");
        Assert.That(Changes<int>([]).Plot("Waiting").Axes.Title.Label.Text, Does.Contain("no finite values"));
    }

    [Test]
    public void A_step_does_not_bring_back_those_who_are_missing_from_a_timestep() =>
        Assert.That(
            Lines(Steps(Setup, [new(1, 0), new(2, 10)], [new(1, 0)], [new(2, 10)]).Plot("Waiting", step: 1)),
            Is.EqualTo(new[] { "Waiting: 0=5 1=0 2=10" })
        );

    [Test]
    public void A_clock_that_starts_in_year_1_counts_from_its_first_day()
    {
        using var plot = Changes(Day.Select(offer => (DateTime.MinValue.AddHours(offer.Time), offer.Desk)))
            .Plot("Waiting", by: "Id");
        plot.RenderInMemory(900, 500);
        Assert.That(plot.Axes.Bottom.Label.Text, Is.EqualTo("Time (hours from 0001-01-01)"));
        Assert.That(plot.Axes.Bottom.TickGenerator.Ticks.Select(tick => tick.Label), Does.Contain("10"));
    }

    [Test]
    public void A_legend_has_the_digits_that_tell_its_values_apart()
    {
        static IEnumerable<string> Legend(params double[] values) =>
            Lines(Recording.From(values.Select(value => (0, value))).WithRoles("Item1").Plot("Item1", by: "Item2"))
                .Select(line => line[8..^5]);
        Assert.That(
            Legend(0.1 * 7, 1.0 / 3, 0.1001, 12345.6789012),
            Is.EqualTo(new[] { "0.1001", "0.333", "0.7", "12346" })
        );
        Assert.That(Legend(0.7, 0.1 * 7), Is.EqualTo(new[] { "0.7", "0.7000000000000001" }));
    }

    [Test]
    public void The_interval_of_a_mean_counts_each_run_once()
    {
        // One run has three desks with 0 waiting, and the other one desk with 2.
        var result = Over(new { Tills = 1 })
            .WithReplicates(2)
            .Run(Study, run =>
                Steps(
                    Setup.WriteTo(run.Table("desks")),
                    run.Replicate == 0 ? [new(1), new(2), new(3)] : [new Desk(1, 2)]
                )
            );
        using var plot = result.Table("desks").PlotMean("Waiting");
        Assert.That(Lines(plot), Is.EqualTo(new[] { "Waiting: 0=1" }));
        Assert.That(plot.GetPlottables<FillY>().Single().GetAxisLimits().Top, Is.EqualTo(13.7062047362).Within(1e-9));
    }

    [Test]
    public void Estimates_have_error_bars_against_one_parameter_and_colours_against_two()
    {
        var result = Over([.. Experiment.Grid([1, 2], [10, 20], (a, b) => new { A = a, B = b })])
            .WithReplicates(2)
            .Run(Study, run =>
                Recording.From([run.Parameters.A + run.Parameters.B + (2 * run.Replicate)]).WriteTo(run.Table("values"))
            );
        var estimates = result.Outcomes("values", a => a.Mean("Value").Count()).Estimate();
        using var plot = estimates.PlotEstimates("A", "Mean_Value");
        Assert.That(Lines(plot), Is.EqualTo(new[] { "B = 10: 1=12 2=13", "B = 20: 1=22 2=23" }));
        Assert.That(plot.GetPlottables<ErrorBar>().First().YErrorPositive, Is.All.EqualTo(12.7062047362).Within(1e-9));

        using var map = estimates.PlotHeatMap("A", "B", "Mean_Value");
        Assert.That(
            map.GetPlottables<Heatmap>().Single().Intensities,
            Is.EqualTo(
                new double[,]
                {
                    { 22, 23 },
                    { 12, 13 },
                }
            )
        );
        Refused<ArgumentException>(() => estimates.PlotEstimates("A"), "'Mean_Value', 'Count'");
        Refused<InvalidOperationException>(
            () => result.Table("values").PlotHeatMap("A", "B", "Value"),
            "Several rows",
            "Aggregate"
        );
    }

    [Test]
    public void A_histogram_counts_rows_or_on_request_their_time()
    {
        static string Bars(Plot plot) =>
            string.Join(
                ' ',
                plot.GetPlottables<BarPlot>()
                    .Single()
                    .Bars.Select(bar => FormattableString.Invariant($"{bar.Position:0.##}={bar.Value}"))
            );
        var data = Changes(Day).Where<int>("Id", id => id == 1);
        Assert.That(Bars(data.PlotHistogram("Waiting")), Is.EqualTo("0=1 1=1 3=1"));
        Assert.That(Bars(data.PlotHistogram("Waiting", timeWeighted: true)), Is.EqualTo("0=0.2 1=0.4 3=0.4"));
        Assert.That(Bars(data.PlotHistogram("Busy", timeWeighted: true)), Is.EqualTo("0=0.2 1=0.8"));
        Assert.That(
            Bars(
                data.Aggregate(a => a.After(2).GroupBy("Waiting").Duration())
                    .PlotHistogram("Waiting", weights: "Duration")
            ),
            Is.EqualTo("1=0.5 3=0.5")
        );

        using var reals = Recording.From([0, 0.3, 0.9, double.NaN]).PlotHistogram("Value", bins: 3);
        Assert.That(
            (Bars(reals), reals.Axes.Title.Label.Text),
            Is.EqualTo(("0.15=1 0.45=1 0.75=1", "25% is missing or not finite, and left out"))
        );
    }

    [Test]
    public void A_warm_up_is_drawn_on_its_curve()
    {
        using var plot = Steps(
                Setup,
                [.. Enumerable.Range(0, 40).Select(step => new[] { new Desk(1, step < 10 ? 5 : 0) })]
            )
            .PlotWarmUp("Waiting");
        Assert.That(plot.GetPlottables<VerticalLine>().Single().X, Is.EqualTo(10));
    }

    private static List<string> Lines(Plot plot) => PlotTests.Lines(plot);
}
