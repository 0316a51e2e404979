using SimRecorder.Tests.Child;

namespace SimRecorder.Tests;

internal sealed class PackTests : ExperimentTest
{
    private static ExperimentBuilder<WalkParameters> Packed => Walk.Study.WithPackedRuns();

    private static RecorderBuilder<(int Id, int Level)> Levels =>
        Recorder.For<(int Id, int Level)>().WithKey(x => x.Id).WithTimestep().OnChange();

    private string Identity => File.ReadAllText(new ExperimentFolder(Study).Identity);

    [Test]
    public void Packed_runs_give_the_same_tables_in_a_file_each_and_resume()
    {
        var result = Packed.Run(Study, Walk.Simulate);
        Assert.That(Everything(result), Is.EqualTo(Walked));
        Assert.That(Everything(Experiment.Open(Study)), Is.EqualTo(Walked));
        Assert.That(Files(), Has.Count.EqualTo(2));
        AssertOthersReadTheSame(result);
        Assert.That(result.Table("steps").Tail(25).Lines(), Is.EqualTo(result.Table("steps").Lines()[^25..]));
        Assert.That(Walk.Study.Run(Study, Walk.Simulate).ReusedRuns, Is.EqualTo(Walk.Runs));
    }

    [Test]
    public void Packing_leaves_a_file_for_each_table_and_the_same_rows()
    {
        var result = Walk.Study.Run(Study, Walk.Simulate);
        var (steps, runs) = (result.Table("steps"), result.Runs.Lines());
        var lines = steps.Lines();

        Assert.That(Everything(Experiment.Pack(Study)), Is.EqualTo(Walked));
        Assert.That(Identity, Does.Contain("\"formatVersion\": 3"));
        Assert.That(Directory.GetFiles(Study, "*", SearchOption.AllDirectories), Has.Length.EqualTo(11));
        Assert.That(steps.Lines(), Is.EqualTo(lines));
        Assert.That(Experiment.Open(Study).Runs.Lines(), Is.EqualTo(runs));

        var files = Files();
        Experiment.Pack(Study);
        Assert.That(Files(), Is.EqualTo(files));
    }

    [Test]
    public void Any_mix_of_loose_runs_packs_and_packing_at_once_keeps_each_run_once([Range(1, 24)] int seed)
    {
        var random = new Random(seed);
        var study = Walk.Study.WithReplicates(10);
        study.WithShard(0, 9).Run(Study, Walk.Simulate);
        var workers = Enumerable
            .Range(0, 4)
            .Select(_ =>
            {
                var shards = random.Next(1, 4);
                var setup = study.WithShard(random.Next(shards), shards);
                setup =
                    random.Next(4) == 0 ? setup : setup.WithPackedRuns(TimeSpan.FromMilliseconds(random.Next(1, 8)));
                return (Action)(() => setup.Run(Study, Walk.Simulate));
            });
        Action packer = () => Enumerable.Range(0, 4).ToList().ForEach(_ => Experiment.Pack(Study));
        Action[] all = [.. workers, packer, packer];
        Task.WaitAll(Array.ConvertAll(all, work => Task.Factory.StartNew(work, TaskCreationOptions.LongRunning)));

        var expected = study.Run(PathOf("alone"), Walk.Simulate);
        Assert.That(Everything(study.WithPackedRuns().Run(Study, Walk.Simulate)), Is.EqualTo(Everything(expected)));
        AssertOthersReadTheSame(expected);
    }

    [Test]
    public void A_pack_whose_draft_is_removed_between_two_tables_replaces_nothing()
    {
        Packed.Run(Study, Walk.Simulate);
        var store = new RunStore(new ExperimentFolder(Study));
        store.Settle();
        var part = StoredParts.Of(store, store.Packs.Live.Single());
        var first = part.Tables[0];
        var noRows = first with { Name = "between", Read = _ => RemoveDrafts() };
        var spoiled = part with { Tables = [first, noRows, part.Tables[1]] };
        PackDraft.Of([spoiled]).Single().Offer(store);
        Assert.That(store.Packs.Live.Single().Number, Is.EqualTo(1));
        Assert.That(Everything(Experiment.Open(Study)), Is.EqualTo(Walked));

        RowBatch[] RemoveDrafts()
        {
            // The table that is being written goes on in the folder that a sink would make anew.
            var draft = Directory.GetDirectories(store.Folder.Drafts).Single();
            File.Delete(Path.Combine(draft, Pack.FileName));
            File.Delete(ExperimentFolder.Unpublished(draft, first.Name));
            return [];
        }
    }

    [Test]
    public void A_pack_that_takes_the_number_of_a_deleted_one_counts_for_nothing()
    {
        Packed.WithShard(0, 2).Run(Study, Walk.Simulate);
        Packed.WithShard(1, 2).Run(Study, Walk.Simulate);
        Experiment.Pack(Study);
        var folder = new ExperimentFolder(Study);
        Directory.CreateDirectory(folder.PackEntry(2));
        File.Copy(Path.Combine(folder.PackEntry(3), "pack.json"), Path.Combine(folder.PackEntry(2), "pack.json"));
        File.Copy(folder.Published("steps", 3), ExperimentFolder.Unpublished(folder.PackEntry(2), "steps"));

        Assert.That(Everything(Experiment.Open(Study)), Is.EqualTo(Walked));
        Assert.That(Files(), Has.Count.EqualTo(2));
        Assert.That(folder.PackEntry(2), Does.Not.Exist);
    }

    [Test]
    public void A_finished_run_is_stored_after_its_wait_although_no_other_finishes()
    {
        Over(1, 2)
            .WithParallelism(1)
            .WithPackedRuns(TimeSpan.FromMilliseconds(100))
            .Run(Study, run =>
            {
                if (run.Parameters == 2)
                    Eventually(() => Experiment.Open(Study).ToString() == "1 of 2 runs have finished.");
                Draw(run);
            });
        Assert.That(Files(), Has.Count.EqualTo(2));
    }

    [Test]
    public void Cancelling_stores_the_finished_runs_and_stops_a_recorder_that_has_few_rows()
    {
        using var stop = new CancellationTokenSource();
        Exception? thrown = null;
        Assert.Catch<OperationCanceledException>(() =>
            Over(1, 2).WithParallelism(1).WithPackedRuns().Run(Study, Model, stop.Token)
        );
        Assert.That(thrown?.InnerException, Is.InstanceOf<OperationCanceledException>());
        Assert.That(Experiment.Open(Study).Table("rows").Column<int>("Item1"), Is.EqualTo(new[] { 1 }));

        void Model(ExperimentRun<int> run)
        {
            using var recorder = Recorder.For<ValueTuple<int>>().WriteTo(run.Table("rows")).Build();
            recorder.Record(new(run.Parameters));
            if (run.Parameters == 1)
                return;
            stop.Cancel();
            thrown = Assert.Catch<SinkException>(() => recorder.Record(new(0)));
        }
    }

    [Test]
    public void Runs_of_any_size_and_with_any_of_the_tables_come_back_in_order()
    {
        int[] sizes = [0, 3, 700_000, 1, 90_000, 5, -1];
        void Model(ExperimentRun<int> run)
        {
            if (run.Parameters >= 0)
            {
                Recording
                    .From(Enumerable.Range(0, run.Parameters).Select(i => new { Row = (long)i }))
                    .WriteTo(run.Table("rows"));
            }

            if (run.Parameters % 2 == 0)
                Draw(run);
        }

        Over(sizes).WithShard(0, 2).WithPackedRuns().Run(Study, Model);
        var result = Over(sizes).WithPackedRuns().Run(Study, Model);
        Assert.That(Directory.GetDirectories(new ExperimentFolder(Study).Finished), Has.Length.EqualTo(1));
        AssertRows(result);
        AssertRows(Experiment.Pack(Study));
        Assert.That(Files(), Has.Count.EqualTo(2));

        void AssertRows(ExperimentResult study)
        {
            var expected = sizes
                .Order()
                .SelectMany(size => Enumerable.Range(0, Math.Max(0, size)))
                .Select(row => (long)row);
            Assert.That(study.Table("rows").Column<long>("Row").SequenceEqual(expected), Is.True);
            Assert.That(study.Table("draws").Column<int>("Value"), Is.EqualTo(new[] { 0, 90_000, 700_000 }));
            var counts = study.Outcomes("rows", a => a.Count("N").Max("Row", "Last")).ToRecording();
            Assert.That(
                counts.Select("N", "Last").Lines(),
                Is.EqualTo(new[] { "0|null", "0|null", "1|0", "3|2", "5|4", "90000|89999", "700000|699999" })
            );
        }
    }

    [Test]
    public void Every_type_and_each_runs_times_last_through_packing([Values] bool isPackedAtOnce)
    {
        static void Model(ExperimentRun<int> run)
        {
            var item = new
            {
                Id = 1,
                Price = 1.25m * run.Parameters,
                Day = DayOfWeek.Monday,
                Span = TimeSpan.FromHours(1),
                Key = Guid.Empty,
                Half = (Half)0.5,
                Letter = 'é',
                None = (int?)null,
            };
            Recording.From([item]).WriteTo(run.Table("types", new() { DecimalScale = 2 + (run.Parameters / 3) }));
            using var levels = Levels.WriteTo(run.Table("levels")).Build();
            for (var t = 0; t <= 4 * run.Parameters; t++)
                levels.RecordAll(t, t > 2 ? [(1, 0)] : [(1, t < 1 ? 8 : 0), (2, 3)]);
        }

        static List<string> Answers(ExperimentResult study) =>
            [
                .. Everything(study),
                .. study.Outcomes("levels", a => a.GroupBy("Item1").TimeMean("Item2")).ToRecording().Lines(),
                .. study.Table("levels").Aggregate(a => a.GroupBy("Run").TimeMean("Item2")).Lines(),
            ];

        var expected = Answers(Over(1, 2, 3, 4).Run(PathOf("loose"), Model));
        var setup = isPackedAtOnce ? Over(1, 2, 3, 4).WithPackedRuns() : Over(1, 2, 3, 4);
        setup.WithShard(0, 2).Run(Study, Model);
        Assert.That(Answers(setup.Run(Study, Model)), Is.EqualTo(expected));
        Assert.That(Answers(Experiment.Pack(Study)), Is.EqualTo(expected));
        Assert.That(
            ParquetRecording
                .Open(Path.Combine(Study, "levels"))
                .Aggregate(a => a.GroupBy("Run").TimeMean("Item2"))
                .Lines(),
            Is.EqualTo(expected[^4..])
        );
    }

    [Test]
    public void Runs_with_many_departures_share_a_pack_and_keep_them()
    {
        Over(1, 2, 3)
            .WithReplicates(4)
            .WithPackedRuns()
            .Run(Study, run =>
            {
                using var recorder = Levels.WriteTo(run.Table("levels")).Build();
                for (var t = 0; t < 20_000; t++)
                {
                    recorder.Record(t, (t, 1));
                    recorder.Forget((t, 1));
                }
            });
        Assert.That(Files(), Has.Count.EqualTo(1));
        var times = Experiment.Pack(Study).Outcomes("levels", a => a.Duration("Present")).ToRecording();
        Assert.That(times.Column<double>("Present"), Has.Length.EqualTo(12).And.All.EqualTo(19_999));
    }

    [Test]
    public void A_run_that_fails_fails_alone_and_is_tried_again()
    {
        static void Model(ExperimentRun<int> run, bool isBroken)
        {
            Recording.From([new { Price = decimal.MaxValue / run.Parameters }]).WriteTo(run.Table("prices"));
            if (isBroken && run.Parameters == 3)
                throw new FormatException("No.");
        }

        var setup = Over(1, 2, 3, 4).WithPackedRuns().WithVersion("1");
        var error = Refused<ExperimentException>(() => setup.Run(Study, run => Model(run, true)), "1 of 4", "No.");
        Assert.That(error.Result.Table("prices").Column<int>("Value"), Is.EqualTo(new[] { 1, 2, 4 }));
        var failed = new ExperimentFolder(Study).Failed;
        Assert.That(Directory.GetFiles(failed, "prices.rows", SearchOption.AllDirectories), Has.Length.EqualTo(1));
        setup.Run(Study, run => Model(run, false));
        Assert.That(
            Experiment.Pack(Study).Table("prices").Column<decimal>("Price"),
            Is.EqualTo(Enumerable.Range(1, 4).Select(set => decimal.MaxValue / set))
        );
        Assert.That(Directory.GetDirectories(failed), Is.Empty);
    }

    [Test]
    public void A_table_that_comes_late_takes_its_run_out_of_its_pack([Values] bool isStored)
    {
        ExperimentRun<int>? first = null;
        void UseLate() => Refused<InvalidOperationException>(() => first!.Table("late"), "has ended");
        Over(1, 2, 3)
            .WithParallelism(1)
            .WithPackedRuns()
            .Run(Study, run =>
            {
                first ??= run;
                Draw(run);
                if (!isStored && run.Parameters == 2)
                    UseLate();
            });
        if (isStored)
            UseLate();

        var study = Experiment.Open(Study);
        Assert.That(study.Runs.Select("Status").Lines(), Is.EqualTo(new[] { "Failed", "Finished", "Finished" }));
        Assert.That(study.Table("draws").Column<int>("Value"), Is.EqualTo(new[] { 2, 3 }));
        AssertOthersReadTheSame(study);
    }

    [Test]
    public void A_deleted_file_is_an_error_and_then_has_its_runs_redone_if_all_are_asked_for()
    {
        Packed.Run(Study, Walk.Simulate);
        File.Delete(new ExperimentFolder(Study).Published("steps", 1));
        Refused<InvalidDataException>(() => Experiment.Open(Study).Table("steps"), "pack-000001", "missing");
        Refused<InvalidDataException>(() => Packed.WithReplicates(1).Run(Study, Walk.Simulate), "would not do again");

        var redone = Packed.Run(Study, Walk.Simulate);
        Assert.That((redone.ReusedRuns, Files().Count), Is.EqualTo((0, 2)));
        Assert.That(Everything(redone), Is.EqualTo(Walked));
    }

    [Test]
    public void A_lost_entry_is_an_error_until_the_user_gives_up_its_runs([Values(1, 2)] int lost)
    {
        Packed.WithShard(0, 2).Run(Study, Walk.Simulate);
        Packed.WithShard(1, 2).Run(Study, Walk.Simulate);
        var entry = new ExperimentFolder(Study).PackEntry(lost);
        Directory.Delete(entry, recursive: true);
        Refused<InvalidDataException>(() => Walk.Study.Run(Study, Walk.Simulate), entry, "missing", "done again");
        Assert.That(Files(), Has.Count.EqualTo(4));

        Directory.CreateDirectory(entry);
        File.WriteAllText(Path.Combine(entry, "pack.json"), "{}");
        var redone = Walk.Study.Run(Study, Walk.Simulate);
        Assert.That(redone.ReusedRuns, Is.EqualTo(Walk.Runs / 2));
        Assert.That(Everything(redone), Is.EqualTo(Walked));
        AssertOthersReadTheSame(redone);
    }

    [Test]
    public void Files_that_a_copy_brings_back_are_deleted_unless_the_pack_has_lost_its_own([Values] bool isLost)
    {
        Walk.Study.Run(Study, Walk.Simulate);
        var old = Directory.GetFiles(Path.Combine(Study, "steps")).ToDictionary(path => path, File.ReadAllBytes);
        Experiment.Pack(Study);
        foreach (var (path, bytes) in old)
            File.WriteAllBytes(path, bytes);
        if (isLost)
            File.Delete(new ExperimentFolder(Study).Published("steps", 1));

        Experiment.Open(Study);
        Assert.That(Directory.GetFiles(Path.Combine(Study, "steps")), Has.Length.EqualTo(isLost ? Walk.Runs : 1));
    }

    [Test]
    public void Packing_a_damaged_study_is_refused_and_deletes_nothing()
    {
        Walk.Study.Run(Study, Walk.Simulate);
        var path = Directory.GetFiles(Path.Combine(Study, "steps"))[0];
        var bytes = File.ReadAllBytes(path);
        bytes[20] ^= 1;
        File.WriteAllBytes(path, bytes);
        var files = Files();
        Refused<InvalidDataException>(() => Experiment.Pack(Study), Path.GetFileName(path));
        Assert.That(Files(), Is.EqualTo(files));
    }

    [Test]
    public void A_packed_run_still_has_the_fingerprint_of_its_set()
    {
        Over(new Hidden(1, 1)).WithPackedRuns().Run(Study, Draw);
        Refused<InvalidOperationException>(() => Over(new Hidden(1, 2)).Run(Study, Draw), "different experiment");
    }

    private sealed class Hidden(int shown, int secret)
    {
        public int Shown => shown;

        public override string ToString() => $"{secret}";
    }
}
