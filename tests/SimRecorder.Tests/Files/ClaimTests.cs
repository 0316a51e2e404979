using SimRecorder.Tests.Child;

namespace SimRecorder.Tests;

internal sealed class ClaimTests : FileTest
{
    [TestCase("run.parquet", "Replace")]
    [TestCase("parts", "Replace")]
    [TestCase("run.csv", "Replace")]
    [TestCase("run.csv.gz", "Append")]
    public void Without_the_locks_of_dotnet_a_rival_is_refused_and_the_first_is_unharmed(string name, string ifExists)
    {
        var path = PathOf(name);
        using var first = Start(["files", "hold", path, ifExists]);
        using var second = Start(["files", "intrude", path, ifExists]);
        Assert.That(second.WaitForExit().Output, Does.Contain("another recorder"), "in another process");
        Assert.That(Rivals.Intrude(path, Enum.Parse<ExistingFile>(ifExists)), Does.Contain("another recorder"));

        File.WriteAllText(PathOf("go"), "");
        Assert.That(first.WaitForExit().Output, Does.Contain("another recorder"), "in the same process");
        var data = ChildModel.Open(path);
        Assert.That((ChildModel.AssertPrefix(data), data.IsComplete), Is.EqualTo((2000, true)));
    }

    [Test]
    public void The_claim_of_a_killed_process_blocks_nothing([Values("run.parquet", "parts", "run.csv")] string name)
    {
        Start(["files", "hold", PathOf(name), "Replace"]).Dispose();
        Assert.That(Directory.GetFiles(Folder, "*.lck", SearchOption.AllDirectories), Has.Length.EqualTo(1));

        Assert.That(Rivals.Intrude(PathOf(name), ExistingFile.Replace), Is.EqualTo("It got in."));
        Assert.That(ChildModel.Open(PathOf(name)).Column<long>("Serial"), Is.EqualTo(new[] { -1 }));
        Assert.That(Directory.GetFiles(Folder, ".*", SearchOption.AllDirectories), Is.Empty);
    }

    [Test]
    public void Of_two_processes_that_race_to_create_a_file_one_keeps_it([Values] bool hasLocks)
    {
        using var first = Start(["files", "race", Folder, "0"], hasLocks);
        using var second = Start(["files", "race", Folder, "1"], hasLocks);
        var wins = Wins(first, 0).Concat(Wins(second, 1)).ToList();

        Assert.That(wins.Select(win => win.Race), Is.Unique);
        Assert.That(wins, Has.Count.AtLeast(Rivals.Races / 2));
        foreach (var (race, winner) in wins)
            Assert.That(CsvRecording.Open(PathOf($"{race}.csv")).Column<long>("Serial"), Is.EqualTo(new[] { winner }));
    }

    [Test]
    public void A_lock_that_changes_hands_never_has_two_holders()
    {
        var (holders, clashes, turns) = (0, 0, 0);
        var threads = Enumerable.Range(0, 4).Select(_ => new Thread(Contend)).ToList();
        threads.ForEach(thread => thread.Start());
        threads.ForEach(thread => thread.Join());
        Assert.That(clashes, Is.Zero);
        Assert.That(turns, Is.Positive);

        void Contend()
        {
            for (var i = 0; i < 2000; i++)
            {
                if (!LockFile.TryTake(PathOf("lock"), out var taken))
                    continue;
                using var held = taken;
                Interlocked.Increment(ref turns);
                if (Interlocked.Increment(ref holders) > 1)
                    Interlocked.Increment(ref clashes);
                Thread.Yield();
                Interlocked.Decrement(ref holders);
            }
        }
    }

    [Test]
    public void The_folder_of_a_live_CSV_file_can_be_copied()
    {
        using var recorder = Person.Setup.WriteToCsv(PathOf("live/run.csv")).Build();
        foreach (var file in Directory.GetFiles(PathOf("live")))
            File.Copy(file, PathOf(Path.GetFileName(file)));
        Assert.That(File.ReadAllText(PathOf("run.csv")), Is.EqualTo("Timestep,Id,Age\n"));
    }

    [Test]
    public void A_file_that_can_have_no_lock_beside_it_is_still_written()
    {
        var path = PathOf(new string('x', 251) + ".csv");
        File.WriteAllText(path, "Timestep,Id,Age\n");
        var options = new CsvWriteOptions { WriteSidecar = false, IfExists = ExistingFile.Append };
        using (var recorder = Person.Setup.WriteToCsv(path, options).Build())
        {
            Refused<IOException>(() => Person.Setup.WriteToCsv(path, options).Build(), "another recorder");
            recorder.Record(1, new Person());
        }

        Assert.That(File.ReadAllText(path), Is.EqualTo("Timestep,Id,Age\n1,0,0\n"));
    }

    private static ChildModel Start(string[] arguments, bool hasLocks = false) =>
        new(ChildModel.Command(arguments).With("DOTNET_SYSTEM_IO_DISABLEFILELOCKING", hasLocks ? "0" : "1"));

    private static IEnumerable<(string Race, int Winner)> Wins(ChildModel model, int self)
    {
        var (exitCode, output) = model.WaitForExit();
        Assert.That(exitCode, Is.Zero);
        return output.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(race => (race, self));
    }
}
