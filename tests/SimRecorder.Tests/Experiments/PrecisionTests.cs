using SimRecorder.Tables;

namespace SimRecorder.Tests;

internal sealed class PrecisionTests : ExperimentTest
{
    // The parameter is the spread, around a mean of 10.
    private static ExperimentBuilder<double> Setup =>
        Over(0, 2, 6, 500.0)
            .WithReplicates(4)
            .UntilPrecise("out", a => a.Mean("Y"), relativeHalfWidth: 0.05, maxReplicates: 90);

    [Test]
    public void Each_set_goes_on_until_its_interval_is_narrow_enough_or_it_has_the_most()
    {
        var progress = new StringWriter();
        var result = Setup.WithProgress(progress).Run(Study, Model);
        var estimates = result.Outcomes("out", a => a.Mean("Y")).Estimate();
        var runs = estimates.Column<long>("Runs");
        var halves = estimates
            .Column<double?>("High")
            .Zip(estimates.Column<double?>("Low"), (high, low) => (high - low) / 2)
            .ToList();

        // A uniform spread of 6 needs about (2 * 6 / sqrt(12) / 0.5)^2 = 48.
        Assert.That((runs[0], runs[3]), Is.EqualTo((90, 90)));
        Assert.That(runs[2], Is.InRange(35, 70));
        Assert.That(
            halves.Zip(estimates.Column<double>("Mean"), (half, mean) => half / mean).Take(1..3),
            Is.All.AtMost(0.05)
        );
        Assert.That(
            result.Precision.Select("Status").Lines(),
            Is.EqualTo(new[] { "NoSpread", "Precise", "Precise", "AtMaximum" })
        );
        Assert.That(result.Precision.Column<long>("Replicates"), Is.EqualTo(runs));
        Assert.That(result.Precision.Column<double?>("HalfWidth"), Is.EqualTo(halves).Within(1e-9));
        Assert.That(
            $"{progress}",
            Does.Contain($"{runs.Sum()} of {runs.Sum()} runs done").And.Contain("1 of 4 sets have reached the most")
        );
        Assert.That(result.IsComplete, Is.True);
        Assert.That(Everything(Experiment.Open(Study)), Is.EqualTo(Everything(result)));
        Refused<InvalidOperationException>(() => _ = Experiment.Open(Study).Precision, "UntilPrecise");
    }

    [Test]
    public void Threads_shards_packs_and_interruptions_come_to_the_same_runs([Range(1, 4)] int seed)
    {
        var expected = Setup.WithParallelism(1).WithPackedRuns().Run(PathOf("alone"), Model);
        var random = new Random(seed);
        for (var attempt = 0; attempt < 5; attempt++)
        {
            using var stop = new CancellationTokenSource();
            var left = random.Next(1, 30);
            var setup = Setup.WithParallelism(random.Next(1, 6)).WithShard(random.Next(2), 2);
            try
            {
                (attempt % 2 == 0 ? setup.WithPackedRuns() : setup).Run(Study, Interrupted, stop.Token);
            }
            catch (OperationCanceledException)
            {
                Assert.That(left, Is.AtMost(0));
            }

            void Interrupted(ExperimentRun<double> run)
            {
                if (Interlocked.Decrement(ref left) == 0)
                    stop.Cancel();
                Model(run);
            }
        }

        Setup.WithShard(0, 2).Run(Study, Model);
        var last = Setup.WithShard(1, 2).WithPackedRuns().Run(Study, Model);
        Assert.That(last.Precision.Lines(), Is.EqualTo(expected.Precision.Lines()));
        Assert.That(Everything(last), Is.EqualTo(Everything(expected)));
        Assert.That(Everything(Experiment.Open(Study)), Is.EqualTo(Everything(expected)));
    }

    [Test]
    public void A_second_goal_holds_beside_the_first()
    {
        var alone = Setup.WithPackedRuns().Run(PathOf("alone"), Model).Precision.Column<long>("Replicates");
        var both = Setup.UntilPrecise("out", "Number", run => run.Column<int>("Replicate")[0], 0.001, maxReplicates: 8);
        var precision = both.WithPackedRuns().Run(Study, Model).Precision;
        Assert.That(precision.Column<long>("Replicates")[1], Is.EqualTo(8));
        Assert.That(precision.Column<long>("Replicates")[2..], Is.EqualTo(alone[2..]));
        Assert.That(precision.Select("Status").Lines(), Is.All.EqualTo("AtMaximum"));
    }

    [Test]
    public void A_paired_comparison_says_that_the_further_replicates_have_no_partner()
    {
        var outcomes = Setup
            .WithCommonRandomNumbers()
            .WithPackedRuns()
            .Run(Study, Model)
            .Outcomes("out", a => a.Mean("Y"));
        Assert.That(outcomes.CompareWith(new { Value = 0.0 }).EstimateTable().ToMarkdown(), Does.Contain("no partner"));
    }

    [Test]
    public void A_shard_is_incomplete_until_the_others_sets_have_ended()
    {
        var result = Setup.WithShard(0, 2).Run(Study, Model);
        Assert.That(result.IsComplete, Is.False);
        Assert.That(
            result.Precision.Select("Status").Lines(),
            Is.EqualTo(new[] { "NoSpread", "Unfinished", "Unfinished", "AtMaximum" })
        );
    }

    [Test]
    public void A_failed_run_holds_its_set_back_until_it_is_mended()
    {
        var error = Refused<ExperimentException>(() => Setup.Run(Study, run =>
            {
                if (run is { Parameters: 6, Replicate: 5 })
                    throw new FormatException();
                Model(run);
            }));
        Assert.That(error.Result.Precision.Select("Replicates", "Status").Lines()[2], Is.EqualTo("8|Unfinished"));
        Assert.That(Everything(Setup.Run(Study, Model)), Is.EqualTo(Everything(Setup.Run(PathOf("unbroken"), Model))));
    }

    [Test]
    public void A_mean_of_zero_or_no_value_ends_at_the_maximum_unless_an_absolute_width_is_met()
    {
        string EndOf(Func<Recording, double?> compute, double? absolute = null) =>
            Over(6.0)
                .UntilPrecise(
                    "out",
                    "Own",
                    compute,
                    relativeHalfWidth: 0.05,
                    absoluteHalfWidth: absolute,
                    maxReplicates: 30
                )
                .Run(Study, Model)
                .Precision.Select("Replicates", "Status")
                .Lines()
                .Single();

        Assert.That(EndOf(run => run.Column<double>("Y")[0] - 10), Is.EqualTo("30|AtMaximum"));
        Assert.That(EndOf(run => run.Column<double>("Y")[0] - 10, absolute: 5), Is.EqualTo("20|Precise"));
        Assert.That(
            EndOf(run => run.Column<int>("Replicate")[0] is < 2 or > 7 ? run.Column<double>("Y")[0] + 100 : null),
            Is.EqualTo("30|Precise")
        );
        Assert.That(EndOf(_ => null), Is.EqualTo("30|AtMaximum"));
        Assert.That(EndOf(_ => double.NaN), Is.EqualTo("30|AtMaximum"));
    }

    [Test]
    public void Runs_that_agree_or_one_that_stands_out_are_not_precise()
    {
        var result = Over(new { First = 70, Gain = 1000 }, new { First = 999, Gain = 1000 })
            .UntilPrecise("out", a => a.Mean("Y"), absoluteHalfWidth: 50, maxReplicates: 1000)
            .WithPackedRuns()
            .Run(Study, run =>
                Recording
                    .From([new { Y = run.Replicate == run.Parameters.First ? run.Parameters.Gain : 0 }])
                    .WriteTo(run.Table("out"))
            );
        Assert.That(
            result.Precision.Select("Replicates", "Status", "Outcome", "Mean").Lines(),
            Is.EqualTo(new[] { "1000|AtMaximum|Mean_Y|1", "160|NoSpread|Mean_Y|0" })
        );
    }

    [Test]
    public void Every_outcome_of_every_group_must_be_precise_and_the_worst_is_named()
    {
        var result = Over(1)
            .UntilPrecise("out", a => a.GroupBy("Till").Count().Mean("Y"), absoluteHalfWidth: 0.1, maxReplicates: 12)
            .Run(Study, run =>
                Recording
                    .From([new { Till = 1, Y = 1.0 }, new { Till = 2, Y = 0.0 + run.Replicate }])
                    .WriteTo(run.Table("out"))
            );
        Assert.That(
            result.Precision.Select("Status", "Outcome", "Mean", "Target").Lines(),
            Is.EqualTo(new[] { "AtMaximum|Mean_Y (Till = 2)|5.5|0.1" })
        );
    }

    [Test]
    public void Bad_goals_are_refused_before_any_run_and_a_wrong_name_after_the_first_round()
    {
        static ExperimentBuilder<double> Until(
            double? relative,
            int most = 10,
            string table = "out",
            string column = "Y"
        ) => Over(1.0, 2).UntilPrecise(table, a => a.Mean(column), relative, maxReplicates: most);

        Refused<ArgumentException>(() => Until(null), "relativeHalfWidth");
        Refused<ArgumentOutOfRangeException>(() => Until(5), "0.05 for 5%");
        Refused<ArgumentOutOfRangeException>(() => Until(0), "greater than zero");
        Refused<ArgumentOutOfRangeException>(() => Until(double.NaN), "greater than zero");
        Refused<ArgumentOutOfRangeException>(() => Until(0.1, most: 1), "at least 2");
        Refused<InvalidOperationException>(() => Until(0.1).WithReplicates(11).Run(Study, Model), "11", "10");
        Refused<InvalidOperationException>(
            () => Until(0.1, most: 500_001).Run(Study, Model),
            "maxReplicates",
            "1,000,000"
        );
        Assert.That(Study, Does.Not.Exist);

        Refused<ArgumentException>(() => Until(0.1, table: "otu").Run(Study, Model), "'otu'", "out");
        Refused<ArgumentException>(() => Until(0.1, column: "Z").Run(Study, Model), "'Z'");
        Assert.That(Experiment.Open(Study).ToString(), Is.EqualTo("20 of 20 runs have finished."));
    }

    private static void Model(ExperimentRun<double> run) =>
        Recording.From([new { Y = 10 + (run.Parameters * (run.Random.NextDouble() - 0.5)) }]).WriteTo(run.Table("out"));
}
