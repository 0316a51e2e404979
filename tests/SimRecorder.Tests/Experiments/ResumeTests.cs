namespace SimRecorder.Tests;

internal sealed class ResumeTests : ExperimentTest
{
    [Test]
    public void More_sets_and_replicates_leave_the_finished_runs_alone()
    {
        Over(1, 2).WithReplicates(2).Run(Study, Draw);
        var (before, output) = (Files(), new StringWriter());
        var result = Over(0, 1, 2).WithReplicates(3).WithProgress(output).Run(Study, Draw);
        Assert.That(result.ReusedRuns, Is.EqualTo(4));
        Assert.That(
            output.ToString(),
            Does.Match(
                @"^4 of 9 runs done \(4 reused\), 0 failed\n9 of 9 runs done \(4 reused\), 0 failed, in 0:00:\d\d\n$"
            )
        );
        Assert.That(Files(), Is.SupersetOf(before));
        Assert.That(
            Everything(result),
            Is.EqualTo(Everything(Over(2, 1, 0).WithReplicates(3).Run(PathOf("fresh"), Draw)))
        );
    }

    [Test]
    public void Run_gives_its_own_runs_and_Open_all_in_the_folder()
    {
        var first = Over(1, 3).Run(Study, Draw);
        Assert.That(Over(2, 3).Run(Study, Draw).Table("draws").Column<int>("Value"), Is.EqualTo(new[] { 2, 3 }));
        Assert.That(Experiment.Open(Study).Table("draws").Column<int>("Value"), Is.EqualTo(new[] { 1, 2, 3 }));
        Assert.That(first.Table("draws").RowCount, Is.EqualTo(2));
    }

    [Test]
    public void The_same_model_with_other_seeds_is_refused_by_name()
    {
        var study = Over(new { Beta = 1 }).WithSeed(1);
        study.Run(Study, Draw);
        var before = Files();
        Refused<InvalidOperationException>(() => study.WithSeed(2).Run(Study, Draw), "its seed is 1, not 2");
        Refused<InvalidOperationException>(
            () => study.WithCommonRandomNumbers().Run(Study, Draw),
            "without common random numbers"
        );
        Assert.That(Files(), Is.EqualTo(before));
    }

    [TestCase("draws", "its table 'draws' did not have 'Extra: bool'")]
    [TestCase("Draws", "was spelled 'draws'")]
    public void Runs_that_disagree_on_a_table_stop_the_experiment_even_if_the_model_catches_it(string name, string why)
    {
        var begun = new List<int>();
        void Model(ExperimentRun<int> run)
        {
            begun.Add(run.Parameters);
            if (run.Parameters == 0)
                Draw(run);
            else
                Assert.Catch(() => Recording.From([new { Draw = 1, Extra = true }]).WriteTo(run.Table(name)));
        }

        Over(0).Run(Study, Model);
        var before = Files();
        Refused<InvalidOperationException>(() => Over(0, 1, 2).WithParallelism(1).Run(Study, Model), why);
        Assert.That(begun, Is.EqualTo(new[] { 0, 0, 1 }));
        Assert.That(Files(), Is.EqualTo(before));
        Assert.That(Experiment.Open(Study).Runs.Column<RunStatus>("Status"), Is.EqualTo(new[] { RunStatus.Finished }));
    }

    [Test]
    public void Only_finished_runs_settle_a_schema()
    {
        Assert.Throws<ExperimentException>(() =>
            Over(1)
                .Run(Study, run =>
                {
                    Recording.From(["wrong"]).WriteTo(run.Table("draws"));
                    throw new FormatException();
                })
        );
        Assert.That(Over(1).Run(Study, Draw).Table("draws").Schema["Draw"].Type, Is.EqualTo(typeof(int)));
    }

    [Test]
    public void Files_whose_manifest_is_gone_are_not_overwritten()
    {
        Over(1).Run(Study, Draw);
        var before = Files();
        Directory.Delete(Path.Combine(Study, "_manifest"), recursive: true);
        Refused<InvalidDataException>(() => Experiment.Open(Study), "holds no experiment");
        Refused<InvalidOperationException>(() => Over(1).WithSeed(9).Run(Study, Draw), "manifest does not know");
        Assert.That(Files(), Is.EqualTo(before));
    }

    [Test]
    public void A_deleted_file_is_an_error_to_read_and_is_made_again([Values(0, 1)] int index)
    {
        var whole = Everything(Over(1, 2).Run(Study, Draw));
        var file = Directory.GetFiles(Path.Combine(Study, "draws"))[index];
        File.WriteAllBytes(file, File.ReadAllBytes(file)[..100]);
        Refused<InvalidDataException>(() => Over(1, 2).Run(Study, Draw), "it has 100 bytes", "delete it");
        File.Delete(file);
        Refused<InvalidDataException>(() => Experiment.Open(Study).Table("draws"), "is missing");
        var result = Over(1, 2).Run(Study, Draw);
        Assert.That(result.ReusedRuns, Is.EqualTo(1));
        Assert.That(Everything(result), Is.EqualTo(whole));
    }

    [Test]
    public void A_crash_while_files_were_being_moved_is_made_good([Values] bool byResuming)
    {
        var run = Over(1).Run(Study, Draw).Runs.Column<string>("Run")[0];
        var before = Files();
        File.Move(
            Path.Combine(Study, "draws", run + ".parquet"),
            Path.Combine(Study, "_manifest", "finished", run, "draws.rows")
        );
        if (byResuming)
            Assert.That(Over(1).Run(Study, Draw).ReusedRuns, Is.EqualTo(1));
        else
            Assert.That(Experiment.Open(Study).Table("draws").Lines(), Has.Count.EqualTo(1));
        Assert.That(Files(), Is.EqualTo(before));
    }

    [TestCase("experiment.json", "\"formatVersion\": 3", "\"formatVersion\": 4", "Update SimRecorder")]
    [TestCase("experiment.json", "\"seed\"", "", "damaged")]
    [TestCase("run.json", "\"draws\"", "\"../draws\"", "damaged")]
    [TestCase("runs.csv", ",0,", ",5,", "damaged or edited")]
    public void A_damaged_manifest_is_named(string name, string text, string replacement, string message)
    {
        Over(1).Run(Study, Draw);
        var path = Directory.GetFiles(Study, name, SearchOption.AllDirectories).Single();
        File.WriteAllText(path, File.ReadAllText(path).Replace(text, replacement, StringComparison.Ordinal));
        Refused<InvalidDataException>(() => Experiment.Open(Study).Table("draws"), name, message);
    }

    [Test]
    public void Finished_runs_without_a_plan_are_not_passed_over()
    {
        Over(1).Run(Study, Draw);
        var plan = Directory.GetDirectories(Path.Combine(Study, "_manifest", "plans")).Single();
        Over(2).Run(Study, Draw);
        Directory.Delete(plan, recursive: true);
        Refused<InvalidDataException>(() => Experiment.Open(Study), "none of its plans");
    }
}
