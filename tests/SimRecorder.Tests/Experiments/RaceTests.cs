namespace SimRecorder.Tests;

/// <summary>Several workers in one folder. They share nothing else, so threads stand for processes.</summary>
internal sealed class RaceTests : ExperimentTest
{
    private RunStore Store => new(new ExperimentFolder(Study));

    [Test]
    public void Workers_that_redo_the_same_deleted_files_all_succeed()
    {
        const int workers = 4;
        var study = Over([.. Enumerable.Range(0, 20)]).WithParallelism(1);
        var whole = Everything(study.Run(Study, Draw));
        for (var round = 0; round < 3; round++)
        {
            Directory.Delete(Path.Combine(Study, "draws"), recursive: true);
            using var start = new Barrier(workers);
            Task.WaitAll([.. Enumerable.Range(0, workers).Select(_ => OnOwnThread(start))]);
            Assert.That(Everything(Experiment.Open(Study)), Is.EqualTo(whole));
        }

        Task OnOwnThread(Barrier start) =>
            Task.Factory.StartNew(
                () =>
                {
                    start.SignalAndWait();
                    study.Run(Study, Draw);
                },
                TaskCreationOptions.LongRunning
            );
    }

    [Test]
    public void A_slow_worker_cannot_withdraw_a_run_that_has_been_done_again()
    {
        var run = FinishOneAndDeleteItsFile();
        var stale = Store.ReadFinished(run);
        Over(1, 2)
            .WithVersion("1")
            .WithParallelism(1)
            .Run(Study, other =>
            {
                if (other.Parameters == 2)
                    Assert.Throws<IOException>(() => Store.Withdraw(run, stale));
                Draw(other);
            });
        Assert.That(Experiment.Open(Study).Table("draws").RowCount, Is.EqualTo(2));
    }

    [Test]
    public void A_withdrawn_run_that_was_restored_from_a_copy_is_withdrawn_again()
    {
        var run = FinishOneAndDeleteItsFile();
        var record = Path.Combine(Store.Folder.FinishedRun(run), "run.json");
        var copy = File.ReadAllBytes(record);
        Assert.That(Store.TryReuse(run), Is.Null);
        Directory.CreateDirectory(Store.Folder.FinishedRun(run));
        File.WriteAllBytes(record, copy);
        Assert.That(Over(1).WithVersion("1").Run(Study, Draw).Table("draws").RowCount, Is.EqualTo(1));
    }

    [Test]
    public void A_study_says_so_if_a_run_is_withdrawn_before_it_is_read()
    {
        var run = FinishOneAndDeleteItsFile();
        var opened = Experiment.Open(Study);
        Store.TryReuse(run);
        Refused<IOException>(() => opened.Table("draws"), "Open it again");
    }

    [Test]
    public void A_run_that_another_worker_finished_first_is_done_after_all_if_that_is_not_whole()
    {
        var tries = 0;
        var result = Over(1)
            .WithVersion("1")
            .Run(Study, run =>
            {
                if (tries++ == 0)
                    FinishOneAndDeleteItsFile();
                Draw(run);
            });
        Assert.That((tries, result.IsComplete), Is.EqualTo((2, true)));
    }

    [Test]
    public void A_refused_shard_leaves_the_plan_of_another_that_has_finished_a_run()
    {
        var study = Over(1, 2).WithVersion("1");
        Refused<InvalidOperationException>(() =>
            study
                .WithShard(0, 2)
                .Run(Study, run =>
                {
                    study.WithShard(1, 2).Run(Study, Draw);
                    Recording.From([new { Other = 1 }]).WriteTo(run.Table("draws"));
                })
        );
        Assert.That(Experiment.Open(Study).ToString(), Does.StartWith("1 of 2"));
    }

    [Test]
    public void A_plan_that_was_withdrawn_during_a_run_is_put_back()
    {
        Over(1).Run(Study, _ => Directory.Delete(Store.Folder.Plans, recursive: true));
        Assert.That(Experiment.Open(Study).IsComplete, Is.True);
    }

    private RunId FinishOneAndDeleteItsFile()
    {
        var run = RunId.Parse(Over(1).WithVersion("1").Run(Study, Draw).Runs.Column<string>("Run")[0])!.Value;
        File.Delete(Store.Folder.Published("draws", run));
        return run;
    }
}
