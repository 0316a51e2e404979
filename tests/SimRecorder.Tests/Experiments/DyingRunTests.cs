using System.Globalization;
using SimRecorder.Tests.Child;

namespace SimRecorder.Tests;

/// <summary>One bad run costs only itself.</summary>
internal sealed class DyingRunTests : ExperimentTest
{
    private List<string> Unfinished =>
        Experiment
            .Open(Study)
            .Runs.Where<RunStatus>("Status", status => status != RunStatus.Finished)
            .Select("Value", "Status")
            .Lines();

    private string BadError =>
        Experiment.Open(Study).Runs.Where<int>("Value", set => set == DyingStudy.BadSet).Column<string>("Error")[0];

    [Test]
    public void A_run_that_exits_is_named_at_once_and_the_runs_before_it_are_kept(
        [Values("exit", "thread")] string ending,
        [Values("loose", "packed")] string storage
    )
    {
        Assert.That(RunChild(ending, storage).ExitCode, Is.Not.Zero);
        Assert.That(Unfinished[0], Is.EqualTo("4|Failed"));
        Assert.That(Unfinished, Has.Count.EqualTo(6));
        Assert.That(BadError, Does.Contain("Environment.Exit"));

        Assert.That(RunChild(ending, storage).Output, Does.Match(@"Run \w+-0 \(Value = 4, .* is now tried alone"));
        Assert.That(Unfinished, Is.EqualTo(new[] { "4|Failed" }));

        Assert.That(RunChild("none", storage).Output, Does.Contain("10 of 10 runs done (9 reused)"));
        Assert.That(Directory.GetFiles(new ExperimentFolder(Study).Underway), Is.Empty);
    }

    [Test]
    [Platform(Exclude = "Win", Reason = "Wine ends only the thread.")]
    public void After_a_stack_overflow_a_resume_does_the_others_first([Values("loose", "packed")] string storage)
    {
        RunChild("overflow", storage);
        Assert.That(BadError, Does.Contain("died while it was under way"));
        RunChild("overflow", storage);
        Assert.That(Unfinished, Is.EqualTo(new[] { "4|Failed" }));
        Assert.That(BadError, Does.Contain("stack overflow"));
    }

    [Test]
    public void An_error_that_follows_a_death_is_shown_in_its_place()
    {
        RunChild("exit", "loose");
        Assert.Throws<ExperimentException>(() =>
            Over(DyingStudy.BadSet).WithVersion("1").Run(Study, _ => throw new FormatException("No."))
        );
        Assert.That(BadError, Does.StartWith("FormatException: No."));
    }

    [TestCase("exit")]
    [TestCase("overflow", ExcludePlatform = "Win")]
    public void A_bad_set_among_parallel_runs_holds_up_no_other_for_long(string ending)
    {
        for (var start = 0; start < 4; start++)
            RunChild(ending, "packed", threads: 2, replicates: 5);
        Assert.That(Unfinished, Has.Count.EqualTo(5).And.All.StartsWith("4|"));
    }

    [Test]
    [Platform(Exclude = "Win")]
    public void A_signal_stores_the_waiting_runs_and_blames_none(
        [Values(Child.Unix.Interrupt, Child.Unix.Terminate, Child.Unix.Hangup)] int signal
    )
    {
        for (var start = 0; start < 2; start++)
            Assert.That(Signal("hang", signal).ExitCode, Is.Not.Zero);

        // The second start has put the run that hangs last.
        Assert.That(Unfinished, Is.EqualTo(new[] { "4|Pending" }));
        Assert.That(BadError, Is.Null);
    }

    [Test]
    [Platform(Exclude = "Win")]
    public void A_program_that_handles_the_signal_goes_on()
    {
        Assert.That(Signal("outlive", Child.Unix.Terminate).ExitCode, Is.Zero);
        Assert.That(Unfinished, Is.Empty);
    }

    [Test]
    public void A_run_that_hangs_is_named_and_cancelling_does_not_wait_for_it()
    {
        using var cancel = new CancellationTokenSource();
        using var release = new ManualResetEventSlim();
        var output = new CancellingWriter("has taken", cancel);
        var study = Over(1, 2, 3, 4).WithParallelism(2).WithPackedRuns().WithProgress(output);
        Assert.Catch<OperationCanceledException>(() => study.Run(Study, Model, cancel.Token));
        Assert.That(
            output.ToString(),
            Does.Match(@"3 of 4 runs done.*; run \w+-0 \(Value = 2, replicate 0, seed \d+\) has taken 0:00:0\d")
        );
        Assert.That(Unfinished, Is.EqualTo(new[] { "2|Pending" }));

        release.Set();
        Assert.That(study.Run(Study, Model).ReusedRuns, Is.EqualTo(3));

        void Model(ExperimentRun<int> run)
        {
            if (run.Parameters == 2)
                release.Wait(TimeSpan.FromMinutes(2));
            Draw(run);
        }
    }

    private (int ExitCode, string Output) RunChild(string ending, string storage, int threads = 1, int replicates = 1)
    {
        using var child = new ChildModel(["dying-study", Study, ending, storage, $"{threads}", $"{replicates}"]);
        return child.WaitForExit();
    }

    private (int ExitCode, string Output) Signal(string ending, int signal)
    {
        File.Delete(Study + ".hanging");

        using var child = new ChildModel(["dying-study", Study, ending, "packed", "1", "1"]);
        Eventually(() => File.Exists(Study + ".hanging"));
        Child.Unix.Send(child.Id, signal);
        return child.WaitForExit();
    }

    private sealed class CancellingWriter(string words, CancellationTokenSource cancel)
        : StringWriter(CultureInfo.InvariantCulture)
    {
        public override void Write(string? value)
        {
            base.Write(value);
            if (value!.Contains(words, StringComparison.Ordinal))
                cancel.Cancel();
        }
    }
}
