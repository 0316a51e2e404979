using static SimRecorder.Tests.Desk;

namespace SimRecorder.Tests;

/// <summary>The rules for how long a row holds, each on a case worked by hand.</summary>
internal sealed class TimeWeightTests
{
    private static Recording Desks => Changes(Day);

    [Test]
    public void A_row_holds_until_its_keys_next_and_the_last_until_the_run_ends()
    {
        var result = Desks.Aggregate(a => a.GroupBy("id").TimeMean("waiting").TimeMean("Busy").Duration().Count());
        Assert.That(
            result.Schema.ToString(),
            Is.EqualTo("Id: int, TimeMean_Waiting: double?, TimeMean_Busy: double?, Duration: double?, Count: long")
        );
        Assert.That(result.Lines(), Is.EqualTo(new[] { "1|1.6|0.8|10|3", "2|4|1|9|1" }));
    }

    [Test]
    public void The_spread_is_that_of_a_population_and_a_quantile_is_a_value_that_was_held()
    {
        var one = Desks.Where<int>("Id", id => id == 1);
        Assert.That(Number(one, a => a.TimeSd("Waiting")), Is.EqualTo(1.2).Within(1e-15));
        double?[] quantiles =
        [
            .. new[] { 0, 0.2, 0.21, 0.6, 0.61, 1 }.Select(p => Number(one, a => a.TimeQuantile("Waiting", p))),
        ];
        Assert.That(quantiles, Is.EqualTo(new[] { 0, 0, 1, 1, 3, 3 }));
        Assert.That(one.Aggregate(a => a.TimeQuantile("Waiting", 0.9)).Schema.Names(), Is.EqualTo("TimeQ90_Waiting"));
    }

    [Test]
    public void Of_rows_at_one_time_the_last_holds()
    {
        var data = Changes<int>([(0, new(1, 9)), (0, new(1, 2)), (4, new(1, 7)), (4, new(1, 0)), (8, new(1, 0))]);
        Assert.That(
            data.Aggregate(a => a.TimeMean("Waiting").TimeQuantile("Waiting", 1)).Lines(),
            Is.EqualTo(new[] { "1|2" })
        );
        Assert.That(data.At(4).Lines(), Is.EqualTo(new[] { "4|1|0|false" }));
    }

    [Test]
    public void In_populations_a_row_holds_until_the_next_timestep_even_an_empty_one()
    {
        var data = Steps(Setup, [new(1), new(2)], [new(1), new(2)], [new(1)], [], [], [new(3)], []);
        Assert.That(Durations(data), Is.EqualTo("1|3 2|2 3|1"));
        Assert.That(Durations(data.Where<int>("Id", id => id == 2)), Is.EqualTo("2|2"));
        Assert.That(Durations(data.WhereBetween("Timestep", 1, 2)), Is.EqualTo("1|2 2|1"));
        Assert.That(data.At(3).RowCount, Is.Zero);
    }

    [Test]
    public void Populations_may_be_recorded_agent_by_agent()
    {
        using var recorder = Setup.WithTimestep().Build();
        foreach (var (id, steps) in new[] { (1, new[] { 0, 10 }), (2, [0, 5, 10, 20]) })
            Array.ForEach(steps, step => recorder.Record(step, new Desk(id)));
        Assert.That(Durations(recorder.ToRecording()), Is.EqualTo("1|15 2|20"));
    }

    [Test]
    public void Timesteps_too_irregular_to_keep_are_taken_from_the_rows()
    {
        using var recorder = Setup.WithTimestep().Build();
        const long last = 3 * RecordedTimes.MostStretches;
        for (var i = 0L; i <= last; i++)
            recorder.RecordAll(i * i, i < 3 ? [new Desk(1), new Desk(2)] : [new Desk(1)]);
        Assert.That(Durations(recorder.ToRecording()), Is.EqualTo($"1|{last * last} 2|9"));
        Assert.That(Durations(recorder.ToRecording().Where<int>("Id", id => id == 2).SortByKey()), Is.EqualTo("2|9"));
    }

    [Test]
    public void A_run_ends_at_the_last_time_offered_even_if_no_row_was_due()
    {
        Assert.That(Durations(Steps(Setup.Every(4), [.. Enumerable.Repeat<Desk[]>([new(1)], 7)])), Is.EqualTo("1|6"));
        var steady = Enumerable.Range(0, 11).Select(time => (time, new Desk(1, time)));
        Assert.That(Durations(Changes(steady, setup => setup.Every(100))), Is.EqualTo("1|10"));
    }

    [Test]
    public void A_table_that_does_not_say_is_asked_about_its_gaps_and_ends_at_its_greatest_time()
    {
        var data = Recording.From([(0, 1), (1, 2), (6, 1)]).WithRoles("Item1", "Item2");
        string Held(Recording rows) => string.Join(' ', rows.Aggregate(a => a.GroupBy("Item2").Duration()).Lines());
        var second = data.Where<int>("Item2", id => id == 2);
        Refused<InvalidOperationException>(() => Held(data), "AsPopulations", "AsChanges");
        Refused<InvalidOperationException>(() => Held(second), "AsPopulations", "AsChanges");
        Assert.That((Held(data.AsChanges()), Held(second.AsChanges())), Is.EqualTo(("1|6 2|5", "2|5")));
        Assert.That(
            Held(Recording.From([(0, 1), (0, 2), (6, 2), (6, 1)]).WithRoles("Item1", "Item2")),
            Is.EqualTo("1|6 2|6")
        );
        Assert.That(Held(data.AsPopulations()), Is.EqualTo("1|1 2|5"));
    }

    [Test]
    public void During_carries_the_state_in_and_holds_it_past_the_end()
    {
        List<string> Of(double from, double to) =>
            Desks.Aggregate(a => a.During(from, to).GroupBy("Id").TimeMean("Waiting").Duration().Count()).Lines();
        Assert.That(Of(4, 8), Is.EqualTo(new[] { "1|2|4|1", "2|4|4|0" }));
        Assert.That(Of(2, 6), Is.EqualTo(new[] { "1|3|4|2", "2|4|4|0" }));
        Assert.That(Of(8, 20), Is.EqualTo(new[] { "1|1|12|0", "2|4|12|0" }));
        Assert.That(Of(-5, 0.5), Is.EqualTo(new[] { "1|0|0.5|1" }));
        Assert.That(Of(7, double.PositiveInfinity), Is.EqualTo(new[] { "1|1|3|0", "2|4|3|0" }));
        Assert.That(Number(Desks, a => a.After(7).Duration()), Is.EqualTo(6));
        Assert.That(Number(Desks, a => a.After(11).Duration()), Is.Zero);
    }

    [Test]
    public void A_bound_may_fall_between_two_timesteps()
    {
        var data = Steps(Setup, [new(1, 0)], [new(1, 4)], [new(1, 8)], [new(1, 100)]);
        Assert.That(
            data.Aggregate(a => a.During(0.5, 2.5).TimeMean("Waiting").Duration().Count()).Lines(),
            Is.EqualTo(new[] { "4|2|2" })
        );
        Assert.That(
            data.Aggregate(a => a.During(1.25, 1.5).TimeMean("Waiting").Duration()).Lines(),
            Is.EqualTo(new[] { "4|0.25" })
        );
    }

    [Test]
    public void Series_are_pooled_and_nulls_hold_no_weight()
    {
        Assert.That(Number(Desks, a => a.TimeMean("Waiting")), Is.EqualTo(52.0 / 19));
        var data = Changes<int>([(0, new(1, 2)), (1, new(1, null)), (9, new(1, 4)), (10, new(2, null))]).AsChanges();
        Assert.That(
            data.Aggregate(a => a.GroupBy("Id").TimeMean("Waiting").Duration()).Lines(),
            Is.EqualTo(new[] { "1|3|10", "2|null|0" })
        );
    }

    [Test]
    public void Every_state_of_a_bool_has_its_duration()
    {
        Assert.That(
            Desks.Aggregate(a => a.GroupBy("Busy").Duration()).Lines(),
            Is.EqualTo(new[] { "false|2", "true|17" })
        );
        Assert.That(
            Desks.Aggregate(a => a.During(3, 4).GroupBy("Busy").Duration()).Lines(),
            Is.EqualTo(new[] { "false|0", "true|2" })
        );
    }

    [Test]
    public void After_a_filter_on_a_value_all_that_needs_the_holds_refuses()
    {
        Recording[] filtered =
        [
            Desks.Where<bool>("Busy", busy => busy),
            Desks.Where(row => row.Get<int>("Id") == 1 && row.Get<bool>("Busy")),
            Desks.WhereBetween("Waiting", 1, 3).SortByKey().Select("Time", "Id", "Busy"),
        ];
        foreach (var data in filtered)
        {
            Refused<InvalidOperationException>(() => data.Aggregate(a => a.Duration()), "GroupBy");
            Refused<InvalidOperationException>(() => data.At(3), "GroupBy");
            Refused<InvalidOperationException>(() => data.Resample(1), "GroupBy");
        }

        Assert.That(Number(filtered[0], a => a.Mean("Waiting")), Is.EqualTo(8.0 / 3));
        Assert.That(Durations(filtered[0].AsChanges()), Is.EqualTo("1|8 2|9"));
        Assert.That(Durations(Desks.Where(row => row.Get<int>("Id") == 2)), Is.EqualTo("2|9"));
    }

    [Test]
    public void Changes_that_have_lost_times_or_keys_refuse_too()
    {
        Refused<InvalidOperationException>(() => Durations(Desks.WhereBetween("Time", 2, 6)), "During");
        Refused<InvalidOperationException>(() => Durations(Desks.Tail(2)), "Tail");
        Refused<InvalidOperationException>(() => Durations(Changes(Day, setup => setup.Window(2))), "Window");
        Refused<InvalidOperationException>(() => Desks.Select("Time", "Busy").At(3), "'Id'");
        Assert.That(Durations(Desks.Head(100)), Is.EqualTo("1|10 2|9"));
    }

    [Test]
    public void A_population_without_keys_is_refused_until_they_are_named()
    {
        var data = Steps(Recorder.For<Desk>(), [new(1), new(2)], [new(1), new(2)]);
        Refused<InvalidOperationException>(() => Durations(data), "WithKey", "WithRoles");
        Refused<InvalidOperationException>(() => data.AsPopulations(), "WithRoles");
        Assert.That(Durations(data.WithRoles("Timestep", "Id")), Is.EqualTo("1|1 2|1"));
    }

    [Test]
    public void Counts_by_time_are_not_held_through_times_without_rows()
    {
        static Recording Counts(params Desk[][] steps) =>
            Steps(Setup, steps).Aggregate(a => a.GroupBy("Timestep").Count());
        Assert.That(Number(Counts([new(1), new(2)], [new(1)], [new(1)]), a => a.TimeMean("Count")), Is.EqualTo(1.5));
        Assert.That(Counts([new(1)], [], [new(1)]).At(1).Lines(), Is.EqualTo(new[] { "1|0" }));

        var byValue = Steps(Setup, [new(1)], [], [new(1)]).Aggregate(a => a.GroupBy("Timestep", "Waiting").Count());
        Refused<InvalidOperationException>(() => byValue.At(1), "groups come and go");
    }

    [Test]
    public void Rows_out_of_order_name_SortByKey_which_keeps_the_end()
    {
        var data = Changes<int>([(5, new(1, 2)), (0, new(1, 4)), (10, new(1, 4))]);
        Refused<InvalidOperationException>(() => data.At(1), "Id = 1", "time 0 comes after 5", "SortByKey");
        Assert.That(Number(data.SortByKey(), a => a.TimeMean("Waiting")), Is.EqualTo(3));
    }

    [Test]
    public void Every_kind_of_clock_gives_the_same_answers()
    {
        var noon = new DateTime(2024, 2, 28, 12, 0, 0).AddTicks(1);
        Check(time => (byte)time, step: 5);
        Check(time => (long)time + (1L << 60), step: 5L, multiples: 2);
        Check(time => (float)time / 10, step: 0.5, unit: 0.1);
        Check(time => (decimal)time / 10, step: 0.5m, unit: 0.1);
        Check(time => (double?)time - 5, step: 5f);
        Check(time => noon.AddHours(time), TimeSpan.FromHours(5), unit: 3600, multiples: 2);
        Check(
            time => new DateTimeOffset(noon, TimeSpan.FromHours(2)).AddHours(time),
            TimeSpan.FromHours(5),
            3600,
            multiples: 2
        );
        Check(time => DateOnly.MinValue.AddDays((int)time), TimeSpan.FromDays(5), unit: 86_400);
        Check(time => TimeOnly.MinValue.AddMinutes(time), TimeSpan.FromMinutes(5), unit: 60);
        Check(time => TimeSpan.FromMilliseconds(time), TimeSpan.FromMilliseconds(5), unit: 0.001);

        static void Check<TTime, TStep>(Func<double, TTime> at, TStep step, double unit = 1, int multiples = 3)
        {
            var data = Changes(Day.Select(offer => (at(offer.Time), offer.Desk))).Where<int>("Id", id => id == 1);
            var name = typeof(TTime).Name;
            Assert.That(Number(data, a => a.TimeMean("Waiting")), Is.EqualTo(1.6).Within(1e-6), name);
            Assert.That(Number(data, a => a.During(at(4), at(8)).Duration()), Is.EqualTo(4 * unit).Within(1e-6), name);
            Assert.That(data.At(at(6)).Column<int?>("Waiting"), Is.EqualTo(new[] { 1 }), name);
            Assert.That(data.Resample(step).Column<TTime>("Time"), Has.Length.EqualTo(multiples), name);
            Assert.That(data.WhereBetween("Time", at(2), at(6)).RowCount, Is.EqualTo(2), name);
        }
    }

    [Test]
    public void Bad_requests_name_the_cause_and_the_fix()
    {
        var named = Recording.From([(Time: double.NaN, Name: "a")]);
        Refused<InvalidOperationException>(
            () => named.Aggregate(a => a.Duration()),
            "Duration needs a time",
            "WithRoles"
        );
        Refused<InvalidOperationException>(() => named.Aggregate(a => a.During(0, 1).Count()), "During needs a time");
        Refused<InvalidOperationException>(() => named.WithRoles("Item2").At("a"), "numbers, dates or durations");
        Refused<InvalidOperationException>(() => named.WithRoles("Item1").At(1), "NaN", "no point in time");
        Refused<ArgumentException>(() => named.Aggregate(a => a.Mean("Item2")), "needs numbers", "GroupBy");
        Refused<ArgumentException>(() => Desks.Aggregate(a => a.During(3, 3).Count()), "empty", "At");
        Refused<ArgumentException>(() => Desks.Aggregate(a => a.During(4, 3).Count()), "reversed");
        Refused<ArgumentException>(() => Desks.Aggregate(a => a.During(0, double.NaN).Count()), "NaN");
        Refused<ArgumentException>(() => Desks.At(TimeSpan.Zero), "holds double", "Pass a number");
        Refused<ArgumentException>(() => Desks.Aggregate(a => a.TimeMean("Wating")), "nearest is 'Waiting'");
        Refused<ArgumentException>(() => Desks.Aggregate(a => a.Count().Count()), "twice");
        Refused<ArgumentException>(() => Desks.Aggregate(a => a.GroupBy("Id")), "No statistic");
    }

    [Test]
    public void Plain_statistics_have_the_names_types_and_values_of_the_recorders()
    {
        Patient[] patients =
        [
            new(1, Health.Infected, 2.5, Age: 7),
            new(2, Health.Infected, null, Age: 9),
            new(3, Health.Recovered, 1, Age: 4),
        ];
        using var recorder = Recorder
            .For<Patient>()
            .Aggregate(a =>
                a.GroupBy(p => p.State)
                    .Count()
                    .Sum(p => p.Age)
                    .Mean(p => p.Weight)
                    .Sd(p => p.Age)
                    .Min(p => p.Age)
                    .Max(p => p.Weight)
                    .Median(p => p.Age)
                    .Quantile(p => p.Age, 0.25)
            )
            .Build();
        recorder.RecordAll(patients);
        var after = Recording
            .From(patients)
            .Aggregate(a =>
                a.GroupBy("State")
                    .Count()
                    .Sum("Age")
                    .Mean("Weight")
                    .Sd("Age")
                    .Min("Age")
                    .Max("Weight")
                    .Median("Age")
                    .Quantile("Age", 0.25)
            );
        Assert.That(after.Schema.ToString(), Is.EqualTo(recorder.Schema.ToString()));
        Assert.That(after.Lines(), Is.EqualTo(recorder.ToRecording().Lines()));
    }

    [Test]
    public void Durations_are_averaged_in_seconds_and_no_rows_give_one()
    {
        var waits = Recording.From([TimeSpan.FromMinutes(1), TimeSpan.FromMinutes(2)]);
        Assert.That(waits.Aggregate(a => a.Mean("Value").Max("Value")).Lines(), Is.EqualTo(new[] { "90|PT2M" }));
        Assert.That(
            Changes<int>([]).Aggregate(a => a.Count().TimeMean("Busy").Duration()).Lines(),
            Is.EqualTo(new[] { "0|null|0" })
        );
    }

    private static double? Number(Recording data, Func<RecordingAggregateBuilder, RecordingAggregateBuilder> describe)
    {
        var result = data.Aggregate(describe);
        return result.Column<double?>(result.Schema.Columns[0].Name).Single();
    }
}
