using System.Diagnostics;
using SimRecorder.Tests.Child;

namespace SimRecorder.Tests;

[Explicit("Needs root, and the programs that .ci/run installs.")]
[Category("OutsidePrograms")]
internal sealed class RealSlurmTests : ExperimentTest
{
    private Process _cluster = null!;

    [SetUp]
    public void StartCluster()
    {
        string[] arguments =
        [
            "-n",
            "bash",
            Repository.PathOf("tests/SimRecorder.Tests/Experiments/cluster.sh"),
            PathOf("cluster"),
        ];
        _cluster = Process.Start(
            new ProcessStartInfo("unshare", arguments) { RedirectStandardInput = true, RedirectStandardOutput = true }
        )!;
        Assert.That(_cluster.StandardOutput.ReadLine(), Is.EqualTo("ready"), () => _cluster.StandardOutput.ReadToEnd());
    }

    [TearDown]
    public void StopCluster()
    {
        _cluster.StandardInput.Close();
        _cluster.WaitForExit();
        _cluster.Dispose();
    }

    [Test]
    public void A_cancelled_task_is_resubmitted_and_the_data_is_that_of_a_local_run()
    {
        var job = Submit("--array=3-12:3", stallingTask: 6);
        Eventually(() => File.Exists(PathOf("stalled")));
        Slurm("scancel", $"{job}_6");
        AwaitJobs();
        Assert.That(Experiment.Open(Study).ToString(), Is.EqualTo("10 of 12 runs have finished."));
        Assert.That(
            Directory.GetFiles(Folder, "slurm-*.out").Select(log => File.ReadLines(log).First()).Distinct(),
            Is.EquivalentTo(new[] { "n1", "n2" })
        );

        job = Submit("--array=6", stallingTask: -1);
        AwaitJobs();
        Assert.That(File.ReadAllText(PathOf($"slurm-{job}_6.out")), Does.Contain("12 of 12 runs done (10 reused)"));
        Assert.That(Everything(Experiment.Open(Study)), Is.EqualTo(Walked));
    }

    [TestCase("loose")]
    [TestCase("packed")]
    public void Tasks_that_start_together_set_a_changed_model_aside_and_bring_it_back(string storage)
    {
        foreach (var (answer, reused) in new[] { (10, 0), (20, 0), (10, 10) })
        {
            var program = $"'{Programs.Host}' '{typeof(Walk).Assembly.Location}' answer study {storage} {answer}";
            var job = Slurm("sbatch", "--parsable", "--array=0-3", $"--wrap={program}").Trim();
            AwaitJobs();
            var lines = Directory.GetFiles(Folder, $"slurm-{job}_*.out").SelectMany(File.ReadLines).ToList();
            Assert.That(lines, Has.Exactly(4).StartsWith($"10 of 10 runs done ({reused} reused), 0 failed, in"));
            Assert.That(lines, Has.Exactly(reused == 0 && answer == 10 ? 0 : 1).StartsWith("The model has changed"));
            var study = Experiment.Open(Study);
            Assert.That(study.Table("answers").Column<int>("Answer"), Has.Length.EqualTo(40).And.All.EqualTo(answer));
            AssertOthersReadTheSame(study);
        }

        var earlier = Experiment.Open(
            Directory
                .GetDirectories(Path.Combine(Study, "_earlier"))
                .Single(place => Directory.Exists(Path.Combine(place, "_manifest")))
        );
        Assert.That(earlier.Table("answers").Column<int>("Answer"), Has.Length.EqualTo(40).And.All.EqualTo(20));
    }

    [Test]
    public void An_uneven_list_of_tasks_does_every_run()
    {
        Submit("--array=1,2,7", stallingTask: -1);
        AwaitJobs();
        Assert.That(Everything(Experiment.Open(Study)), Is.EqualTo(Walked));
    }

    [TestCase("--ntasks=2", "srun", 2, 6)]
    [TestCase("--ntasks=2 --array=0-1", "srun", 4, 3)]
    [TestCase("--ntasks=2", "", 1, 12)]
    public void Each_process_of_a_job_does_an_equal_share(string options, string launcher, int processes, int runs)
    {
        var walk = $"'{Programs.Host}' '{typeof(Walk).Assembly.Location}' walk study";
        Slurm(["sbatch", .. options.Split(' '), $"--wrap={launcher} {walk}"]);
        AwaitJobs();
        var lines = Directory.GetFiles(Folder, "slurm-*.out").SelectMany(File.ReadLines);
        Assert.That(lines, Has.Exactly(processes).StartsWith($"{runs} of {runs} runs done (0 reused), 0 failed, in"));
        Assert.That(Everything(Experiment.Open(Study)), Is.EqualTo(Walked));
    }

    [TestCase("--array=0-3")]
    [TestCase("--array=1,2,7")]
    public void Tasks_pack_a_design_until_it_is_precise_and_give_what_a_local_run_does(string array)
    {
        Slurm("sbatch", array, $"--wrap='{Programs.Host}' '{typeof(Walk).Assembly.Location}' sampled-study study");
        AwaitJobs();
        var logs = Array.ConvertAll(Directory.GetFiles(Folder, "slurm-*.out"), File.ReadAllLines);
        Assert.That(logs, Has.Length.AtLeast(3).And.All.Some.Match(@"^(\d+) of \1 runs done .*, 0 failed, in"));
        Assert.That(logs, Has.Some.Member("complete"));

        var local = SampledStudy.Run(PathOf("local"), TextWriter.Null);
        Assert.That(Everything(Experiment.Open(Study)), Is.EqualTo(Everything(local)));
        AssertOthersReadTheSame(local);
    }

    [Test]
    public void The_sample_script_gives_the_data_of_a_local_run()
    {
        Run(
            Programs.Host!,
            "publish",
            Repository.PathOf("samples/Sweep"),
            "-o",
            PathOf("out/sweep-program"),
            "--disable-build-servers"
        );
        Slurm("sbatch", Repository.PathOf("samples/Sweep/sweep.sbatch"));
        AwaitJobs();
        Run(Programs.Host!, "out/sweep-program/Sweep.dll", Study);
        Assert.That(Everything(Experiment.Open(PathOf("out/sweep"))), Is.EqualTo(Everything(Experiment.Open(Study))));
        Assert.That(PathOf("out/sweep/infected.png"), Does.Exist);
        Assert.That(
            File.ReadAllText(PathOf("out/sweep-sensitivity/indices.html")),
            Is.EqualTo(File.ReadAllText(PathOf("study-sensitivity/indices.html")))
        );
    }

    private string Submit(string array, int stallingTask)
    {
        File.WriteAllText(
            PathOf("job.sh"),
            $"""
            #!/bin/sh
            echo $SLURMD_NODENAME
            exec '{Programs.Host}' '{typeof(Walk).Assembly.Location}' walk study $(test $SLURM_ARRAY_TASK_ID = {stallingTask} && echo stalled)

            """
        );
        return Slurm("sbatch", "--parsable", array, "job.sh").Trim();
    }

    private void AwaitJobs() => Slurm("sh", "-c", "while squeue --noheader | grep -q .; do sleep 0.3; done");

    private string Slurm(params string[] command) =>
        Run(
            "nsenter",
            [$"--net=/proc/{_cluster.Id}/ns/net", "env", $"SLURM_CONF={PathOf("cluster/slurm.conf")}", .. command]
        );
}
