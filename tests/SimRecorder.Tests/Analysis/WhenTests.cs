using static SimRecorder.Tests.Desk;

namespace SimRecorder.Tests;

/// <summary>When a run ends, which times are one, and where windows, bins and days begin.</summary>
internal sealed class WhenTests : ExperimentTest
{
    [Test]
    public void A_hold_is_split_at_the_edges_of_bins()
    {
        var data = Changes<double>([(0, new(1, 0)), (59, new(1, 10)), (179, new(1, 0)), (180, new(1, 0))]);
        var means = data.WithBins("Time", 3).Aggregate(a => a.GroupBy("Bin_Time").TimeMean("Waiting"));

        Assert.That(
            means.Column<double?>("TimeMean_Waiting"),
            Is.EqualTo(new[] { 10 / 60.0, 10, 590 / 60.0 }).Within(1e-12)
        );
    }

    [Test]
    public void A_run_ends_at_its_clocks_time([Values("memory", "a.csv", "a.parquet")] string name)
    {
        var now = 0.0;
        var setup = Setup.WithTime(() => now).OnChange().WriteToMemory();
        using var recorder = setup.WriteToCsv(PathOf("a.csv")).WriteToParquet(PathOf("a.parquet")).Build();
        recorder.Record(new Desk(1));
        now = 1;
        recorder.Record(new Desk(1, Busy: true));
        now = 50;
        Assert.That(ShareBusy(recorder.ToRecording()), Is.EqualTo(0.98));

        now = 100;
        recorder.Dispose();
        now = 1000;
        Assert.That(
            ShareBusy(name == "memory" ? recorder.ToRecording() : ChildModel.Open(PathOf(name))),
            Is.EqualTo(0.99)
        );

        static double ShareBusy(Recording data) =>
            data.Aggregate(a => a.TimeMean("Busy", "Share")).Column<double>("Share").Single();
    }

    [Test]
    public void The_extremes_of_a_window_include_the_state_carried_in()
    {
        var data = Changes<double>([(0, new(1, 20)), (8, new(1, 9)), (18, new(1, 2)), (20, new(1, 2))]);
        Assert.That(
            data.Aggregate(a => a.After(10.0).Max("Waiting").Min("Waiting").TimeMean("Waiting")).Lines(),
            Is.EqualTo(new[] { "9|2|7.6" })
        );
    }

    [Test]
    public void A_clocked_Every_is_due_once_for_each_key()
    {
        var now = 0.0;
        using var recorder = Setup.WithTime(() => now).Every(1.0).Build();
        for (var tick = 0; tick < 60; tick++)
        {
            now = tick * 0.05;
            recorder.Record(new Desk(tick % 10));
        }

        var counts = recorder.ToRecording().Aggregate(a => a.GroupBy("Id").Count());
        Assert.That(counts.Column<long>("Count"), Is.EqualTo(Enumerable.Repeat(3, 10)));
    }

    [Test]
    public void A_clocked_Every_has_a_time_mean_only_at_regular_times([Values] bool isRegular)
    {
        var (now, random) = (0.0, new Random(1));
        using var recorder = Setup.WithTime(() => now).Every(1.0).Build();
        for (var tick = 0; tick <= 400; tick++)
        {
            now = isRegular ? tick * 0.25 : now + random.NextDouble();
            recorder.Record(new Desk(1, tick / 4 % 2));
        }

        List<string> Mean() => recorder.ToRecording().Aggregate(a => a.TimeMean("Waiting")).Lines();
        if (isRegular)
            Assert.That(Mean(), Is.EqualTo(new[] { "0.5" }));
        else
            Refused<InvalidOperationException>(() => Mean(), "Every", "OnChange");
    }

    [Test]
    public void Times_that_differ_by_rounding_are_one()
    {
        var data = Changes(Enumerable.Range(0, 10).Select(step => (step * 0.1, new Desk(1, step))));
        Assert.That(data.At(0.3).Column<int>("Waiting"), Is.EqualTo(new[] { 3 }));
        Assert.That(data.Resample(0.1).Column<int>("Waiting"), Is.EqualTo(Enumerable.Range(0, 10)));
        Assert.That(data.Aggregate(a => a.During(0.0, 0.3).Max("Waiting")).Lines(), Is.EqualTo(new[] { "3" }));
    }

    [Test]
    public void Runs_that_add_and_that_multiply_their_step_meet()
    {
        var result = Over(new Box<int>(1))
            .WithReplicates(2)
            .Run(Study, run =>
            {
                var now = 0.0;
                using var desks = Setup.WithTime(() => now).WriteTo(run.Table("desks")).Build();
                for (var step = 0; step < 100; step++)
                {
                    now = step == 0 || run.Replicate == 0 ? step * 0.1 : now + 0.1;
                    desks.RecordAll([new Desk(1, step)]);
                }
            });
        var desks = result.Table("desks");
        Assert.That(
            desks.OverTime("Waiting").ToRecording().Column<double>("Mean_Waiting"),
            Is.EqualTo(Enumerable.Range(0, 100))
        );
        Assert.That(
            desks.Aggregate(a => a.GroupBy("Time").Count()).Column<long>("Count"),
            Is.EqualTo(Enumerable.Repeat(2, 100))
        );
    }

    [Test]
    public void A_day_begins_at_the_clocks_own_midnight()
    {
        var first = new DateTimeOffset(2024, 1, 1, 0, 0, 0, TimeSpan.FromHours(2));
        DateTimeOffset[] midnights = [first, first.AddDays(1), first.AddDays(2)];
        var memory = Changes(midnights.Select((time, day) => (time, new Desk(1, day))), setup =>
            setup.WriteToCsv(PathOf("a.csv")).WriteToParquet(PathOf("a.parquet"))
        );
        foreach (var data in new[] { memory, ChildModel.Open(PathOf("a.csv")), ChildModel.Open(PathOf("a.parquet")) })
        {
            var days = data.Resample(TimeSpan.FromDays(1));
            Assert.That(days.Column<DateTimeOffset>("Time"), Is.EqualTo(midnights));
            Assert.That(days.Column<int>("Waiting"), Is.EqualTo(new[] { 0, 1, 2 }));
        }
    }

    [Test]
    [Platform(Exclude = "Win")]
    public void A_local_clock_measures_real_time_when_the_clocks_change()
    {
        var lines = Run(ChildModel.Command("local-clock", Folder).With("TZ", "Europe/Berlin")).Split('\n');
        Assert.That(lines[..3], Is.EqualTo(new[] { "23 23", "25 25", "25 refused" }));
    }
}
