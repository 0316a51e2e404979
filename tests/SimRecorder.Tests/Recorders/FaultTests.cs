using SimRecorder.Tests.Child;

namespace SimRecorder.Tests;

/// <summary>Programs that end inside a recording call.</summary>
internal sealed class FaultTests : FileTest
{
    [TestCase("getter", "one", "main")]
    [TestCase("getter", "array", "other")]
    [TestCase("filter", "list", "main")]
    [TestCase("duplicate", "array", "main")]
    [TestCase("enumerator", "sequence", "other")]
    public void An_unhandled_exception_leaves_the_rows_before_it_in_every_sink(
        string culprit,
        string call,
        string thread
    )
    {
        using var model = new ChildModel(["files", "fault", Folder, culprit, call, thread]);
        Assert.That(model.WaitForExit().ExitCode, Is.Not.Zero);
        AssertEverySinkHasTheRows();
    }

    [Test]
    public void A_getter_that_exits_leaves_the_rows_before_it_marked_incomplete()
    {
        using var model = new ChildModel(["files", "fault", Folder, "exit", "one", "main"]);
        Assert.That(model.WaitForExit().ExitCode, Is.EqualTo(7));
        AssertEverySinkHasTheRows();
    }

    [Test]
    public void An_aggregate_that_fails_leaves_the_earlier_calls([Values("getter", "clock")] string culprit)
    {
        using var model = new ChildModel(["files", "aggregate", Folder, culprit]);
        Assert.That(model.WaitForExit().ExitCode, Is.Not.Zero);
        Assert.That(Duck.Query($"select Share from '{PathOf("run.parquet")}'"), Is.EqualTo(new[] { "4", "5", "8" }));
    }

    private void AssertEverySinkHasTheRows()
    {
        foreach (var name in new[] { "run.parquet", "run.csv", "parts" })
        {
            var data = ChildModel.Open(PathOf(name));
            Assert.That((ChildModel.AssertPrefix(data), data.IsComplete), Is.EqualTo((Fault.Rows, false)), name);
        }

        Assert.That(File.ReadAllText(PathOf("batched.txt")), Is.EqualTo($"{Fault.Rows}"));
        Assert.That(Directory.GetFiles(Folder, ".*", SearchOption.AllDirectories), Is.Empty);
    }
}
