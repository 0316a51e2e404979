using SimRecorder.Tests.Child;

namespace SimRecorder.Tests;

[Platform(Exclude = "Win")]
internal sealed class SignalTests : FileTest
{
    [TestCase(Unix.Interrupt, 2)]
    [TestCase(Unix.Terminate, 2)]
    [TestCase(Unix.Hangup, 1)]
    [TestCase(Unix.Interrupt, 30, Category = "OutsidePrograms", Explicit = true)]
    [TestCase(Unix.Terminate, 30, Category = "OutsidePrograms", Explicit = true)]
    public void A_signal_ends_the_program_and_every_file_has_every_accepted_row(int signal, int trials)
    {
        var random = new Random(signal);
        for (var trial = 0; trial < trials; trial++)
        {
            var folder = PathOf($"{trial}");
            using var model = new ChildModel(["rerun", folder, $"{long.MaxValue}", "dispose"]);
            Thread.Sleep(random.Next(150));

            // A shell, or timeout, may pass it on once more.
            for (var again = trial % 2; again >= 0; again--)
                Unix.Send(model.Id, signal);
            Assert.That(model.WaitForExit().ExitCode, Is.EqualTo(128 + signal));
            foreach (var data in Rerun.Outputs.Select(name => ChildModel.Open(Path.Combine(folder, name))))
            {
                // The signal may come between a row and its count.
                Assert.That(ChildModel.AssertPrefix(data) - Rerun.Accepted(folder), Is.InRange(0, 1));
                Assert.That(data.IsComplete, Is.False);
            }
        }
    }

    [Test]
    public void A_program_that_handles_the_signal_goes_on_to_complete_files(
        [Values("handler-first", "handler-last")] string ending
    )
    {
        var folder = PathOf("out");
        using (var earlier = Rerun.Build(folder))
            earlier.Record(Entry.Number(7));
        using var model = new ChildModel(["rerun", folder, "30000", ending]);
        for (var signals = 0; signals < 2; signals++)
        {
            model.AwaitLine("waiting");
            Unix.Send(model.Id, Unix.Terminate);
        }

        Assert.That(model.WaitForExit().ExitCode, Is.Zero);
        foreach (var data in Rerun.Outputs.Select(name => ChildModel.Open(Path.Combine(folder, name))))
            Assert.That((ChildModel.AssertPrefix(data), data.IsComplete), Is.EqualTo((30_000, true)));
        Assert.That(
            Duck.Query($"select count(distinct Serial) from '{folder}/run.parquet'").Single(),
            Is.EqualTo("30000")
        );
        Assert.That(Directory.GetFileSystemEntries(folder, "*earlier*", SearchOption.AllDirectories), Is.Empty);
    }
}
