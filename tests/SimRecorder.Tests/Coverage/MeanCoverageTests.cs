namespace SimRecorder.Tests;

internal sealed class MeanCoverageTests : CoverageTest
{
    private const int Groups = 2000;

    [TestCase("an event of chance 0.1, to 10%", 92, 0.1, 0.1, null)]
    [TestCase("an event of chance 0.1, to ±0.1", 92, 0.1, null, 0.1)]
    [TestCase("an outbreak that takes off 4 times in 5, to 20%", 92, 800.6, 0.2, null)]
    [TestCase("normal values that need about 60 runs", 93, 10, 0.05, null)]
    public void A_set_that_has_stopped_covers(
        string situation,
        int required,
        double truth,
        double? relative,
        double? absolute
    )
    {
        var result = Trials(600)
            .UntilPrecise("out", a => a.Mean("Value"), relative, absolute)
            .Run(Study, run => Write(
                    run,
                    truth switch
                    {
                        < 1 => run.Random.Event(truth),
                        10 => 10 + (2 * run.Random.Normal()),
                        _ => run.Random.Outbreak(),
                    }
                ));
        Assert.That(result.Precision.Column<double?>("HalfWidth"), Has.None.Zero);
        AssertAtLeast(required, Rate.Covering(OutcomesOf(result).Estimate(), truth), situation);
    }

    [Test]
    public void A_rare_loss_of_any_size_covers()
    {
        var result = Trials(300)
            .UntilPrecise("out", a => a.Mean("Value"), absoluteHalfWidth: 50, maxReplicates: 1000)
            .Run(Study, run => Write(run, 1000 * run.Random.Event(0.1) * run.Random.Exponential()));
        AssertAtLeast(92, Rate.Covering(OutcomesOf(result).Estimate(), 100), "a loss in 1 run of 10, to half its mean");
    }

    [TestCase("normal values, 5 runs", 95, 5)]
    [TestCase("exponential values, 10 runs", 94, 10)]
    [TestCase("exponential values, 20 runs", 95, 20)]
    [TestCase("log-normal values, 20 runs", 93, 20)]
    [TestCase("log-normal values, 100 runs", 95, 100)]
    [TestCase("Pareto values of index 2.5, 20 runs", 93, 20)]
    public void A_mean_covers(string situation, int required, int runs)
    {
        Func<Random, double> draw = situation[0] switch
        {
            'n' => random => 1 + random.Normal(),
            'e' => Draws.Exponential,
            'P' => random => 1.5 * (Math.Exp(random.Exponential() / 2.5) - 1),
            _ => Draws.LogNormal,
        };
        var outcomes = ByGroup(runs, isPaired: false, arms: 1, (random, _) => draw(random));
        var estimates = outcomes.Estimate();
        AssertAtLeast(required, Rate.Covering(estimates, truth: 1), situation);
        if (situation[0] != 'n')
            Assert.That(estimates.Column<double>("Low"), Has.None.Negative);
    }

    [Test]
    public void A_proportion_covers_and_stays_in_range()
    {
        var estimates = ByGroup(runs: 20, isPaired: false, arms: 1, (random, _) => random.Event(0.05)).Estimate();
        Assert.That(estimates.Column<double>("Low"), Is.All.InRange(0, 1));
        AssertAtLeast(95, Rate.Covering(estimates, truth: 0.05), "an event of chance 0.05, 20 runs");
    }

    [TestCase("yes/no, chances 0.1 and 0.3, 20 runs each", false)]
    [TestCase("the same, paired", true)]
    public void A_difference_of_proportions_covers(string situation, bool isPaired)
    {
        var outcomes = ByGroup(runs: 20, isPaired, arms: 2, (random, arm) => random.Event(0.1 + (0.2 * arm)));
        AssertAtLeast(95, Rate.Covering(outcomes.CompareWith(new { Number = 0 }), truth: 0.2), situation);
    }

    [TestCase("exponential values with means 1 and 5, 20 runs each", false)]
    [TestCase("exponential values with means 1 and 5, 20 pairs", true)]
    public void A_difference_of_skewed_means_covers(string situation, bool isPaired)
    {
        var outcomes = ByGroup(runs: 20, isPaired, arms: 2, (random, arm) => random.Exponential() * (1 + (4 * arm)));
        AssertAtLeast(93, Rate.Covering(outcomes.CompareWith(new { Number = 0 }), truth: 4), situation);
    }

    [Test]
    public void A_curve_that_pools_sets_with_common_seeds_covers()
    {
        var result = Trials(1, arms: 5)
            .WithReplicates(10)
            .WithCommonRandomNumbers()
            .Run(Study, run =>
                Recording
                    .From([
                        .. Enumerable.Range(0, Groups).Select(time => new { Time = time, Value = run.Random.Normal() }),
                    ])
                    .WithRoles("Time")
                    .WriteTo(run.Table("out"))
            );
        var curve = result.Table("out").OverTime("Value").WithInterval().ToRecording();
        var holds = curve
            .Column<double>("Low_Value")
            .Zip(curve.Column<double>("High_Value"), (low, high) => low <= 0 && 0 <= high);
        AssertAtLeast(94, Rate.Of(holds), "5 sets that share 10 seeds, in one curve");
    }

    // Each group is a trial, so that a few runs make many.
    private Outcomes ByGroup(int runs, bool isPaired, int arms, Func<Random, int, double> draw)
    {
        var setup = Trials(1, arms).WithReplicates(runs);
        return (isPaired ? setup.WithCommonRandomNumbers() : setup)
            .Run(Study, run =>
                Recording
                    .From([
                        .. Enumerable
                            .Range(0, Groups)
                            .Select(group => new { Group = group, Value = draw(run.Random, run.Parameters.Number) }),
                    ])
                    .WriteTo(run.Table("out"))
            )
            .Outcomes("out", a => a.GroupBy("Group").Mean("Value"));
    }
}
