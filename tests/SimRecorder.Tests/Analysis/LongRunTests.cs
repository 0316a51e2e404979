using SimRecorder.Tables;

namespace SimRecorder.Tests;

/// <summary>The warm-up, batch means, and the footnote on means of changes.</summary>
internal sealed class LongRunTests : ExperimentTest
{
    [Test]
    public void MSER_drops_the_batches_that_leave_the_least_error()
    {
        // Without 0, 1, 2 or 3 batches, the squared deviations over their number squared are 1.8, 0.35, 0.063 and
        // 0.074.
        double[] batches = [10, 4, 0, 1, 0, 1];
        var data = Series(batches.SelectMany(mean => Enumerable.Repeat(mean, 5)).Append(99));
        Assert.That(data.SuggestWarmUp("Value").Lines(), Is.EqualTo(new[] { "10|false" }));
    }

    [Test]
    public void A_drift_that_never_ends_is_said_and_a_constant_needs_no_warm_up()
    {
        Assert.That(
            Series(Enumerable.Range(0, 100).Select(time => (double)time)).SuggestWarmUp("Value").Lines(),
            Is.EqualTo(new[] { "50|true" })
        );
        Assert.That(
            Series(Enumerable.Repeat(0.1, 100)).SuggestWarmUp("Value").Lines(),
            Is.EqualTo(new[] { "0|false" })
        );
        Refused<InvalidOperationException>(() => Series([1, 2]).SuggestWarmUp("Value"), "20 times");
    }

    [Test]
    public void Each_set_has_its_warm_up_from_its_replicates_resampled_changes()
    {
        var result = Over(new { Settles = 100 }, new { Settles = 300 })
            .WithReplicates(2)
            .Run(Study, run =>
                Desk.Changes<double>(
                    [(0, new(1, 9)), (run.Parameters.Settles - run.Replicate, new(1, 0)), (2000, new(1, 0))],
                    setup => setup.WriteTo(run.Table("desks"))
                )
            );
        var warmUps = result.Table("desks").SuggestWarmUp("Waiting");
        Assert.That(warmUps.Schema.Names(), Is.EqualTo("Settles WarmUp IsTooShort"));
        Assert.That(warmUps.Lines(), Is.EqualTo(new[] { "100|100|false", "300|300|false" }));
        Refused<InvalidOperationException>(
            () => result.Table("desks").BatchMeans(a => a.TimeMean("Waiting")),
            "one long run",
            "Outcomes"
        );
    }

    [Test]
    public void Batch_means_give_Students_interval_and_their_correlation()
    {
        // After the warm-up, 20 batches of ten steps have means of 0 and 2 in turn.
        var data = Series(
            Enumerable
                .Range(0, 210)
                .Select(time =>
                    time < 10 ? 99.0
                    : time % 20 == 0 ? 20
                    : 0
                )
        );
        var result = data.BatchMeans(a => a.After(10).Mean("Value"));
        Assert.That(result.Schema.Names(), Is.EqualTo("Outcome Batches Mean Low High Correlation Method"));
        Assert.That(
            result.Select("Outcome", "Batches", "Mean", "Correlation").Lines(),
            Is.EqualTo(new[] { "Mean_Value|20|1|-0.95" })
        );
        Assert.That(result.Column<double>("High")[0], Is.EqualTo(1 + (2.0930240544 / Math.Sqrt(19))).Within(1e-9));
        Assert.That(
            result.EstimateTable().ToText(),
            Does.Contain("1.00 (0.52, 1.48)").And.Contain("20 batch means").And.Contain("-0.95")
        );

        Refused<ArgumentException>(() => data.BatchMeans(a => a.Max("Value")), "Mean or TimeMean");
        Refused<ArgumentOutOfRangeException>(() => data.BatchMeans(a => a.Mean("Value"), batches: 5), "20 to 40");
        Refused<InvalidOperationException>(() => data.BatchMeans(a => a.After(200).Mean("Value")), "too short");
    }

    [TestCase(1, 40, "40|Student's t")]
    [TestCase(20, 40, "20|Student's t")]
    [TestCase(40, 40, "10|Student's t")]
    [TestCase(32, 25, "12|Student's t")]
    [TestCase(400, 20, "10|No interval: even 10 batches are too short to be independent. Run the model for longer")]
    public void Batches_are_merged_while_they_are_correlated(int heldFor, int batches, string expected)
    {
        var random = new SeededRandom(1);
        var draws = Enumerable.Range(0, 4000).SelectMany(_ => Enumerable.Repeat(random.NextDouble(), heldFor));
        var result = Series([.. draws.Take(4000)]).BatchMeans(a => a.Mean("Value"), batches);
        var hasInterval = !expected.Contains("No interval", StringComparison.Ordinal);
        Assert.That(result.Select("Batches", "Method").Lines()[0], Does.StartWith(expected));
        Assert.That(result.Column<double?>("Low")[0].HasValue, Is.EqualTo(hasInterval));
        Assert.That(result.EstimateTable().ToMarkdown(), Does.Contain(hasInterval ? "by Student" : "for longer"));
    }

    [Test]
    public void A_constant_or_a_group_that_is_seldom_there_has_no_interval()
    {
        var rows = Enumerable
            .Range(0, 1000)
            .Select(time => new
            {
                Time = time,
                IsRare = time % 200 == 0,
                Value = time % 200 == 0 ? time : 0.1,
            });
        var result = Recording.From(rows).WithRoles("Time").BatchMeans(a => a.GroupBy("IsRare").Mean("Value"));
        Assert.That(result.Column<double?>("Low"), Is.All.Null);
        Assert.That(result.Column<string>("Method")[0], Does.Contain("identical"));
        Assert.That(result.Column<string>("Method")[1], Does.Contain("fewer than 10 batches"));
    }

    [Test]
    public void A_share_stays_in_range_and_a_coarse_clock_gets_fewer_windows()
    {
        var random = new SeededRandom(1);
        var rows = Enumerable
            .Range(0, 201)
            .Select(i => new
            {
                Time = 1e7f + i,
                IsOn = i == 50,
                Value = random.NextDouble(),
            });
        var result = Recording.From([.. rows]).WithRoles("Time").BatchMeans(a => a.Mean("IsOn").TimeMean("Value"));
        Assert.That(result.Column<double>("Low")[0], Is.Zero);
        Assert.That(result.Column<double>("Mean")[1], Is.EqualTo(0.5).Within(0.1));
    }

    [Test]
    public void A_rare_event_or_a_model_without_noise_can_be_settled()
    {
        Assert.That(
            Series(Enumerable.Range(0, 1000).Select(time => time % 150 == 100 && time < 900 ? 1.0 : 0))
                .SuggestWarmUp("Value")
                .Lines(),
            Is.EqualTo(new[] { "0|false" })
        );
        Assert.That(
            Series(Enumerable.Range(0, 200).Select(time => 5 - Math.Pow(0.8, time))).SuggestWarmUp("Value").Lines(),
            Is.EqualTo(new[] { "55|false" })
        );
    }

    [Test]
    public void A_level_that_is_reached_only_in_the_second_half_makes_the_run_too_short()
    {
        var data = Series(Enumerable.Range(0, 1000).Select(time => time < 700 ? 0.0 + (time / 5 % 2) : 0.6));
        Assert.That(data.SuggestWarmUp("Value").Lines(), Is.EqualTo(new[] { "500|true" }));
    }

    [Test]
    public void Batches_cover_only_the_times_that_a_filter_has_left()
    {
        var data = Desk.Steps(
            Desk.Setup,
            [.. Enumerable.Range(0, 400).Select(step => new[] { new Desk(1, step * step % 7) })]
        );
        Assert.That(
            data.WhereBetween("Timestep", 0, 39).BatchMeans(a => a.Mean("Waiting")).Lines(),
            Is.EqualTo(data.BatchMeans(a => a.During(0, 39).Mean("Waiting")).Lines())
        );
    }

    [Test]
    public void Batch_means_of_a_queue_are_the_runs_own_means_and_cover_the_truth()
    {
        using MemorySink states = new(),
            waits = new();
        SingleServer.Run(0.75, 100_000, new SeededRandom(1), states, waits);
        Check(states.ToRecording(), a => a.After(200).TimeMean("Waiting", "X"), truth: 2.25);
        Check(waits.ToRecording(), a => a.After(200).Mean("Value", "X"), truth: 3);

        static void Check(
            Recording data,
            Func<RecordingAggregateBuilder, RecordingAggregateBuilder> describe,
            double truth
        )
        {
            var estimate = data.BatchMeans(describe, batches: 30);
            Assert.That(
                estimate.Column<double>("Mean"),
                Is.EqualTo(data.Aggregate(describe).Column<double>("X")).Within(1e-12)
            );
            Assert.That(truth, Is.InRange(estimate.Column<double>("Low")[0], estimate.Column<double>("High")[0]));
        }
    }

    [Test]
    public void A_plain_mean_of_changes_gets_a_footnote()
    {
        var changes = Desk.Changes(Desk.Day);
        var result = Over(new { Tills = 1 }).Run(Study, run => changes.WriteTo(run.Table("desks")));
        Table[] warned =
        [
            changes.SummaryTable("Waiting", Stat.Mean).Build(),
            changes.SummaryTable("Waiting", Stat.Count).Rows("Id").SummarizeRows(Stat.Median).Build(),
            changes.Where<bool>("Busy", busy => busy).SummaryTable("Waiting", Stat.Sd).Build(),
            changes.TableOne("Waiting").Build(),
            changes.OverviewTable().Build(),
            changes.BatchMeans(a => a.Mean("Waiting")).EstimateTable(),
            result.Outcomes("desks", a => a.Median("Waiting")).Estimate().EstimateTable(),
        ];
        Table[] sound =
        [
            changes.SummaryTable("Waiting", Stat.Max, Stat.Count).Build(),
            result.Outcomes("desks", a => a.TimeMean("Waiting", "Queue")).Estimate().EstimateTable(),
            changes.Resample(1).SummaryTable("Waiting", Stat.Mean).Build(),
            Desk.Steps(Desk.Setup, [new Desk(1)]).SummaryTable("Waiting", Stat.Mean).Build(),
        ];
        Assert.That(warned.Select(table => table.ToText()), Is.All.Contain("TimeMean"));
        Assert.That(sound.Select(table => table.ToText()), Has.None.Contain("TimeMean"));
    }

    private static Recording Series(IEnumerable<double> values) =>
        Recording.From(values.Select((value, time) => new { Time = time, Value = value })).WithRoles("Time");
}
