using SimRecorder.Tests.Child;

namespace SimRecorder.Tests;

internal sealed class TruthfulStorageTests : ExperimentTest
{
    [Test]
    public void A_pack_that_merging_puts_under_a_voided_number_counts()
    {
        var study = Walk.Study.WithPackedRuns();
        study.WithShard(0, 4).Run(Study, Walk.Simulate);
        study.WithShard(1, 4).Run(Study, Walk.Simulate);
        Experiment.Pack(Study);
        study.WithShard(1, 4).Run(PathOf("other"), Walk.Simulate);
        study.Run(PathOf("other"), Walk.Simulate);
        CopyFolder(PathOf("other"), Study);

        Assert.That(Everything(Experiment.Open(Study)), Is.EqualTo(Walked));
        AssertOthersReadTheSame(Experiment.Open(Study));
        Assert.That(study.Run(Study, Walk.Simulate).ReusedRuns, Is.EqualTo(Walk.Runs));
    }

    [Test]
    public void A_file_of_a_voided_pack_is_deleted_only_if_live_packs_hold_its_runs([Values] bool areHeld)
    {
        var study = Walk.Study.WithPackedRuns();
        study.WithShard(0, 4).Run(Study, Walk.Simulate);
        study.WithShard(1, 4).Run(Study, Walk.Simulate);
        Experiment.Pack(Study);
        study.WithShard(areHeld ? 1 : 2, 4).Run(PathOf("other"), Walk.Simulate);
        var stray = new ExperimentFolder(Study).Published("steps", 1);
        File.Copy(new ExperimentFolder(PathOf("other")).Published("steps", 1), stray);

        if (areHeld)
            Experiment.Open(Study);
        else
            Refused<InvalidDataException>(() => Experiment.Open(Study), "pack-000001", "entry");
        Assert.That(File.Exists(stray), Is.Not.EqualTo(areHeld));
    }

    [Test]
    public void A_folder_that_is_deleted_meanwhile_stops_the_sweep([Values] bool isPacked)
    {
        var output = new StringWriter();
        var study = Over([.. Enumerable.Range(0, 20)]).WithParallelism(1).WithProgress(output);
        Refused<IOException>(() => (isPacked ? study.WithPackedRuns() : study).Run(Study, run =>
                {
                    Draw(run);
                    if (run.Parameters == 10)
                        Directory.Delete(Study, recursive: true);
                }), "has been deleted");
        Assert.That(output.ToString(), Does.Contain("\n0 of 20 runs done (0 reused), 0 failed, stopped"));
    }

    [Test]
    public void A_run_whose_file_is_gone_is_not_done([Values] bool isPacked)
    {
        var output = new StringWriter();
        var study = Over(1, 2, 3).WithParallelism(1).WithProgress(output);
        study = isPacked ? study.WithPackedRuns(TimeSpan.FromTicks(1)) : study;
        var result = study.Run(Study, run =>
        {
            if (run.Parameters == 3)
                Directory.Delete(Path.Combine(Study, "draws"), recursive: true);
            Draw(run);
        });
        Assert.That(output.ToString(), Does.Contain("\n1 of 3 runs done").And.Contain("2 finished runs went"));
        foreach (var seen in new[] { result, Experiment.Open(Study) })
        {
            Assert.That((seen.IsComplete, seen.ToString()), Is.EqualTo((false, "1 of 3 runs have finished.")));
            Assert.That(seen.Runs.Select("Status").Lines(), Is.EqualTo(new[] { "Pending", "Pending", "Finished" }));
            Assert.That(seen.Runs.Column<string>("Error")[0], Does.Contain("'draws' is gone"));
        }
    }

    [Test]
    public void Attempts_that_last_the_same_are_told_apart()
    {
        var run = RunId.Parse(Over(1).Run(Study, Draw).Runs.Column<string>("Run")[0])!.Value;
        var store = new RunStore(new ExperimentFolder(Study));
        var first = store.ReadFinished(run);
        File.Delete(store.Folder.Published("draws", run));
        Over(1).Run(Study, Draw);

        var sameDuration = first with { Duration = store.ReadFinished(run).Duration };
        Assert.That(store.ReadFinished(run).Attempt, Is.Not.EqualTo(first.Attempt));
        Assert.Throws<IOException>(() => store.Withdraw(run, sameDuration));
        Assert.That(Experiment.Open(Study).IsComplete, Is.True);
    }
}
