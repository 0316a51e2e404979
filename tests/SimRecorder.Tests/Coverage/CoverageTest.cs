namespace SimRecorder.Tests;

/// <summary>Holds a measured rate to what is required of it, and the manual's table to that measurement.</summary>
internal abstract class CoverageTest : ExperimentTest
{
    protected static void AssertAtLeast(double percent, Rate rate, string situation, string counted = "covers") =>
        AssertWithin(percent, 100, rate, situation, counted);

    protected static void AssertAtMost(double percent, Rate rate, string situation, string counted = "covers") =>
        AssertWithin(0, percent, rate, situation, counted);

    /// <param name="least">In percent. The rate may miss it by its own sampling error.</param>
    /// <param name="most">The same.</param>
    /// <param name="rate">What was measured.</param>
    /// <param name="situation">Its cell in the table.</param>
    /// <param name="counted">The next cell.</param>
    protected static void AssertWithin(
        double least,
        double most,
        Rate rate,
        string situation,
        string counted = "covers"
    )
    {
        var row = FormattableString.Invariant($"| {situation} | {counted} | {rate.Trials:N0} | {rate.Percent:F0}% |");
        TestContext.Out.WriteLine(row);
        Assert.That(rate.Percent, Is.InRange(least - rate.MarginAt(least), most + rate.MarginAt(most)), situation);
        Assert.That(File.ReadAllText(Repository.PathOf("docs/intervals.md")), Does.Contain(row));
    }

    /// <summary>A study with a parameter set for each trial and arm.</summary>
    protected static ExperimentBuilder<Arm> Trials(int count, int arms = 1) =>
        Over([
                .. Experiment.Grid(Enumerable.Range(0, count), Enumerable.Range(0, arms), (trial, arm) =>
                    new Arm(trial, arm)
                ),
            ])
            .WithPackedRuns();

    protected static void Write<T>(ExperimentRun<T> run, double value) =>
        Recording.From([value]).WriteTo(run.Table("out"));

    protected static Outcomes OutcomesOf(ExperimentResult result) => result.Outcomes("out", a => a.Mean("Value"));

    internal sealed record Arm(int Trial, int Number);
}
