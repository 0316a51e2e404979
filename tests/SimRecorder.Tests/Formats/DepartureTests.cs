using static SimRecorder.Tests.Desk;

namespace SimRecorder.Tests;

/// <summary>Departures are data: sinks, other programs and later releases all see them.</summary>
internal sealed class DepartureTests : ExperimentTest
{
    [Test]
    public void A_users_sink_gets_them_in_order_with_the_rows([Values] SinkDelivery delivery)
    {
        var sink = new Diary(delivery);
        Steps(Setup.OnChange().WriteTo(sink), [new(1), new(2, 7)], [new(1, 3)], [new(1, 3), new(2, 7)], []);
        string[] expected =
        [
            "row 0|1|0|false",
            "row 0|2|7|false",
            "row 1|1|3|false",
            "leave 1|2",
            "back 2|2|7|false",
            "leave 3|1",
            "leave 3|2",
        ];
        Assert.That(sink.Entries, Is.EqualTo(expected));
    }

    [Test]
    public void Another_program_finds_who_is_there_by_filling_forward([Values("a.csv", "a.parquet")] string name)
    {
        var random = new Random(1);
        var (alive, steps) = (new List<Desk>(), new List<Desk[]>());
        for (var step = 0; step < 50; step++)
        {
            alive.RemoveAll(_ => random.Next(10) == 0);
            alive.AddRange(Enumerable.Range(8 * step, 8).Select(id => new Desk(id, id % 5)));
            steps.Add([.. alive]);
        }

        Steps(Setup.OnChange().WriteToCsv(PathOf("a.csv")).WriteToParquet(PathOf("a.parquet")), [.. steps]);
        foreach (var step in new[] { 10, 49 })
        {
            var found = Duck.Query(
                $"select Id from '{PathOf(name)}' where Timestep <= {step} "
                    + "group by Id having arg_max(Present, Timestep) order by Id"
            );
            Assert.That(found, Is.EqualTo(steps[step].Select(desk => $"{desk.Id}")));
        }
    }

    // What a kill leaves is the files as they stand while the recorder is open.
    [Test]
    public void They_survive_a_kill_whose_last_step_is_not_drawn([Values] bool onChange, [Values] bool isCsv)
    {
        var name = isCsv ? "a.csv" : "parts";
        var path = Path.Combine(Directory.CreateDirectory(PathOf("live")).FullName, name);
        var setup = (onChange ? Setup.OnChange() : Setup).WithTimestep();
        using var recorder = (isCsv ? setup.WriteToCsv(path) : setup.WriteToParquetFolder(path)).Build();
        for (var step = 0; step < 4; step++)
            recorder.RecordAll(step, Enumerable.Range(0, step == 3 ? 6 : 100 - step).Select(id => new Desk(id, step)));
        recorder.Flush();
        CopyFolder(PathOf("live"), PathOf("killed"));

        var killed = ChildModel.Open(Path.Combine(PathOf("killed"), name));
        var curve = killed.CountOverTime();
        Assert.That((killed.IsComplete, killed.At(2).RowCount), Is.EqualTo((false, 98)));
        Assert.That(curve.ToRecording().Column<double>("Mean_Rows"), Is.EqualTo(new[] { 100, 99, 98 }));
        Assert.That(curve.Notes.Single(), Does.Contain("its last time, 3"));
    }

    [Test]
    public void A_file_that_has_lost_its_metadata_still_has_them([Values("bare.csv", "bare.parquet")] string name)
    {
        var memory = Steps(Setup.OnChange().WriteToCsv(PathOf("a.csv")), [.. Shrinking, [new(3)], [new(3, 1)]]);
        const string Edited = "upper(Mark) as mark, * exclude (Mark, Busy), Busy";
        Duck.Query($"copy (select {Edited} from '{PathOf("a.csv")}') to '{PathOf(name)}'");
        var bare = ChildModel.Open(PathOf(name));
        Assert.That(bare.Lines(), Is.EqualTo(memory.Lines()));
        Refused<InvalidOperationException>(() => Durations(bare.WithRoles("Timestep", "Id")), "AsChanges");
        Assert.That(Durations(bare.WithRoles("Timestep", "Id").AsChanges()), Is.EqualTo("1|4 2|2 3|1"));
    }

    [TestCase("Mark", 2)]
    [TestCase("'B' as Mark", 4)]
    public void Some_columns_of_such_a_file_have_the_rows_of_all(string mark, int rows)
    {
        Steps(Setup.OnChange().WriteToCsv(PathOf("a.csv")), Shrinking);
        Duck.Query($"copy (select * exclude (Mark), {mark} from '{PathOf("a.csv")}') to '{PathOf("bare.parquet")}'");
        var ids = ParquetRecording.Open(PathOf("bare.parquet"), "Id");
        Assert.That((ids.RowCount, ids.Schema.Names()), Is.EqualTo((rows, "Id")));
    }

    [Test]
    public void A_file_whose_marks_were_deleted_is_refused()
    {
        Steps(Setup.OnChange().WriteToCsv(PathOf("a.csv")), Shrinking);
        File.WriteAllLines(
            PathOf("a.csv"),
            File.ReadAllLines(PathOf("a.csv")).Select(line => line[..line.LastIndexOf(',')])
        );
        Refused<InvalidDataException>(() => CsvRecording.Open(PathOf("a.csv")), "'Mark'", "Restore");
    }

    [TestCase("1,true,\n2,false,B")]
    [TestCase("1,true,\n2,true,left")]
    [TestCase("1,false,\n2,false,left")]
    [TestCase("1,true,\n2,true,")]
    public void A_users_columns_of_the_same_names_stay(string rows)
    {
        File.WriteAllText(PathOf("pupils.csv"), $"Id,Present,Mark\n{rows}\n");
        var pupils = CsvRecording.Open(PathOf("pupils.csv"));
        Assert.That((pupils.RowCount, pupils.Schema.Names()), Is.EqualTo((2, "Id Present Mark")));
    }

    [Test]
    public void A_window_in_memory_counts_only_recorded_rows()
    {
        var window = Steps(
            Setup.OnChange().Window(3),
            [.. Enumerable.Range(0, 50).Select(id => new Desk[] { new(id) })]
        );
        Assert.That(window.Column<int>("Id"), Is.EqualTo(new[] { 47, 48, 49 }));
    }

    [Test]
    public void A_file_of_version_1_can_be_appended_to()
    {
        CopyStored("Version1/timelines", Folder);
        var before = CsvRecording.Open(PathOf("changes.csv")).Lines();
        var options = new CsvWriteOptions { IfExists = ExistingFile.Append };
        using (var recorder = Setup.WithTimestep().OnChange().WriteToCsv(PathOf("changes.csv"), options).Build())
        {
            for (var step = 6; step <= 10; step++)
                recorder.RecordAll(step, step < 7 ? [new Desk(2), new Desk(3)] : [new Desk(3)]);
        }

        var after = CsvRecording.Open(PathOf("changes.csv"));
        Assert.That(after.Lines(), Is.EqualTo(before.Concat(["6|2|0|false", "6|3|0|false"])));
        Assert.That(Durations(after), Is.EqualTo("1|4 2|3 3|4"));
    }

    [Test]
    public void A_study_keeps_them_when_it_is_resumed_and_packed(
        [Values("Version1/absence-study", "Version3/study")] string stored
    )
    {
        CopyStored(stored, Study);
        var runs = (int)Experiment.Open(Study).Runs.RowCount;
        Check(Experiment.Open(Study), runs);

        var resumed = RunStudy(replicates: runs + 1);
        Assert.That(resumed.ReusedRuns, Is.EqualTo(runs));
        Check(resumed, runs + 1);
        Check(Experiment.Pack(Study), runs + 1);

        void Check(ExperimentResult result, int count)
        {
            var durations = result.Table("desks").Aggregate(a => a.GroupBy("Replicate", "Id").Duration());
            Assert.That(
                durations.Lines(),
                Is.EqualTo(Enumerable.Range(0, count).SelectMany(run => new[] { $"{run}|1|4", $"{run}|2|2" }))
            );
            Assert.That(result.Table("desks").RowCount, Is.EqualTo(2 * count));
            Assert.That(ParquetRecording.Open(Path.Combine(Study, "desks")).RowCount, Is.EqualTo(2 * count));
        }
    }

    // Desk 2 is missing from 1.5 to 4, desk 3 is forgotten at 2, and the recorder is closed at 10.
    [Test]
    public void Version_2_opens_whole([Values("a.csv", "a.csv.gz", "a.parquet", "parts")] string name)
    {
        CopyStored("Version2/departures", Folder);
        var data = ChildModel.Open(PathOf(name));
        Assert.That(data.Lines(), Is.EqualTo(new[] { "0|1|0|false", "0|2|7|false", "0|3|null|true", "1.5|1|3|false" }));
        Refused<InvalidOperationException>(() => Durations(data), "came back");
        Assert.That(Durations(data.AsPopulations()), Is.EqualTo("1|10 2|7.5 3|2"));
        Assert.That(Durations(data.AsChanges()), Is.EqualTo("1|10 2|10 3|2"));
    }

    private ExperimentResult RunStudy(int replicates) =>
        Over(1)
            .WithReplicates(replicates)
            .WithSeed(7)
            .Run(Study, run =>
            {
                using var desks = Setup.WithTimestep().OnChange().WriteTo(run.Table("desks")).Build();
                foreach (var (step, population) in Shrinking.Index())
                    desks.RecordAll(step, population);
            });

    private sealed class Diary(SinkDelivery delivery) : ISink
    {
        public SinkDelivery Delivery => delivery;

        public List<string> Entries { get; } = [];

        public void Open(Schema schema) { }

        public void Write(RowBatch batch) => Note("row", batch);

        public void Leave(RowBatch departures) => Note("leave", departures);

        public void ComeBack(RowBatch rows) => Note("back", rows);

        public void Flush() { }

        public void Dispose() { }

        private void Note(string call, RowBatch batch) =>
            Entries.AddRange(Recording.FromBatches(batch.Schema, [batch]).Lines().Select(line => $"{call} {line}"));
    }
}
