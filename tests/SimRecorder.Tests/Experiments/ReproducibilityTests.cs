using System.Collections.Concurrent;
using SimRecorder.Tests.Child;

namespace SimRecorder.Tests;

internal sealed class ReproducibilityTests : ExperimentTest
{
    [Test]
    public void Two_threads_give_what_one_does()
    {
        using var bothBusy = new CountdownEvent(2);
        var begun = 0;
        var result = Walk
            .Study.WithParallelism(2)
            .Run(Study, run =>
            {
                if (Interlocked.Increment(ref begun) <= 2)
                    bothBusy.Signal();
                if (bothBusy.Wait(TimeSpan.FromSeconds(30)))
                    Walk.Simulate(run);
            });
        Assert.That(Everything(result), Is.EqualTo(Walked).And.Count.EqualTo(Walk.Runs + 2 + (6 * 23 * 11)));
    }

    [Test]
    public void Three_shards_at_once_give_the_same_and_each_does_a_third()
    {
        var done = new ConcurrentBag<string>();
        Action<ExperimentRun<WalkParameters>> model = run =>
        {
            done.Add(run.Id);
            Walk.Simulate(run);
        };
        var shares = new string[3];
        Parallel.For(0, 3, shard =>
        {
            var progress = new StringWriter();
            Walk.Study.WithShard(shard, 3).WithProgress(progress).Run(Study, model);
            shares[shard] = progress.ToString();
        });
        Assert.That(shares, Has.All.Contain("4 of 4 runs done (0 reused)"));
        Assert.That(done.Distinct().Count(), Is.EqualTo(Walk.Runs));
        Assert.That(Everything(Experiment.Open(Study)), Is.EqualTo(Walked));
    }

    [Test]
    public void Processes_that_race_for_the_same_runs_leave_each_once()
    {
        var withoutLocks = ChildModel
            .Command("walk", Study)
            .With("DOTNET_SYSTEM_IO_DISABLEFILELOCKING", "1")
            .With("LC_ALL", "de_DE.UTF-8")
            .With("TZ", "Asia/Tokyo");
        using ChildModel first = new(withoutLocks),
            second = new(withoutLocks),
            third = new(withoutLocks);
        Assert.That(new[] { first, second, third }.Select(model => model.WaitForExit().ExitCode), Is.All.Zero);
        Assert.That(Everything(Experiment.Open(Study)), Is.EqualTo(Walked));
        Assert.That(Files(), Has.Count.EqualTo(2 * Walk.Runs));
    }

    [Test]
    public void A_killed_process_shows_only_whole_runs_and_resumes_to_the_same()
    {
        using (new ChildModel(["walk", Study, PathOf("stalled")]))
            Eventually(() => File.Exists(PathOf("stalled")));
        var broken = Experiment.Open(Study);
        Assert.That(
            (broken.IsComplete, broken.Table("starts").IsComplete, broken.Table("starts").RowCount, Files().Count),
            Is.EqualTo((false, false, 3, 2))
        );
        Assert.That(
            broken.Runs.Column<RunStatus>("Status").Count(status => status == RunStatus.Pending),
            Is.EqualTo(Walk.Runs - 1)
        );

        var resumed = Walk.Study.WithVersion("1").Run(Study, Walk.Simulate);
        Assert.That(resumed.ReusedRuns, Is.EqualTo(1));
        Assert.That(Everything(resumed), Is.EqualTo(Walked));
        Assert.That(Directory.GetFileSystemEntries(Path.Combine(Study, "_manifest", "drafts")), Is.Empty);
    }

    [Test]
    public void DuckDB_reads_a_table_with_one_glob()
    {
        var steps = Walk.Study.Run(Study, Walk.Simulate).Table("steps");
        Assert.That(steps.Schema.Names(), Is.EqualTo("Run Replicate Seed Drift Walkers Timestep Id Position"));
        Assert.That(
            Duck.Query($"from '{Study}/steps/*.parquet' order by Drift, Walkers, Replicate, Timestep, Id"),
            Is.EqualTo(steps.Lines())
        );
        Assert.That(
            Duck.Query($"select count(*), count(distinct Seed) from '{Study}/_manifest/plans/*/runs.csv'"),
            Is.EqualTo(new[] { "12|12" })
        );
    }

    // The values come from the recipe in the manual, computed in Python.
    [Test]
    public void Ids_and_seeds_are_fixed_for_good()
    {
        var study = Over((0.1, 1000)).WithReplicates(2).WithSeed(42);
        Assert.That(
            study.Run(Study, Draw).Runs.Select("Run", "Seed").Lines()[1],
            Is.EqualTo("632ea948fd8d045b-1|6100607345483589806")
        );
        Assert.That(
            study.WithCommonRandomNumbers().Run(PathOf("common"), Draw).Runs.Column<long>("Seed")[1],
            Is.EqualTo(-4195309264480052795)
        );
    }

    [Test]
    public void A_run_does_not_depend_on_its_position_or_its_company()
    {
        var alone = Over(10).WithReplicates(2).Run(Study, Draw).Table("draws").Lines();
        var among = Over(30, 10, 9).WithReplicates(2).Run(PathOf("other"), Draw).Table("draws");
        Assert.That(among.Column<int>("Value"), Is.EqualTo(new[] { 9, 9, 10, 10, 30, 30 }));
        Assert.That(among.Lines()[2..4], Is.EqualTo(alone));
    }

    [Test]
    public void Common_random_numbers_give_one_seed_per_replicate()
    {
        var runs = Over(1, 2, 3).WithReplicates(2).WithCommonRandomNumbers().Run(Study, Draw).Table("draws");
        Assert.That(runs.Select("Replicate", "Seed", "Draw").Lines().Distinct().Count(), Is.EqualTo(2));
        Assert.That(
            runs.Column<int>("Draw"),
            Is.EqualTo(runs.Column<long>("Seed").Select(seed => new SeededRandom(seed).Next(1000)))
                .And.Not.All.EqualTo(runs.Column<int>("Draw")[0])
        );
    }
}
