using SimRecorder.Tables;

namespace SimRecorder.Tests;

internal sealed class ClusterTests : ExperimentTest
{
    private static Recording Agents => new SeededRandom(1).Agents(agents: 12, treated: 5, steps: 8);

    [Test]
    public void A_trait_of_the_agents_has_the_error_of_their_own_means()
    {
        var model = Agents.LinearRegression("Value", "IsTreated");
        var means = Agents.Aggregate(a => a.GroupBy("Id", "IsTreated").Mean("Value", "Y"));
        var groups = means
            .Column<double>("Y")
            .Zip(means.Column<bool>("IsTreated"))
            .ToLookup(agent => agent.Second, agent => agent.First);
        var welch = StudentEstimate.OfDifference(Moments.Of(groups[true]), Moments.Of(groups[false]));
        Assert.That(model.Fit().Coefficients[1].StandardError, Is.EqualTo(welch.StandardError).Within(1e-12));
        Assert.That((model.Fit().Clusters, model.Fit().Reason), Is.EqualTo((12, (string?)null)));
        Assert.That(model.Build().Notes().Single(), Does.Contain("cluster-robust errors (CR2) for 12 clusters by Id"));
        Assert.That(
            Agents.WithRoles(null).LinearRegression("Value", "IsTreated").ClusterBy("id").ToString(),
            Is.EqualTo(model.ToString())
        );
        Refused<ArgumentException>(() => model.ClusterBy(), "Name a column");
    }

    [Test]
    public void Many_clusters_get_nearly_the_degrees_of_freedom_of_the_few_that_matter()
    {
        var fit = new SeededRandom(1)
            .Agents(agents: 3000, treated: 3, steps: 2)
            .LinearRegression("Value", "IsTreated")
            .Fit();
        Assert.That(
            fit.Coefficients.Select(each => each.DegreesOfFreedom),
            Is.EqualTo(new[] { 2996, 2.0 }).Within(0.01)
        );
    }

    [Test]
    public void A_coefficient_that_rests_on_one_cluster_has_no_interval_and_the_others_do()
    {
        var fit = Agents.LinearRegression("Value", "Step", "Id").Categorical("Id").Fit();
        Assert.That(
            fit.Coefficients.Where(each => each.P is not null).Select(each => each.Term),
            Is.EqualTo(new[] { "Step" })
        );
        Assert.That(fit.Coefficients[1].DegreesOfFreedom, Is.EqualTo(11).Within(1e-6));
        Assert.That(fit.Reason, Does.Contain("rests on one Id"));
    }

    [Test]
    public void One_series_has_no_intervals_until_the_user_says_what_is_independent()
    {
        var waits = new SeededRandom(1).Waits(0.9, 2000);
        foreach (
            var series in new[]
            {
                waits.LinearRegression("Wait", "Number"),
                Agents.Where<int>("Id", id => id == 3).LogisticRegression("IsIll", "Step"),
            }
        )
        {
            Assert.That(series.Fit().Coefficients.Select(each => each.Interval), Is.All.Null);
            Assert.That(series.Build().Notes(), Has.One.Contains("ClusterBy"));
            Assert.That(series.ToRecording().Column<string>("Statistic"), Does.Not.Contain("P"));
        }

        Assert.That(
            waits.WithBins("Number", 10).LinearRegression("Wait", "Number").ClusterBy("Bin_Number").Fit().Clusters,
            Is.EqualTo(10)
        );
        Assert.That(
            waits.WithRoles(null).LinearRegression("Wait", "Number").Fit().Coefficients[1].DegreesOfFreedom,
            Is.EqualTo(1998)
        );
    }

    [Test]
    public void The_rows_of_an_experiment_are_clustered_by_seed_and_those_of_one_run_by_key([Values] bool isCommon)
    {
        var setup = Over(new { Dose = 1 }, new { Dose = 2 }).WithReplicates(3);
        var result = (isCommon ? setup.WithCommonRandomNumbers() : setup).Run(Study, run =>
            run.Random.Agents(agents: 4, treated: 2, steps: 3).WriteTo(run.Table("agents"))
        );
        result.Table("agents").WriteToParquet(PathOf("all.parquet"));
        foreach (var table in new[] { result.Table("agents"), ParquetRecording.Open(PathOf("all.parquet")) })
        {
            static int? ClustersOf(Recording rows) => rows.LinearRegression("Value", "Trait").Fit().Clusters;
            var first = table.Where<int>("Replicate", replicate => replicate == 0);
            Assert.That(ClustersOf(table), Is.EqualTo(isCommon ? 3 : 6));
            Assert.That(ClustersOf(table.At(1)), Is.EqualTo(isCommon ? 3 : 6));
            Assert.That(ClustersOf(first), Is.EqualTo(isCommon ? 1 : 2));
            Assert.That(ClustersOf(first.Where<int>("Dose", dose => dose == 1)), Is.EqualTo(4));
            Assert.That(
                table.At(1).TableOne("Value").GroupBy("Dose").WithPValues().Build().Notes().Single(),
                Does.Contain("no p-values").And.Contain("CompareWith")
            );
        }
    }

    [Test]
    public void Replicates_that_are_copies_give_no_p_values_by_any_road()
    {
        var result = Over(new { Dose = 1 }, new { Dose = 2 }, new { Dose = 3 })
            .WithReplicates(10)
            .Run(Study, run => new SeededRandom(run.Parameters.Dose).Agents(3, 1, 2).WriteTo(run.Table("out")));
        var outcomes = result.Outcomes("out", a => a.Mean("Value", "Value")).ToRecording();
        outcomes.WriteToCsv(PathOf("outcomes.csv"));
        foreach (
            var table in new[]
            {
                result.Table("out"),
                outcomes,
                outcomes.Select("Dose", "Value"),
                CsvRecording.Open(PathOf("outcomes.csv")),
            }
        )
        {
            var fit = table.LinearRegression("Value", "Dose").Fit();
            Assert.That(fit.Coefficients.Select(each => each.P), Is.All.Null);
            Assert.That(fit.Reason, Does.StartWith("The replicates are identical"));
            Assert.That(
                table.TableOne("Value").GroupBy("Dose").WithPValues().Build().Notes(),
                Does.Contain(fit.Reason)
            );
        }
    }

    [Test]
    public void Clusters_last_through_Aggregate_and_are_asked_for_after_Select()
    {
        var table = Over(new { Dose = 1 }, new { Dose = 2 })
            .WithReplicates(3)
            .Run(Study, run => run.Random.Agents(4, 2, 3).WriteTo(run.Table("out")))
            .Table("out");
        static RegressionFit Fit(Recording rows, string term = "IsTreated") =>
            rows.LinearRegression("Value", term).Fit();
        static Recording By(Recording rows, params string[] groups) =>
            rows.Aggregate(a => a.GroupBy(groups).Mean("Value", "Value"));

        Assert.That(Fit(By(table, "Id", "Run", "IsTreated")).Clusters, Is.EqualTo(6));
        Assert.That(Fit(By(table, "Replicate", "Id", "IsTreated")).Clusters, Is.EqualTo(3));
        Assert.That(Fit(By(table, "Run", "Dose"), "Dose").Clusters, Is.Null);
        Assert.That(Fit(By(table, "Id", "IsTreated")).Reason, Does.Contain("Add Run"));
        Assert.That(Fit(By(Agents.WithBins("Step", 4), "Id", "Bin_Step", "IsTreated")).Clusters, Is.EqualTo(12));
        Assert.That(Fit(By(Agents, "Id", "IsTreated")).Clusters, Is.Null);

        Assert.That(Fit(table.Select("Id", "Step", "Value", "IsTreated")).Reason, Does.Contain("Keep Run"));
        Assert.That(Fit(table.Select("Run", "Value", "IsTreated")).Clusters, Is.EqualTo(6));
        Assert.That(
            Fit(Agents.Select("Value", "IsTreated").Where<double>("Value", double.IsFinite)).Reason,
            Does.Contain("Keep Id")
        );
        Assert.That(Fit(Agents.Select("Value", "IsTreated").WithRoles(null)).Clusters, Is.Null);
        Assert.That(Fit(Agents.At(3).Select("Value", "IsTreated")).Clusters, Is.Null);
        Assert.That(
            table.Select("Step", "Value").OverTime("Value").WithInterval().Notes,
            Has.Some.Contains("keep the column Run")
        );
    }

    [Test]
    public void A_saved_aggregate_keeps_its_clusters()
    {
        var table = Over(new { Dose = 1 }, new { Dose = 2 })
            .WithReplicates(3)
            .Run(Study, run => run.Random.Agents(4, 2, 3).WriteTo(run.Table("out")))
            .Table("out");
        foreach (var (groups, clusters) in new (string[], int)[] { (["Replicate", "Id"], 3), (["Id"], 1) })
        {
            var means = table.Aggregate(a => a.GroupBy([.. groups, "IsTreated"]).Mean("Trait", "Y"));
            means.WriteToCsv(PathOf("means.csv"));
            means.WriteToParquet(PathOf("means.parquet"));
            Recording[] copies =
            [
                means,
                means.Head(100),
                CsvRecording.Open(PathOf("means.csv")),
                ParquetRecording.Open(PathOf("means.parquet")),
            ];
            Assert.That(
                copies.Select(copy => copy.LinearRegression("Y", "IsTreated").Fit().Clusters),
                Is.All.EqualTo(clusters)
            );
        }
    }

    [Test]
    public void Shocks_that_agents_share_add_their_variance_and_a_shared_drift_leaves_no_trend()
    {
        var model = new SeededRandom(1).Market(30, shock: 0.3, shared: 0, own: 0.9).LinearRegression("Y", "Step");
        static double Variance(RegressionBuilder model) =>
            Math.Pow(model.Fit().Coefficients[1].StandardError!.Value, 2);
        var ofBoth =
            Variance(model.ClusterBy("Id"))
            + Variance(model.ClusterBy("Step"))
            - Variance(model.ClusterBy("Id", "Step"));
        Assert.That(Variance(model), Is.EqualTo(ofBoth).Within(1e-7).Percent);
        Assert.That(model.Build().Notes().Single(), Does.Contain("by Step or both"));

        var drifting = new SeededRandom(1)
            .Market(100, shock: 1, shared: 0.9, own: 0)
            .LinearRegression("Y", "Step", "Price");
        Assert.That(
            drifting.Fit().Coefficients.Select(each => each.P is null),
            Is.EqualTo(new[] { true, true, false })
        );
        Assert.That(drifting.Fit().Reason, Does.Contain("drift").And.Contain("replicates"));
        Assert.That(drifting.PlainErrors().Fit().Coefficients[1].DegreesOfFreedom, Is.EqualTo(4997));
    }

    [Test]
    public void A_log_of_customers_is_one_series_although_each_has_a_key()
    {
        var log = Recording.From(
            Enumerable
                .Range(0, 50)
                .Select(i => new
                {
                    Time = 0.5 * i,
                    Id = i,
                    Wait = Math.Sin(i / 9.0),
                })
        );
        Assert.That(
            log.WithRoles("Time", "Id").LinearRegression("Wait", "Time").Fit().Reason,
            Does.Contain("one series")
        );
    }

    [Test]
    public void A_row_that_is_far_from_its_fit_counts_wherever_it_stands()
    {
        var random = new SeededRandom(1);
        var rows = Enumerable
            .Range(0, 20_000)
            .Select(_ => random.Normal())
            .Select((x, i) => (Id: i % 50, X: x, Y: random.Event(1 / (1 + Math.Exp(-3 * x)))))
            .ToList();
        static double? Error(IEnumerable<(int, double, double)> all) =>
            Recording
                .From(all)
                .LogisticRegression("Item3", "Item2")
                .ClusterBy("Item1")
                .Fit()
                .Coefficients[1]
                .StandardError;
        Assert.That(Error(rows.Append((0, 200, 0))), Is.EqualTo(Error(rows.Prepend((0, 200, 0)))).Within(1e-4).Percent);
    }
}
