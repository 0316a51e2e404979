using ScottPlot.Plottables;
using static SimRecorder.Tests.Desk;

namespace SimRecorder.Tests;

/// <summary>Each run counts once, also when it has ended or has no rows.</summary>
internal sealed class EndedRunTests : ViewTest
{
    [Test]
    public void A_run_that_has_ended_keeps_its_last_state([Values] bool onChange)
    {
        var desks = DyingOut(onChange).Table("desks");
        var curve = desks.OverTime("Waiting");
        var last = curve.ToRecording().Tail(1).Select("Mean_Waiting", "Count", "Running");
        Assert.That(last.Lines(), Is.EqualTo(new[] { "10|10|1" }));
        Assert.That(curve.ToRecording().Column<int>("Running")[0], Is.EqualTo(10));
        Assert.That(curve.Notes.Single(), Does.Contain("have ended"));
        Assert.That(desks.Aggregate(a => a.After(10).TimeMean("Waiting")).Lines(), Is.EqualTo(new[] { "10" }));
        Assert.That(desks.At(15).Column<int>("Waiting").Average(), Is.EqualTo(10));

        var chart = Chart(ViewerOf(Study), "column=Waiting");
        Assert.That((Values(chart, "mean")[^1], Values(chart, "running")[^1]), Is.EqualTo((10.0, 1.0)));
        foreach (var plot in new[] { desks.Plot("Waiting"), desks.PlotMean("Waiting") })
            Assert.That(LastPointsOf(plot), Is.EqualTo(new[] { 10, 1 }));
    }

    [Test]
    public void An_outcome_after_a_warm_up_counts_runs_that_ended_in_it([Values] bool onChange)
    {
        var outcomes = DyingOut(onChange).Outcomes("desks", a => a.After(10).TimeMean("Waiting"));
        Assert.That(outcomes.Estimate().Select("Mean", "Missing").Lines(), Is.EqualTo(new[] { "10|0" }));
    }

    [Test]
    public void Bands_are_of_all_runs([Values] bool onChange)
    {
        var curve = DyingOut(onChange).Table("desks").OverTime("Waiting");
        static double[] Last(Curves curves) =>
            [
                curves.ToRecording().Column<double?>("Low_Waiting")[^1]!.Value,
                curves.ToRecording().Column<double?>("High_Waiting")[^1]!.Value,
            ];

        // Nine of 0 and one of 100 have a standard error of 10, and t(0.975, 9) is 2.262157. The mean has a
        // skewness of 1, which taken three times adds 10 (2t² + 1) / 2 above. No value is negative.
        Assert.That(Last(curve.WithBand(0.9)), Is.EqualTo(new[] { 0, 55 }).Within(1e-9));
        Assert.That(Last(curve.WithInterval()), Is.EqualTo(new[] { 0, 88.79512 }).Within(1e-5));
    }

    [Test]
    public void The_band_of_changes_is_that_of_the_same_populations()
    {
        var random = new Random(1);
        Desk[][] steps =
        [
            .. Enumerable
                .Range(0, 40)
                .Select(step =>
                    Enumerable
                        .Range(0, 60 - step)
                        .Select(id => new Desk(
                            id,
                            (id * 7 % 11) + (step / (1 + (id % 5))) + (id == 0 ? random.Next(2) + (2 * step) : 0)
                        ))
                        .ToArray()
                ),
        ];
        static List<string> Bands(Recording data) =>
            data.OverTime("Waiting")
                .WithBand(0.5)
                .ToRecording()
                .Select("Timestep", "Low_Waiting", "High_Waiting")
                .Lines();
        Assert.That(
            Bands(Steps(Setup.OnChange(), steps)),
            Is.EqualTo(Bands(Steps(Setup, steps))).And.Count.EqualTo(40)
        );
    }

    [Test]
    public void A_run_without_rows_has_a_sum_of_0_and_no_mean_which_is_printed()
    {
        var result = Over(new Box<int>(1))
            .WithReplicates(10)
            .Run(Study, run =>
            {
                using var penalties = Setup.WriteTo(run.Table("penalties")).Build();
                if (run.Replicate == 3)
                    penalties.Record(new Desk(1, 100));
            });
        var sums = result.Outcomes("penalties", a => a.Sum("Waiting")).Estimate();
        Assert.That(sums.Select("Mean", "Missing").Lines(), Is.EqualTo(new[] { "10|0" }));

        var means = result.Outcomes("penalties", a => a.Mean("Waiting", new string('m', 60))).Estimate();
        Assert.That(means.Select("Mean", "Missing").Lines(), Is.EqualTo(new[] { "100|9" }));
        Assert.That(means.ToString(), Does.Contain("Missing"));
    }

    [Test]
    public void A_run_counts_once_however_many_rows_it_has()
    {
        var result = Over(new Box<int>(1))
            .WithReplicates(2)
            .Run(Study, run =>
            {
                using var desks = Setup.WithTimestep().WriteTo(run.Table("desks")).Build();
                Desk[] all = run.Replicate == 0 ? [new(0)] : [.. Enumerable.Range(0, 9).Select(id => new Desk(id, 10))];
                Array.ForEach([0, 1], step => desks.RecordAll(step, all));
            });
        var data = result.Table("desks");
        Assert.That(data.OverTime("Waiting").ToRecording().Column<double>("Mean_Waiting"), Is.EqualTo(new[] { 5, 5 }));
        Assert.That(Values(Chart(ViewerOf(Study), "column=Waiting"), "mean"), Is.EqualTo(new[] { 5, 5 }));
        foreach (var plot in new[] { data.Plot("Waiting"), data.PlotMean("Waiting") })
            Assert.That(LastPointsOf(plot), Is.EqualTo(new[] { 5 }));
    }

    private static double[] LastPointsOf(ScottPlot.Plot plot)
    {
        using (plot)
        {
            var means = plot.GetPlottables<Scatter>().Select(line => line.Data.GetScatterPoints()[^1].Y);
            return [.. means, .. plot.GetPlottables<SignalXY>().Select(line => line.GetAxisLimits().Bottom)];
        }
    }

    // Nine runs reach 0 at 5 and stop, and one stays at 100 until 20.
    private ExperimentResult DyingOut(bool onChange) =>
        Over(new Box<int>(1))
            .WithReplicates(10)
            .Run(Study, run =>
            {
                using var desks = (onChange ? Setup.OnChange() : Setup)
                    .WithTimestep()
                    .WriteTo(run.Table("desks"))
                    .Build();
                for (var step = 0; step <= (run.Replicate == 0 ? 20 : 5); step++)
                    desks.RecordAll(step, [new Desk(1, run.Replicate == 0 ? 100 : 100 - (20 * step))]);
            });
}
