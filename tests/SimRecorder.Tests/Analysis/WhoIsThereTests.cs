using static SimRecorder.Tests.Desk;

namespace SimRecorder.Tests;

/// <summary>Small models whose right answers can be worked out by hand.</summary>
internal sealed class WhoIsThereTests : FileTest
{
    private double _now;

    private enum Species
    {
        Sheep,
        Wolf,
    }

    private RecorderBuilder<Desk> Clocked => Setup.WithTime(() => _now);

    [SetUp]
    public void ResetClock() => _now = 0;

    [Test]
    public void An_agent_missing_from_a_clocked_population_has_died()
    {
        using var recorder = Clocked.Build();
        for (; _now <= 100; _now++)
            recorder.RecordAll(_now < 1 ? [new Desk(1), new Desk(2, 100)] : [new Desk(1)]);
        _now = 100;
        Assert.That(Number(recorder.ToRecording(), a => a.TimeMean("Waiting")), Is.EqualTo(100.0 / 101).Within(1e-12));
    }

    [Test]
    public void Another_programs_file_with_gaps_is_asked_about()
    {
        var steps = Enumerable.Range(0, 101).Select(step => $"{step},1,0");
        File.WriteAllLines(PathOf("a.csv"), ["Step,AgentID,Wealth", "0,2,100", .. steps]);
        var data = CsvRecording.Open(PathOf("a.csv")).WithRoles("Step", "AgentID");
        Refused<InvalidOperationException>(() => Number(data, a => a.TimeMean("Wealth")), "AsPopulations", "AsChanges");
        Refused<InvalidOperationException>(() => data.At(5), "AsPopulations", "AsChanges");
        Refused<InvalidOperationException>(() => data.Resample(5), "AsPopulations", "AsChanges");
        Assert.That(Number(data.AsPopulations(), a => a.TimeMean("Wealth")), Is.EqualTo(100.0 / 101).Within(1e-12));
        Assert.That(Number(data, a => a.AsChanges().TimeMean("Wealth")), Is.EqualTo(50));

        var curve = data.OverTime("Wealth");
        Assert.That(curve.ToRecording().Column<double>("Mean_Wealth")[..2], Is.EqualTo(new[] { 50, 0 }));
        Assert.That(curve.Notes.Single(), Does.Contain("plain mean"));
    }

    [Test]
    public void An_empty_population_ends_everyone([Values] bool isSaid)
    {
        using var recorder = Clocked.Build();
        recorder.RecordAll([new Desk(1)]);
        foreach (var time in new[] { 1, 50, 100 })
        {
            _now = time;
            recorder.RecordAll([]);
        }

        var data = recorder.ToRecording();
        Assert.That(Durations(isSaid ? data.AsPopulations() : data), Is.EqualTo("1|1"));
    }

    [Test]
    public void Those_forgotten_at_the_last_time_are_not_there_then([Values] bool onChange)
    {
        using var recorder = (onChange ? Clocked.OnChange() : Clocked).Build();
        Desk[] customers = [.. Enumerable.Range(0, 5).Select(id => new Desk(id))];
        Array.ForEach(customers, recorder.Record);
        _now = 7;
        Array.ForEach(customers, recorder.Forget);
        var data = recorder.ToRecording();
        Assert.That((data.RowCount, data.At(6.9).RowCount, data.At(7.0).RowCount), Is.EqualTo((5, 5, 0)));
    }

    [Test]
    public void A_log_has_counts_and_means_and_is_asked_for_a_duration()
    {
        using var recorder = Clocked.Build();
        for (var id = 0; id < 1200; id++, _now += 7.0 / 1200)
            recorder.Record(new Desk(id, id % 2));
        var log = recorder.ToRecording();
        Assert.That(log.Aggregate(a => a.Count().Mean("Waiting")).Lines(), Is.EqualTo(new[] { "1200|0.5" }));
        Refused<InvalidOperationException>(() => Number(log, a => a.Duration()), "log of events", "AsChanges");
    }

    [Test]
    public void Any_number_may_leave([Values("a.csv", "a.parquet")] string name)
    {
        const int Customers = 101_000;
        var setup = Clocked.OnChange().WriteToMemory();
        using var recorder = (
            name == "a.csv" ? setup.WriteToCsv(PathOf(name)) : setup.WriteToParquet(PathOf(name))
        ).Build();
        for (var id = 0; id < Customers + 3; id++)
        {
            _now = id;
            if (id < Customers)
                recorder.Record(new Desk(id));
            if (id >= 3)
                recorder.Forget(new Desk(id - 3));
        }

        recorder.Dispose();
        foreach (var data in new[] { recorder.ToRecording(), ChildModel.Open(PathOf(name)) })
        {
            Assert.That(data.Aggregate(a => a.Count().Duration()).Lines(), Is.EqualTo(new[] { "101000|303000" }));
            Assert.That(data.At(100_000.5).Column<int>("Id"), Is.EqualTo(new[] { 99_998, 99_999, 100_000 }));
            Assert.That(data.Tail(2000).Column<int>("Id"), Is.EqualTo(Enumerable.Range(99_000, 2000)));
            Assert.That(data.Resample(50_000.0).RowCount, Is.EqualTo(7));
        }
    }

    [Test]
    public void One_who_returns_after_very_many_have_left_is_still_asked_about([Values] bool isNumbered)
    {
        if (isNumbered)
            Check(id => id);
        else
            Check(id => $"c{id}");

        static void Check<TKey>(Func<int, TKey> keyOf)
        {
            using var recorder = Recorder.For<Box<TKey>>().WithKey(box => box.Value).WithTimestep().OnChange().Build();
            for (var step = 0; step < 120; step++)
                recorder.RecordAll(step, Enumerable.Range(1000 * step, 1000).Select(id => new Box<TKey>(keyOf(id))));
            Assert.That(Number(recorder.ToRecording(), a => a.Duration()), Is.EqualTo(119_000));

            Array.ForEach([120, 121], step => recorder.RecordAll(step, [new Box<TKey>(keyOf(5))]));
            var data = recorder.ToRecording();
            Refused<InvalidOperationException>(() => Number(data, a => a.Duration()), "came back");
            Assert.That(Number(data.AsPopulations(), a => a.Duration()), Is.EqualTo(120_001));
        }
    }

    [Test]
    public void An_enum_gets_no_rows_across_keys()
    {
        Animal[] animals = [new(1, Species.Sheep), new(2, Species.Sheep), new(3, Species.Sheep), new(4, Species.Wolf)];
        using var recorder = Recorder.For<Animal>().WithKey(animal => animal.Id).WithTimestep().Build();
        for (var step = 0; step <= 10; step++)
            recorder.RecordAll(step, animals);
        Assert.That(
            recorder.ToRecording().Aggregate(a => a.GroupBy("Species", "Id").Duration()).Lines(),
            Is.EqualTo(new[] { "Sheep|1|10", "Sheep|2|10", "Sheep|3|10", "Wolf|4|10" })
        );
    }

    [Test]
    public void Every_recorded_time_has_a_count_after_a_filter()
    {
        var data = Steps(
            Setup,
            [.. Enumerable.Range(0, 10).Select(step => new Desk[] { new(1, Busy: step is 2 or 8) })]
        );
        var cases = data.Where<bool>("Busy", busy => busy);
        int[] counts = [0, 0, 1, 0, 0, 0, 0, 0, 1, 0];
        Assert.That(cases.Aggregate(a => a.GroupBy("Timestep").Count()).Column<long>("Count"), Is.EqualTo(counts));
        Assert.That(cases.CountOverTime().ToRecording().Column<double>("Mean_Rows"), Is.EqualTo(counts));
    }

    [Test]
    public void A_count_cannot_take_the_name_of_a_column() =>
        Refused<ArgumentException>(
            () => Changes(Day).Aggregate(a => a.Count("Busy")),
            "Count(\"Busy\")",
            "Count(\"Busy\", \"Busy\")"
        );

    [Test]
    public void A_member_that_is_not_watched_has_no_time_mean_and_may_be_grouped_by()
    {
        var data = Steps(Setup.OnChange(desk => desk.Busy), [new(1, 1)], [new(1, 5)], [new(1, 9)]);
        Refused<InvalidOperationException>(() => Number(data, a => a.TimeMean("Waiting")), "'Waiting'", "OnChange");
        Assert.That(data.Aggregate(a => a.GroupBy("Waiting").Duration()).Lines(), Is.EqualTo(new[] { "1|2" }));
    }

    private static double Number(Recording data, Func<RecordingAggregateBuilder, RecordingAggregateBuilder> ask) =>
        double.Parse(data.Aggregate(ask).Lines().Single(), System.Globalization.CultureInfo.InvariantCulture);

    private sealed record Animal(int Id, Species Species);
}
