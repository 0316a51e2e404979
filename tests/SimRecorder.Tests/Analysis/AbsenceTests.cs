using CsCheck;
using static SimRecorder.Tests.Desk;

namespace SimRecorder.Tests;

/// <summary>Keys that leave give no row under <c>OnChange</c>, and must not seem to stay.</summary>
internal sealed class AbsenceTests
{
    private static readonly Gen<Desk[][]> Histories = Gen.Int[0, 3]
        .Array[4]
        .Array[1, 9]
        .Select(steps =>
            steps.Select(waiting => waiting.Select((count, id) => new Desk(id, count)).ToArray()).ToArray()
        );

    [Test]
    public void Whoever_the_condition_drops_is_away_just_as_in_a_table_of_populations() =>
        ForAll(Histories, 200, history =>
        {
            var setup = Setup.Where(desk => desk.Waiting > 1);
            var whole = Steps(setup, history);
            AssertSameStates(Steps(setup.OnChange(), history), whole);

            using var oneByOne = setup.WithTimestep().OnChange().Build();
            foreach (var (step, population) in history.Index())
                Array.ForEach(population, desk => oneByOne.Record(step, desk));
            AssertSameStates(oneByOne.ToRecording(), whole);
        });

    [Test]
    public void Whoever_is_forgotten_leaves_at_the_next_timestep_and_may_come_again() =>
        ForAll(Histories, 200, history =>
        {
            var present = Array.ConvertAll(history, population => Array.FindAll(population, desk => desk.Waiting > 0));
            using var recorder = Setup.WithTimestep().OnChange().Build();
            foreach (var (step, population) in present.Index())
            {
                foreach (var gone in history[step].Except(population))
                    recorder.Forget(gone);
                recorder.RecordAll(step, population.AsEnumerable().Select(desk => desk));
            }

            AssertSameStates(recorder.ToRecording(), Steps(Setup, present));
            AssertSameStates(Steps(Setup.OnChange(), present).AsPopulations(), Steps(Setup, present));
        });

    [Test]
    public void A_member_that_is_gone_from_the_population_stops_holding()
    {
        var data = Steps(Setup.OnChange(), [new(1), new(2)], [new(1), new(2)], [new(1)], [new(1)]);
        Assert.That(data.RowCount, Is.EqualTo(2));
        Assert.That(Durations(data), Is.EqualTo("1|3 2|2"));
        Assert.That(Durations(data.AsChanges()), Is.EqualTo("1|3 2|3"));
    }

    [Test]
    public void A_population_may_come_in_several_calls()
    {
        using var recorder = Setup.WithTimestep().OnChange().Build();
        for (var step = 0; step <= 3; step++)
        {
            recorder.RecordAll(step, [new Desk(1)]);
            recorder.RecordAll(step, [new Desk(2)]);
        }

        Assert.That(Durations(recorder.ToRecording()), Is.EqualTo("1|3 2|3"));
    }

    [Test]
    public void One_that_comes_back_unannounced_may_never_have_left()
    {
        var data = Steps(Setup.OnChange(), [new(1), new(2)], [new(1)], [new(1), new(2)], [new(1), new(2)]);
        Refused<InvalidOperationException>(() => Durations(data), "came back", "AsPopulations", "AsChanges");
        Assert.That((Durations(data.AsPopulations()), Durations(data.AsChanges())), Is.EqualTo(("1|3 2|2", "1|3 2|3")));
    }

    [Test]
    public void Keys_that_stop_being_passed_are_asked_about_unless_one_skips_a_time_or_is_forgotten()
    {
        (int, Desk)[] polled =
        [
            .. from time in Enumerable.Range(0, 14)
            from id in new[] { 1, 2 }
            where id == 1 || time < 11
            select (time, new Desk(id)),
        ];
        var data = Changes(polled);
        Refused<InvalidOperationException>(() => Durations(data), "Forget", "AsPopulations", "AsChanges", "log");
        Assert.That(
            (Durations(data.AsPopulations()), Durations(data.AsChanges())),
            Is.EqualTo(("1|13 2|11", "1|13 2|13"))
        );
        Assert.That(Durations(Changes(polled, setup => setup.AsPopulations())), Is.EqualTo("1|13 2|11"));

        var skipping = Changes<int>([.. polled, (14, new(2))]);
        Assert.That(Durations(skipping), Is.EqualTo("1|14 2|14"));
        Refused<InvalidOperationException>(() => Durations(skipping.AsPopulations()), "on the recorder's builder");
    }

    [Test]
    public void Populations_at_one_time_add_up_but_an_aggregate_takes_the_place_of_the_one_before(
        [Values] bool isSequence
    )
    {
        string Held(RecorderBuilder<Desk> setup, params (int Time, Desk[] Desks)[] calls)
        {
            var now = 0;
            using var recorder = setup.WithTime(() => now).Build();
            foreach (var (time, desks) in calls)
            {
                now = time;
                recorder.RecordAll(isSequence ? desks.Select(desk => desk) : desks);
            }

            return Durations(recorder.ToRecording());
        }

        var waiting = Setup.Where(desk => desk.Waiting > 0).OnChange();
        Assert.That(
            Held(waiting, (0, [new(1, 1)]), (1, [new(1, 1)]), (1, [new(1, 0)]), (9, [new(1, 0)])),
            Is.EqualTo("1|1")
        );
        Assert.That(
            Held(Setup.OnChange(), (0, [new(1), new(2)]), (1, [new(1), new(2)]), (1, [new(1)]), (9, [new(1)])),
            Is.EqualTo("1|9 2|9")
        );

        var groups = Recorder.For<Desk>().Aggregate(a => a.GroupBy(desk => desk.Id).Count());
        (int, Desk[])[] flicker = [(0, [new(1)]), (1, [new(2)]), (1, [new(1)]), (9, [new(1)])];
        Assert.That(Held(groups.OnChange(), flicker), Is.EqualTo("1|9 2|0"));
        Refused<InvalidOperationException>(() => Held(groups, flicker), "twice at one time");
    }

    [Test]
    public void Forget_may_name_its_timestep()
    {
        using var recorder = Setup.WithTimestep().OnChange().Build();
        recorder.RecordAll(0, [new Desk(1), new Desk(2), new Desk(3)]);
        recorder.Record(4, new Desk(1, 1));
        recorder.Forget(4, new Desk(2));
        recorder.Forget(new Desk(3));
        recorder.Record(9, new Desk(1, 2));
        Assert.That(Durations(recorder.ToRecording()), Is.EqualTo("1|9 2|4 3|9"));
    }

    [Test]
    public void A_snapshot_does_not_learn_of_a_later_return()
    {
        using var recorder = Setup.WithTimestep().Where(desk => desk.Busy).OnChange().Build();
        foreach (var (step, isBusy) in new[] { true, false, false }.Index())
            recorder.Record(step, new Desk(1, Busy: isBusy));
        var early = recorder.ToRecording();
        recorder.Record(3, new Desk(1, Busy: true));
        Assert.That((early.At(3).RowCount, recorder.ToRecording().At(3).RowCount), Is.EqualTo((0, 1)));
    }

    [Test]
    public void With_a_clock_Forget_is_at_its_time()
    {
        var now = 0.0;
        using var recorder = Setup.WithTime(() => now).OnChange().Build();
        recorder.Record(new Desk(1));
        recorder.Record(new Desk(2));
        now = 2.5;
        recorder.Forget(new Desk(1));
        recorder.Forget(new Desk(2));
        recorder.Record(new Desk(2));
        now = 4;
        recorder.Record(new Desk(3));
        Assert.That(Durations(recorder.ToRecording()), Is.EqualTo("1|2.5 2|4 3|0"));
    }

    [Test]
    public void A_series_without_a_key_can_be_dropped_too()
    {
        using var recorder = Recorder.For<Desk>().WithTimestep().Where(desk => desk.Busy).OnChange().Build();
        foreach (var (step, isBusy) in new[] { true, false, false, true, true }.Index())
            recorder.Record(step, new Desk(1, Busy: isBusy));
        Assert.That(Durations(recorder.ToRecording()), Is.EqualTo("1|2"));
    }

    [Test]
    public void A_group_without_members_is_away([Values] bool onChange)
    {
        var now = 0.0;
        var setup = Recorder.For<Desk>().WithTime(() => now).Aggregate(a => a.GroupBy(desk => desk.Id).Count());
        using var recorder = (onChange ? setup.OnChange() : setup).Build();
        foreach (var (time, ids) in new[] { (0.0, new[] { 1, 2 }), (1.5, [1]), (2, []), (4, [2]), (5, [2]) })
        {
            now = time;
            recorder.RecordAll(ids.Select(id => new Desk(id)));
        }

        Assert.That(Durations(recorder.ToRecording()), Is.EqualTo("1|2 2|2.5"));
    }

    [Test]
    public void Without_OnChange_a_key_that_fails_the_condition_of_a_clocked_recorder_is_away()
    {
        Recording Record(RecorderBuilder<Desk> setup)
        {
            var now = 0;
            using var recorder = setup.WithTime(() => now).Build();
            for (; now < 3; now++)
                recorder.RecordAll([new Desk(1, now), new Desk(2, now)]);
            return recorder.ToRecording();
        }

        Assert.That(Durations(Record(Setup.Where(desk => desk.Waiting != 1))), Is.EqualTo("1|2 2|2"));
        Assert.That(Durations(Record(Setup.Where(desk => desk.Id == 2))), Is.EqualTo("2|3"));
    }

    private static void AssertSameStates(Recording changes, Recording populations)
    {
        static IEnumerable<string> Answers(Recording data) =>
            [
                .. data.Aggregate(a => a.GroupBy("Id").TimeMean("Waiting").Duration()).Lines(),
                .. data.Aggregate(a => a.During(1.5, 20).TimeMean("Waiting").Duration()).Lines(),
                .. data.Resample(1).Lines(),
                .. data.SortByKey().Resample(0.5).SortByKey().Lines(),
                .. data.At(3).Lines(),
            ];

        Assert.That(Answers(changes), Is.EqualTo(Answers(populations)));
    }
}
