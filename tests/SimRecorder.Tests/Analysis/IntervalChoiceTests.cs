using CsCheck;
using SimRecorder.Tables;

namespace SimRecorder.Tests;

/// <summary>Which interval an outcome gets, and when it gets none.</summary>
internal sealed class IntervalChoiceTests : ExperimentTest
{
    [Test]
    public void A_yes_or_no_stays_in_range_and_is_never_a_point()
    {
        var result = Over(0, 1, 20).WithReplicates(20).Run(Study, run => Write(run, run.Replicate < run.Parameters));
        Outcomes[] spellings =
        [
            result.Outcomes("out", a => a.Max("Y")),
            result.Outcomes("out", a => a.Mean("Y")),
            result.Outcomes("out", a => a.Count("Yes", "Y")),
            result.Outcomes("out", "Own", rows => rows.Column<bool>("Y")[0] ? 1 : 0),
        ];
        var rule = 1 - Math.Pow(0.025, 1 / 20.0);
        foreach (var outcomes in spellings)
        {
            var estimates = outcomes.Estimate();
            Assert.That(
                estimates.Column<double>("Low"),
                Is.EqualTo(new[] { 0, 1 - Math.Pow(0.975, 1 / 20.0), 1 - rule }).Within(1e-12)
            );
            Assert.That(estimates.Column<double>("High"), Is.EqualTo(new[] { rule, 0.2487328, 1 }).Within(1e-7));
            Assert.That(estimates.EstimateTable().ToMarkdown(), Does.Contain("Clopper and Pearson"));
        }
    }

    [Test]
    public void A_difference_of_proportions_stays_in_range_and_is_never_a_point([Values] bool isPaired)
    {
        var setup = Over(-1, 0, 20).WithReplicates(20);
        var differences = (isPaired ? setup.WithCommonRandomNumbers() : setup)
            .Run(Study, run => Write(run, run.Replicate < run.Parameters))
            .Outcomes("out", a => a.Max("Y"))
            .CompareWith(new { Value = -1 });
        var rule = 1 - Math.Pow(0.025, 1 / 20.0);
        Assert.That(
            differences.Column<double>("Low"),
            Is.EqualTo(new[] { -rule, 1 - (Math.Sqrt(2) * rule) }).Within(1e-12)
        );
        Assert.That(differences.Column<double>("High"), Is.EqualTo(new[] { rule, 1 }).Within(1e-12));
        Assert.That(
            differences.Column<double>("P"),
            Is.EqualTo(new[] { 1, isPaired ? 2 / Math.Pow(2, 20) : 2 / 137_846_528_820.0 }).Within(1e-6).Percent
        );
    }

    [Test]
    public void Zeros_of_an_outcome_that_has_other_values_are_no_proportion()
    {
        var result = Over(0, 5)
            .WithReplicates(4)
            .Run(Study, run => Write(run, run.Parameters * run.Random.NextDouble()));
        var outcomes = result.Outcomes("out", a => a.Mean("Y"));
        Assert.That(
            outcomes.Estimate().Column<string>("Method"),
            Is.EqualTo(new[] { MeanInterval.SameRuns, "Student's t" })
        );
        Assert.That(
            outcomes.CompareWith(new { Value = 0 }).Column<string>("Test"),
            Is.EqualTo(new[] { "Welch's t-test" })
        );
    }

    [Test]
    public void Replicates_of_a_model_with_its_own_fixed_seed_give_no_p_value(
        [Values] bool isPaired,
        [Values] bool isYesNo
    )
    {
        var setup = Over(0.01, 0.99).WithReplicates(10);
        (isPaired ? setup.WithCommonRandomNumbers() : setup).Run(Study, run =>
        {
            var value = run.Parameters - new Random(42).NextDouble();
            Write(run, isYesNo ? Math.Ceiling(value) : value);
        });
        var outcomes = Experiment.Open(Study).Outcomes("out", a => a.Mean("Y"));
        var comparison = outcomes.CompareWith(new { Value = 0.01 });
        Assert.That(comparison.Column<double>("Difference")[0], Is.EqualTo(isYesNo ? 1 : 0.98).Within(1e-12));
        Assert.That(comparison.Select("Low", "High", "P", "AdjustedP").Lines(), Is.All.EqualTo("null|null|null|null"));
        Assert.That(outcomes.Estimate().Column<double?>("Low"), Is.All.Null);
        Assert.That(
            new[] { comparison, outcomes.Estimate() }.SelectMany(table =>
                new[] { table.EstimateTable().ToText(), table.ToString() }
            ),
            Is.All.Contains("the runs are identical").And.All.Contains("run.Random")
        );
    }

    [Test]
    public void Pairs_that_differ_only_by_rounding_give_no_p_value()
    {
        var comparison = Over(0, 0.1)
            .WithReplicates(10)
            .WithCommonRandomNumbers()
            .Run(Study, run => Write(run, (1000 * run.Random.NextDouble()) + run.Parameters))
            .Outcomes("out", a => a.Mean("Y"))
            .CompareWith(new { Value = 0 });
        Assert.That(
            comparison.Select("P", "Test").Lines()[0],
            Does.StartWith("null|No interval: the paired runs all differ")
        );
    }

    [Test]
    public void A_p_value_is_the_level_at_which_a_skewed_interval_touches_zero() =>
        ForAll(Gen.Select(Gen.Double[-4, 4], Gen.Double[-1, 1]), 200, each =>
        {
            var (value, skewness) = each;
            var estimate = new StudentEstimate(value, StandardError: 1, Freedom: 9) { Skewness = skewness };
            if (estimate.P > 0.99)
                return;
            var (low, high) = estimate.Interval(1 - estimate.P);
            Assert.That(value > 0 ? low : high, Is.Zero.Within(1e-7));
        });

    [Test]
    public void A_curve_has_the_intervals_of_the_same_outcomes(
        [Values("Skewed", "IsHigh")] string column,
        [Values] bool onChange
    )
    {
        var result = Over(1)
            .WithReplicates(30)
            .Run(Study, run =>
            {
                var setup = Recorder.For<Level>().WithTimestep().WriteTo(run.Table("out"));
                using var levels = (onChange ? setup.OnChange() : setup).Build();
                for (var step = 0; step < 6; step++)
                {
                    levels.Record(
                        step,
                        new Level(step == 0 ? 5 : 1 + run.Random.LogNormal(), step > 0 && run.Random.Next(5) == 0)
                    );
                }
            });
        var curve = result.Table("out").OverTime(column).WithInterval().ToRecording();
        foreach (
            var (step, low, high) in curve
                .Column<long>("Timestep")
                .Zip(curve.Column<double?>($"Low_{column}"), curve.Column<double?>($"High_{column}"))
        )
        {
            var estimate = result
                .Outcomes("out", "At", rows =>
                    Convert.ToDouble(rows.At(step).Column<object>(column)[0], provider: null)
                )
                .Estimate();
            Assert.That(
                new[] { low, high },
                Is.EqualTo(new[] { estimate.Column<double?>("Low")[0], estimate.Column<double?>("High")[0] })
                    .Within(1e-9)
            );
        }
    }

    [Test]
    public void A_curve_that_pools_the_times_of_one_run_has_no_interval()
    {
        var curve = new SeededRandom(1).Waits(0.9, 300_000).OverTime("Wait").WithInterval();
        Assert.That(curve.ToRecording().Column<double?>("Low_Wait"), Is.All.Null);
        Assert.That(curve.Notes, Has.Some.Contains("No interval"));
    }

    [Test]
    public void Tallies_have_the_same_skewness_however_they_are_merged() =>
        ForAll(Gen.Select(Gen.Double[0, 5].Select(x => 1e6 + Math.Exp(x)).Array[20, 200], Gen.Int[0, 20]), 100, each =>
        {
            var (values, split) = each;
            Tally first = default,
                second = default;
            Array.ForEach(values[..split], value => first.Add(value, weight: 3));
            second.AddAll(values.AsSpan(split));
            first.Add(second.Times(3));
            var mean = values.Average();
            double Moment(int power) => values.Average(value => Math.Pow(value - mean, power));
            Assert.That(first.Skewness, Is.EqualTo(Moment(3) / Math.Pow(Moment(2), 1.5)).Within(1e-6));
        });

    private static void Write<T, TValue>(ExperimentRun<T> run, TValue value) =>
        Recording.From([new { Y = value }]).WriteTo(run.Table("out"));

    private sealed record Level(double Skewed, bool IsHigh);
}
