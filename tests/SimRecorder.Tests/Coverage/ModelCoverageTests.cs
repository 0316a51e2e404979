using SimRecorder.Tables;

namespace SimRecorder.Tests;

internal sealed class ModelCoverageTests : CoverageTest
{
    private const int Fits = 1000;

    [TestCase("20 agents over 100 steps, half of them treated", "IsTreated", 10, 96)]
    [TestCase("the same, with 3 treated", "IsTreated", 3, 98)]
    [TestCase("the same, on a number that each agent keeps", "Trait", 10, 96)]
    public void A_linear_model_of_agents_covers(string situation, string term, int treated, int most) =>
        AssertWithin(
            95,
            most,
            Rate.Of(Fits, random => HoldsZero(random.Agents(20, treated, 100).LinearRegression("Value", term))),
            situation
        );

    [TestCase("50 agents who share a shock at each of 30 steps, on a price", "Price", 1, 0)]
    [TestCase("the same with slight shocks, on the step", "Step", 0.15, 0)]
    [TestCase("the same with agents who also drift apart", "Step", 0.25, 0.9)]
    public void A_model_of_agents_who_share_shocks_covers(string situation, string term, double shock, double own)
    {
        var given = Enumerable
            .Range(0, Fits)
            .AsParallel()
            .Select(seed => new SeededRandom(seed).Market(30, shock, 0, own).LinearRegression("Y", term).Fit())
            .Select(fit => fit.Coefficients[1].Interval)
            .OfType<(double, double)>()
            .ToList();
        Assert.That(given, Has.Count.AtLeast(0.95 * Fits));
        AssertWithin(95, 96, Rate.Of(given.Select(interval => interval is (<= 0, >= 0))), situation);
    }

    [Test]
    public void A_drift_that_agents_share_is_not_taken_for_a_trend()
    {
        var rate = Rate.Of(Fits, random =>
            random.Market(100, shock: 1, shared: 0.9, own: 0).LinearRegression("Y", "Step").Fit().Coefficients[1].P
            < 0.05
        );
        AssertAtMost(5, rate, "the same with shocks that last, over 100 steps", "gives p < 0.05");
    }

    [Test]
    public void A_model_of_rows_that_differ_in_spread_covers()
    {
        var rate = Rate.Of(Fits, random =>
        {
            var rows = Enumerable
                .Range(0, 110)
                .Select(row => new { IsFew = row < 10, Y = (row < 10 ? 3 : 1) * random.Normal() });
            return HoldsZero(Recording.From([.. rows]).LinearRegression("Y", "IsFew"));
        });
        AssertAtLeast(94, rate, "10 and 100 rows, whose SDs are 3 and 1");
    }

    [TestCase("20 agents over 20 steps", 20, 20)]
    [TestCase("100 independent rows", 100, 1)]
    public void A_logistic_model_covers(string situation, int agents, int steps) =>
        AssertWithin(
            95,
            96,
            Rate.Of(Fits, random =>
                HoldsZero(random.Agents(agents, agents / 2, steps).LogisticRegression("IsIll", "IsTreated"))
            ),
            situation
        );

    [TestCase(10, 93)]
    [TestCase(5, 92)]
    public void A_model_of_runs_whose_spread_grows_with_a_parameter_covers(int replicates, int required)
    {
        var runs = Over(0.5, 0.6, 0.7, 0.8, 0.9)
            .WithReplicates(replicates)
            .WithPackedRuns()
            .Run(Study, run =>
            {
                var sd = run.Parameters / Math.Pow(1 - run.Parameters, 2);
                Recording
                    .From([
                        .. Enumerable
                            .Range(0, Fits)
                            .Select(trial => new { Trial = trial, Y = sd * run.Random.Normal() }),
                    ])
                    .WriteTo(run.Table("out"));
            })
            .Outcomes("out", a => a.GroupBy("Trial").Mean("Y", "Y"))
            .ToRecording()
            .Head(int.MaxValue);
        var holds = Enumerable
            .Range(0, Fits)
            .Select(trial =>
                HoldsZero(runs.WhereBetween("Trial", trial, trial).Head(int.MaxValue).LinearRegression("Y", "Value"))
            );
        AssertAtLeast(required, Rate.Of(holds), $"5 sets of {replicates} runs, whose SDs are 2 to 90");
    }

    [TestCase("Welch's ANOVA, 5 groups of 10", false)]
    [TestCase("`CombinePairwise`, 5 groups of 10", true)]
    public void A_test_of_equal_groups_seldom_rejects(string situation, bool isPairwise) =>
        AssertSeldomRejects(5, situation, [10, 10, 10, 10, 10], Draws.Normal, table =>
            isPairwise ? table.CombinePairwise() : table
        );

    [Test]
    public void The_other_tests_of_table_one_seldom_reject()
    {
        AssertSeldomRejects(5, "Welch's t, 10 and 30 normal values", [10, 30], Draws.Normal, table => table);
        AssertSeldomRejects(5, "Welch's t, 10 and 100 log-normal values", [10, 100], Draws.LogNormal, table => table);
        AssertSeldomRejects(5, "each pair of 10, 30 and 100 log-normal values", [10, 30, 100], Draws.LogNormal, table =>
            table
        );
        AssertSeldomRejects(
            5,
            "simulated chi-square, 20 and 200 with 15 rare levels",
            [20, 200],
            random => random.Event(0.15) * random.Next(1, 16),
            table => table.Categorical("Y")
        );
        AssertSeldomRejects(5, "`NonNormal`, 10 and 100 log-normal values", [10, 100], Draws.LogNormal, table =>
            table.NonNormal("Y")
        );
        AssertSeldomRejects(
            5,
            "Fisher's test, 20 and 20 at chance 0.3",
            [20, 20],
            random => random.Event(0.3),
            table => table.Categorical("Y")
        );
        AssertSeldomRejects(
            5,
            "chi-square, 3 groups of 10 at chance 0.1",
            [10, 10, 10],
            random => random.Event(0.1),
            table => table.Categorical("Y")
        );
    }

    private static void AssertSeldomRejects(
        int most,
        string situation,
        int[] sizes,
        Func<Random, double> draw,
        Func<TableOneBuilder, TableOneBuilder> setUp
    )
    {
        var rate = Rate.Of(Fits, random =>
        {
            var data = Recording.From([
                .. sizes.SelectMany(
                    (size, arm) => Enumerable.Range(0, size).Select(_ => new { Arm = arm, Y = draw(random) })
                ),
            ]);
            var numbers = setUp(data.TableOne("Y").GroupBy("Arm").WithPValues()).ToRecording();
            return numbers.Where<string>("Statistic", name => name == "P").Column<double?>("Value")[0] < 0.05;
        });
        AssertAtMost(most, rate, situation, "gives p < 0.05");
    }

    private static bool HoldsZero(RegressionBuilder model) => model.Fit().Coefficients[1].Interval is (<= 0, >= 0);
}
