namespace SimRecorder.Tests;

internal sealed class LargeStudyTests : ExperimentTest
{
    [TestCase(100_000, 1)]
    [TestCase(100, 1000)]
    public void A_tenth_of_the_most_runs_fit_in_64_MiB(int sets, int replicates) =>
        AssertFits(sets, replicates, mebibytes: 64);

    [Explicit("Slow.")]
    [Category("OutsidePrograms")]
    [TestCase(1_000_000, 1)]
    [TestCase(1000, 1000)]
    [TestCase(1, 1_000_000)]
    public void The_most_runs_fit_in_512_MiB(int sets, int replicates) => AssertFits(sets, replicates, mebibytes: 512);

    [Test]
    public void One_run_more_than_the_most_is_refused()
    {
        Refused<ArgumentException>(() => Experiment.Over(Enumerable.Range(0, 1_000_001)), "1,000,000");
        Refused<InvalidOperationException>(() => Over(1).WithReplicates(1_000_001).Run(Study, Draw), "1,000,000");
    }

    [Test]
    public void The_first_thousand_failures_are_named_and_the_rest_counted([Values(1000, 1001)] int count)
    {
        var plan = RunPlan.For([new("A", typeof(int))], count, set => new([set], [$"{set}"]), new ExperimentSettings());
        var failures = new Failures(plan);
        foreach (var position in plan.Positions.Reverse())
            failures.Add(position, new FormatException($"No {position}"), "No");

        var (message, first) = failures.Report(runsInShare: 2000)!.Value;
        var lines = message.Split('\n');
        Assert.That(first.Message, Is.EqualTo("No 0"));
        Assert.That(lines[0], Does.StartWith($"{count} of 2000 runs failed"));
        Assert.That(lines[1000], Does.StartWith("- A = 999,"));
        Assert.That(lines[^1], Does.StartWith(count == 1000 ? "- A = 999," : "- and 1 more"));
    }

    [Test]
    public void Sets_that_sort_as_equal_take_turns_by_replicate()
    {
        var noon = new DateTimeOffset(2020, 1, 1, 12, 0, 0, TimeSpan.Zero);
        var runs = Over(noon.ToOffset(TimeSpan.FromHours(1)), noon).WithReplicates(2).Run(Study, _ => { }).Runs;
        Assert.That(
            runs.Column<DateTimeOffset>("Value").Select(time => time.Hour),
            Is.EqualTo(new[] { 13, 12, 13, 12 })
        );
        Assert.That(Experiment.Open(Study).Runs.Lines(), Is.EqualTo(runs.Lines()));
        Assert.That(runs.Tail(3).Lines(), Is.EqualTo(runs.Lines()[1..]));
    }

    private void AssertFits(int sets, int replicates, int mebibytes)
    {
        var output = Run(ChildModel.Command("large-study", Study, $"{sets}", $"{replicates}").WithHeap(mebibytes));
        var runs = sets * replicates;
        Assert.That(output, Does.Contain($"4 of {runs} runs have finished. {runs - 4} are pending, and 4 have drawn."));
    }
}
