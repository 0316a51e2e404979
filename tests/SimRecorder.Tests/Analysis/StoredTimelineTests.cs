using CsCheck;
using static SimRecorder.Tests.Desk;

namespace SimRecorder.Tests;

/// <summary>The end of a run, its kind of rows and its absences last wherever the rows go.</summary>
internal sealed class StoredTimelineTests : FileTest
{
    private static readonly CsvWriteOptions Append = new() { IfExists = ExistingFile.Append };

    [Test]
    public void Every_file_keeps_them(
        [Values("a.csv", "a.csv.gz", "a.parquet", "parts")] string name,
        [Values] bool onChange
    )
    {
        var memory = Steps((onChange ? Setup.OnChange() : Setup).WriteTo(SinkFor(PathOf(name))), Shrinking);
        Assert.That(Durations(ChildModel.Open(PathOf(name))), Is.EqualTo("1|4 2|2"));

        memory.Where<int>("Id", id => id == 2).WriteTo(SinkFor(PathOf("key " + name)));
        Assert.That(Durations(ChildModel.Open(PathOf("key " + name))), Is.EqualTo("2|2"));
        memory.Where(row => !row.Get<bool>("Busy")).WriteTo(SinkFor(PathOf("value " + name)));
        Refused<InvalidOperationException>(() => Durations(ChildModel.Open(PathOf("value " + name))), "'Busy'");
    }

    [Test]
    public void Dates_and_durations_keep_their_end_through_files_and_frames()
    {
        Check(time => TimeSpan.FromSeconds(time));
        Check(time => new DateTimeOffset(2024, 1, 1, 0, 0, 0, TimeSpan.FromHours(2)).AddSeconds(time).AddTicks(3));
        Check(time => TimeOnly.MinValue.Add(TimeSpan.FromSeconds(time)));
        Check(time => (decimal)time);

        void Check<TTime>(Func<double, TTime> at)
        {
            var offers = Day.Select(offer => (at(offer.Time), offer.Desk));
            var memory = Changes(offers, setup =>
                setup.WriteToCsv(PathOf("a.csv")).WriteToParquet(PathOf("a.parquet"))
            );
            Recording[] copies =
            [
                CsvRecording.Open(PathOf("a.csv")),
                ParquetRecording.Open(PathOf("a.parquet")),
                memory.ToDataFrame().ToRecording(),
            ];
            Assert.That(copies.Select(Durations), Is.All.EqualTo("1|10 2|9"), typeof(TTime).Name);
        }
    }

    [Test]
    public void A_frame_whose_times_were_edited_ends_at_its_greatest()
    {
        var frame = Changes(Day).ToDataFrame();
        frame["Time"].Divide(2.0, inPlace: true);
        Assert.That(Durations(frame.ToRecording()), Is.EqualTo("1|3 2|2.5"));
    }

    [Test]
    public void An_absent_enum_key_is_found_as_text()
    {
        var setup = Recorder
            .For<Patient>()
            .WithTimestep()
            .Aggregate(a => a.GroupBy(p => p.State, p => p.Age).Count())
            .OnChange();
        using (var recorder = setup.WriteToParquet(PathOf("a.parquet")).Build())
        {
            foreach (var (step, age) in new[] { 1, 2, 2, 2 }.Index())
                recorder.RecordAll(step, [new Patient(1, Health.Infected, Age: age)]);
        }

        var infected = ParquetRecording.Open(PathOf("a.parquet")).Where<string>("State", state => state == "Infected");
        Assert.That(infected.Aggregate(a => a.GroupBy("Age").Duration()).Lines(), Is.EqualTo(new[] { "1|1", "2|2" }));
    }

    [Test]
    public void An_append_carries_the_run_on_without_those_who_have_gone([Values] bool onChange)
    {
        var setup = (onChange ? Setup.OnChange() : Setup).WithTimestep().WriteToCsv(PathOf("a.csv"), Append);
        Record(setup, from: 0, to: 3, [new(1), new(2)]);
        Record(setup, from: 4, to: 9, [new(1)]);
        Record(setup, from: 1, to: 0, []);
        Assert.That(Durations(CsvRecording.Open(PathOf("a.csv"))), Is.EqualTo("1|9 2|4"));
    }

    [Test]
    public void An_appended_row_is_not_ended_by_what_the_first_recorder_noted()
    {
        var setup = Setup.WithTimestep().OnChange().WriteToCsv(PathOf("a.csv"), Append);
        using (var first = setup.Build())
        {
            first.Record(0, new Desk(1));
            first.Record(0, new Desk(2));
            first.Record(3, new Desk(1));
            Array.ForEach([new Desk(1), new Desk(2)], first.Forget);
        }

        using (var second = setup.Build())
            Array.ForEach([4, 9], step => second.Record(step, new Desk(1)));
        var data = CsvRecording.Open(PathOf("a.csv"));
        Assert.That((Durations(data), Durations(data.Resample(1))), Is.EqualTo(("1|9 2|4", "1|9 2|4")));

        setup = Setup.WithTimestep().OnChange().WriteToCsv(PathOf("b.csv"), Append);
        Record(setup, from: 5, to: 9, [new(1)]);
        Record(setup, from: 0, to: 9, [new(2)]);
        Assert.That(Durations(CsvRecording.Open(PathOf("b.csv"))), Is.EqualTo("1|4 2|9"));
    }

    [Test]
    public void The_greatest_timestep_leaves_a_file_that_opens([Values("a.csv", "a.parquet")] string name)
    {
        using (var recorder = Setup.WithTimestep().WriteTo(SinkFor(PathOf(name))).Build())
            Array.ForEach([long.MinValue, 0, long.MaxValue], step => recorder.Record(step, new Desk(1)));
        Assert.That(ChildModel.Open(PathOf(name)).RowCount, Is.EqualTo(3));
    }

    [Test]
    public void A_key_that_Parquet_rounds_is_still_found_absent()
    {
        var born = new DateTime(2024, 1, 1).AddTicks(3);
        using (
            var recorder = Recorder
                .For<Box<DateTime>>()
                .WithKey(box => box.Value)
                .WithTimestep()
                .OnChange()
                .WriteToParquet(PathOf("a.parquet"))
                .Build()
        )
        {
            Array.ForEach([0, 1, 9], step =>
                recorder.RecordAll(step, step == 0 ? [new Box<DateTime>(born)] : Array.Empty<Box<DateTime>>())
            );
        }

        Assert.That(
            ParquetRecording.Open(PathOf("a.parquet")).Aggregate(a => a.Duration()).Lines(),
            Is.EqualTo(new[] { "1" })
        );
    }

    [Test]
    public void Times_in_any_order_make_the_same_set() => ForAll(Gen.Long[-9, 30].Array[0, 25], 500, times =>
        {
            long[] places = [.. Enumerable.Range(0, 6).Select(step => 5L * step), .. times];
            var set = RecordedTimes.Of(places);
            Assert.That(set.Places(), Is.EqualTo(places.Distinct().Order()));
            Assert.That(
                places.Select(set.After),
                Is.EqualTo(places.Select(place => places.Where(other => other > place).Append(long.MaxValue).Min()))
            );
        });

    [Test]
    public void Appended_rows_of_another_kind_or_a_run_of_another_length_are_refused([Values] bool isOtherKind)
    {
        var setup = Setup.WithTimestep().WriteToCsv(PathOf("a.csv"), Append);
        Record(setup.OnChange(), from: 0, to: 3, [new(1)]);
        Record(isOtherKind ? setup : setup.OnChange(), from: isOtherKind ? 4 : 0, to: 9, [new(2)]);
        Refused<InvalidOperationException>(() => Durations(CsvRecording.Open(PathOf("a.csv"))), "different");
    }

    [Test]
    public void An_open_file_ends_at_its_greatest_time_and_says_who_has_left([Values("a.csv", "parts")] string name)
    {
        using var recorder = Setup.WithTimestep().OnChange().WriteTo(SinkFor(PathOf(name))).Build();
        recorder.RecordAll(0, [new Desk(1), new Desk(2)]);
        recorder.RecordAll(1, [new Desk(1, 5), new Desk(2)]);
        recorder.Flush();
        Assert.That(Durations(ChildModel.Open(PathOf(name))), Is.EqualTo("1|1 2|1"));

        recorder.RecordAll(2, [new Desk(1, 5)]);
        recorder.RecordAll(3, [new Desk(1, 6)]);
        recorder.Flush();
        Assert.That(Durations(ChildModel.Open(PathOf(name))), Is.EqualTo("1|3 2|2"));
    }

    [Test]
    public void Reading_only_some_columns_of_a_file_cannot_merge_its_series()
    {
        Changes(Day).WriteToParquet(PathOf("a.parquet"));
        Refused<InvalidOperationException>(
            () => ParquetRecording.Open(PathOf("a.parquet"), "Time", "Busy").At(1),
            "'Id'"
        );
        Assert.That(ParquetRecording.Open(PathOf("a.parquet"), "Busy").RowCount, Is.EqualTo(4));
    }

    [Test]
    public void Stored_timelines_are_read_as_they_were_written([Values("changes.csv", "changes.parquet")] string name)
    {
        CopyStored("Version1/timelines", Folder);
        Assert.That(Durations(ChildModel.Open(PathOf(name))), Is.EqualTo("1|4 2|2"));
        Assert.That(Durations(ChildModel.Open(PathOf(name.Replace("changes", "populations")))), Is.EqualTo("1|4 2|2"));
    }

    private static void Record(RecorderBuilder<Desk> setup, int from, int to, Desk[] population)
    {
        using var recorder = setup.Build();
        for (var step = from; step <= to; step++)
            recorder.RecordAll(step, population);
    }

    private static ISink SinkFor(string path) =>
        Path.GetExtension(path) switch
        {
            ".parquet" => new ParquetSink(path),
            "" => new ParquetFolderSink(path),
            _ => new CsvSink(path),
        };
}
