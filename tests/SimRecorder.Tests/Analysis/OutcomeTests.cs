using SimRecorder.Tables;

namespace SimRecorder.Tests;

internal sealed class OutcomeTests : ExperimentTest
{
    private static readonly Shop[] Shops =
    [
        new(2, Health.Infected),
        new(1, Health.Infected),
        new(1, Health.Recovered),
        new(2, Health.Recovered),
    ];

    [Test]
    public void Each_run_counts_once_however_many_rows_it_wrote()
    {
        // Replicate 0 writes no row, 1 writes a 1, and 2 writes 2 twice.
        var result = Over(new Shop(1))
            .WithReplicates(3)
            .Run(Study, run => Write(run, [.. Enumerable.Repeat<double>(run.Replicate, run.Replicate)]));
        var outcomes = result.Outcomes("values", a => a.Count().Mean("Value"));
        Assert.That(
            outcomes.ToRecording().Schema.Names(),
            Is.EqualTo("Run Replicate Seed Tills Plan Count Mean_Value")
        );
        Assert.That(
            outcomes.ToRecording().Select("Replicate", "Count", "Mean_Value").Lines(),
            Is.EqualTo(new[] { "0|0|null", "1|1|1", "2|2|2" })
        );

        var estimates = outcomes.Estimate();
        Assert.That(
            estimates.Schema.ToString(),
            Is.EqualTo(
                "Tills: int, Plan: string, Outcome: string, Runs: long, Mean: double?, Sd: double?, Low: "
                    + "double?, High: double?, Method: string, Missing: long"
            )
        );
        Assert.That(
            estimates.Select("Outcome", "Runs", "Mean", "Missing").Lines(),
            Is.EqualTo(new[] { "Count|3|1|0", "Mean_Value|2|1.5|1" })
        );

        // The critical t is 4.3026527297 for two degrees of freedom, and 12.7062047362 for one.
        Assert.That(
            estimates.Column<double>("High"),
            Is.EqualTo(new[] { 1 + (4.3026527297 / Math.Sqrt(3)), 1.5 + (12.7062047362 / 2) }).Within(1e-9)
        );
    }

    [Test]
    public void A_sweep_is_summarised_by_a_regression_on_the_parameters_that_vary()
    {
        var failure = Assert.Throws<ExperimentException>(() =>
            Over(new Shop(1), new Shop(2), new Shop(4))
                .WithReplicates(4)
                .WithCommonRandomNumbers()
                .Run(Study, run =>
                {
                    if (run.Replicate == 3)
                        throw new InvalidOperationException();
                    Write(run, [(3.0 * run.Parameters.Tills) + (run.Replicate * run.Replicate)]);
                })
        )!;
        var outcomes = failure.Result.Outcomes("values", a => a.Mean("Value"));
        var model = outcomes.LinearRegression("Mean_Value");
        Assert.That(model.Fit().Coefficients.Select(each => each.Term), Is.EqualTo(new[] { "(Intercept)", "Tills" }));
        Assert.That(model.Fit().Coefficients[1].Estimate, Is.EqualTo(3).Within(1e-9));
        Assert.That(model.ToString(), Does.Contain("left out: 3 of 12").And.Contain("3 clusters by Seed"));
        Assert.That(
            outcomes.LinearRegression("Mean_Value", "Tills", "Replicate").ToString(),
            Does.Contain("The fit is exact")
        );
    }

    [Test]
    public void A_group_that_a_run_lacks_counts_zero_and_an_unfinished_run_is_missing()
    {
        var failure = Assert.Throws<ExperimentException>(() =>
            Over(new Shop(1))
                .WithReplicates(4)
                .Run(Study, run =>
                {
                    if (run.Replicate == 3)
                        throw new InvalidOperationException();
                    if (run.Replicate < 2)
                        Write(run, run.Replicate == 0 ? [5, 7, 7] : [7]);
                })
        )!;
        var estimates = failure.Result.Outcomes("values", a => a.GroupBy("Value", "Plan").Count()).Estimate();
        Assert.That(
            estimates.Select("Value", "Runs", "Mean", "Missing").Lines(),
            Is.EqualTo(new[] { $"5|3|{1.0 / 3}|1", "7|3|1|1" })
        );
        Assert.That(estimates.IsComplete, Is.False);
        var byGroup = failure.Result.Outcomes("values", a => a.GroupBy("Value").Count()).LinearRegression("Count");
        Assert.That(byGroup.ToString(), Does.Contain("3 clusters by Run"));
        Assert.That(estimates.EstimateTable().ToText(), Does.Contain("left out: up to 1"));
    }

    [Test]
    public void One_run_or_runs_that_are_identical_have_no_interval([Values] bool isPaired)
    {
        var setup = Over(new Shop(1), new Shop(2), new Shop(3));
        var result = (isPaired ? setup.WithCommonRandomNumbers() : setup)
            .WithReplicates(2)
            .Run(Study, run => Write(run, [run.Parameters.Tills / 3]));
        var once = result.Outcomes("values", "First", run => run.Column<int>("Replicate")[0] == 0 ? 4 : null);
        Assert.That(
            once.Estimate().Select("Runs", "Mean", "Sd", "Low", "High").Lines(),
            Is.All.EqualTo("1|4|null|null|null")
        );
        Assert.That(
            once.CompareWith(new { Tills = 1 }).Select("Difference", "Low", "P", "AdjustedP").Lines(),
            Is.All.EqualTo("0|null|null|null")
        );

        var constant = result.Outcomes("values", a => a.Mean("Value"));
        Assert.That(constant.Estimate().Select("Sd", "Low", "High").Lines(), Is.All.EqualTo("0|null|null"));
        Assert.That(
            constant.CompareWith(new { Tills = 1 }).Select("Tills", "Difference", "Low", "High", "P").Lines(),
            Is.EqualTo(new[] { "2|0|null|null|null", "3|1|null|null|null" })
        );
    }

    [Test]
    public void A_set_is_compared_with_the_baseline_that_is_otherwise_the_same()
    {
        var outcomes = Shopping(Over([.. Shops, new(2, Health.Susceptible)]).WithCommonRandomNumbers());
        var comparison = outcomes.CompareWith(new { tills = 1L });
        Assert.That(
            comparison.Schema.Names(),
            Is.EqualTo("Tills Plan Outcome Runs Difference Low High P AdjustedP Test Missing")
        );
        Assert.That(
            comparison.Select("Tills", "Plan", "Runs", "Test").Lines(),
            Is.EqualTo(
                new[] { "2|Susceptible|0|No baseline", "2|Infected|3|Paired t-test", "2|Recovered|3|Paired t-test" }
            )
        );
        Assert.That(comparison.Column<double?>("Difference"), Is.EqualTo(new double?[] { null, 2, 4 }));
        Assert.That(outcomes.CompareWith(Shops[1]).RowCount, Is.EqualTo(4));
        Assert.That(outcomes.CompareWith(new { Plan = "Recovered" }).RowCount, Is.EqualTo(3));
    }

    [Test]
    public void Bad_requests_name_the_cause_and_the_fix()
    {
        var outcomes = Shopping(Over(Shops));
        var result = Experiment.Open(Study);
        Refused<ArgumentException>(
            () => outcomes.CompareWith(new { Tills = 3 }),
            "No parameter set has Tills = 3",
            "'1', '2'"
        );
        Refused<ArgumentException>(() => outcomes.CompareWith(new { Till = 1 }), "nearest is 'Tills'");
        Refused<ArgumentException>(() => outcomes.CompareWith(1), "new { Tills = 1 }");
        Refused<ArgumentOutOfRangeException>(() => outcomes.Estimate(95), "0.95");
        Refused<ArgumentException>(() => result.Outcomes("value", a => a.Count()), "nearest is 'values'");
        Refused<ArgumentException>(() => result.Outcomes("values", a => a.Count("Tills")), "'Tills'", "different name");
        Refused<InvalidOperationException>(() => result.Outcomes("values", a => a.Max("Plan")).Estimate(), "no mean");
        Refused<ArgumentException>(() => outcomes.ToRecording().EstimateTable(), "Estimate", "'Outcome'");
    }

    [Test]
    public void A_parameter_may_have_the_name_of_a_statistic_and_rounding_in_its_value()
    {
        var result = Over(new { P = 0.1 * 3 }, new { P = 0.1 * 7 })
            .WithReplicates(2)
            .Run(Study, run => Write(run, [2 * run.Replicate]));
        var comparison = result.Outcomes("values", a => a.Sum("Value")).CompareWith(new { P = 0.3 });
        Assert.That(comparison.Select("P_2", "Test").Lines(), Is.EqualTo(new[] { "1|Welch's t-test" }));
        Assert.That(comparison.EstimateTable().ToText(), Does.Contain("0.7 ").And.Not.Contain("0.70"));
    }

    [Test]
    public void Estimates_become_a_table_with_their_method_also_from_a_file()
    {
        var outcomes = Shopping(Over(Shops).WithCommonRandomNumbers());
        outcomes.Estimate(0.9).Where<int>("Tills", tills => tills == 2).WriteToCsv(PathOf("a.csv"));
        var text = CsvRecording.Open(PathOf("a.csv")).EstimateTable().ToText();
        Assert.That(text, Does.Match(@"Infected +4\.0 \(0\.6, 7\.4\)").And.Contain("Mean (90% CI)"));
        Assert.That(
            text,
            Does.Contain("Mean of 3 runs, with its 90% confidence interval by Student's t.")
                .And.Contain("In all rows, Tills = 2.")
        );
        Assert.That(
            outcomes.CompareWith(new { Tills = 1 }).EstimateTable(2).ToText(),
            Does.Match(@"Infected +2\.00 \(-0\.48, 4\.48\) +0\.074")
                .And.Contain("less that of Tills = 1")
                .And.Contain("Holm")
        );
    }

    [Test]
    public void A_bound_never_rounds_to_zero()
    {
        var estimate = Recording.From([
            new
            {
                Outcome = "X",
                Difference = -0.07,
                Low = -0.1386,
                High = -0.0014,
            },
        ]);
        Assert.That(estimate.EstimateTable().ToText(), Does.Contain("-0.070 (-0.139, -0.001)"));
    }

    [Test]
    public void Each_run_of_a_table_ends_at_its_own_time_wherever_it_is_read()
    {
        var result = Over(new Shop(1), new Shop(2))
            .Run(Study, run =>
                Desk.Changes<int>([(0, new(1)), (10 * run.Parameters.Tills, new(1))], setup =>
                    setup.WriteTo(run.Table("desks"))
                )
            );
        var table = result.Table("desks");
        table.WriteToCsv(PathOf("all.csv"));
        Recording[] copies =
        [
            table,
            table.SortByKey(),
            CsvRecording.Open(PathOf("all.csv")),
            ParquetRecording.Open(Path.Combine(Study, "desks")),
            table.ToDataFrame().ToRecording(),
        ];
        foreach (var data in copies)
        {
            Assert.That(
                data.Aggregate(a => a.GroupBy("Tills").Duration()).Lines(),
                Is.EqualTo(new[] { "1|10", "2|20" })
            );
        }

        Assert.That(
            table.Where<int>("Tills", tills => tills == 2).Resample(10).Column<int>("Time"),
            Is.EqualTo(new[] { 0, 10, 20 })
        );
        Assert.That(
            result.Outcomes("desks", a => a.Duration()).ToRecording().Column<double>("Duration"),
            Is.EqualTo(new[] { 10, 20 })
        );
        Refused<InvalidOperationException>(() => table.Select("Time", "Id").At(1), "'Run'");
    }

    [Test]
    public void A_single_server_agrees_with_theory_and_with_Littles_law()
    {
        const int end = 10_000;
        var result = Over(new { Load = 0.75 })
            .WithReplicates(20)
            .WithSeed(1)
            .Run(Study, run =>
                SingleServer.Run(run.Parameters.Load, end, run.Random, run.Table("states"), run.Table("waits"))
            );
        var estimates = result.Outcomes("states", a => a.After(200).TimeMean("Busy").TimeMean("Waiting")).Estimate();
        var intervals = new[] { 0.75, 2.25 }.Zip(estimates.Column<double>("Low"), estimates.Column<double>("High"));
        foreach (var (truth, low, high) in intervals)
            Assert.That(truth, Is.InRange(low, high).And.GreaterThan(5 * (high - low)));

        // All waiting is done by someone, so the two agree but for those who are still waiting at the end.
        var queues = result.Outcomes("states", a => a.TimeMean("Waiting", "L")).ToRecording().Column<double>("L");
        var waited = result.Outcomes("waits", a => a.Sum("Value", "W")).ToRecording().Column<double>("W");
        Assert.That(waited.Select(sum => sum / end), Is.EqualTo(queues).Within(1).Percent);
    }

    [Test]
    public void Of_a_thousand_small_studies_the_intervals_cover_the_truth_in_95_percent()
    {
        var random = new SeededRandom(1);
        double Normal() =>
            Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(2 * Math.PI * random.NextDouble());

        // Each study is a group, so that there are five files and not five thousand.
        var result = Over(new Shop(1))
            .WithReplicates(5)
            .WithParallelism(1)
            .Run(Study, run =>
                Recording
                    .From(Enumerable.Range(0, 1000).Select(study => new { Study = study, Value = 3 + Normal() }))
                    .WriteTo(run.Table("values"))
            );
        var estimates = result.Outcomes("values", a => a.GroupBy("Study").Mean("Value")).Estimate();
        Assert.That(
            estimates.Where(row => row.Get<double>("Low") <= 3 && row.Get<double>("High") >= 3).RowCount,
            Is.InRange(930, 970)
        );
    }

    private static void Write<T>(ExperimentRun<T> run, double[] values) =>
        Recording.From(values).WriteTo(run.Table("values"));

    /// <summary>Each run's value is its tills times the sum of its replicate and its plan's number.</summary>
    private Outcomes Shopping(ExperimentBuilder<Shop> setup) =>
        setup
            .WithReplicates(3)
            .Run(Study, run => Write(run, [run.Parameters.Tills * (run.Replicate + (int)run.Parameters.Plan)]))
            .Outcomes("values", a => a.Mean("Value"));

    private sealed record Shop(int Tills, Health Plan = Health.Susceptible);
}
