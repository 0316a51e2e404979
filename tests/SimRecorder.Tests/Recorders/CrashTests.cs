namespace SimRecorder.Tests;

internal sealed class CrashTests : FileTest
{
    [Test]
    public void After_a_kill_what_is_read_is_an_exact_prefix([Values("run.csv", "run.csv.gz", "parts")] string name)
    {
        var random = new Random(name.Length);
        foreach (var bytes in new[] { 0, random.Next(1, 300_000), random.Next(300_000, 3_000_000) })
        {
            var path = PathOf($"{bytes}/{name}");
            using (new ChildModel(path, long.MaxValue, "dispose"))
            {
                Eventually(() => SizeOf(path) >= bytes);
                Thread.Sleep(random.Next(20));
            }

            var data = ChildModel.Open(path);
            Assert.That(data.IsComplete, Is.False);
            Assert.That(ChildModel.AssertPrefix(data), Is.AtLeast(bytes / 100_000));
        }
    }

    [Test]
    public void A_killed_Parquet_file_never_appears_and_does_not_block_the_next_run()
    {
        var path = PathOf("run.parquet");
        using (new ChildModel(path, long.MaxValue, "dispose"))
            Refused<IOException>(() => Person.Setup.WriteToParquet(path).Build(), "another recorder");
        Assert.That(path, Does.Not.Exist);
        Person.Setup.WriteToParquet(path).Build().Dispose();
        Assert.That(Directory.GetFiles(Folder), Is.EqualTo(new[] { path }));
    }

    [Test]
    public void Rows_reach_the_file_when_the_model_goes_quiet([Values("run.csv", "run.csv.gz")] string name)
    {
        using var model = new ChildModel(PathOf(name), 3, "sleep");
        Eventually(() => ChildModel.AssertPrefix(CsvRecording.Open(PathOf(name))) == 3);
        Refused<IOException>(() => Person.Setup.WriteToCsv(PathOf(name)).Build(), "no other program has open");
    }

    [TestCase("run.csv", "return")]
    [TestCase("run.csv.gz", "exit")]
    [TestCase("run.parquet", "return")]
    [TestCase("parts", "return")]
    [TestCase("run.csv", "throw")]
    [TestCase("run.csv", "exit-in-getter")]
    public void A_program_that_forgets_Dispose_leaves_every_row(string name, string ending)
    {
        using var model = new ChildModel(PathOf(name), 25_000, ending);
        Assert.That(model.WaitForExit().ExitCode == 0, Is.EqualTo(ending != "throw"));
        var data = ChildModel.Open(PathOf(name));
        Assert.That(
            (ChildModel.AssertPrefix(data), data.IsComplete),
            Is.EqualTo((25_000, ending is "return" or "exit"))
        );
    }

    [Test]
    public void A_thread_that_is_still_recording_does_not_spoil_the_exit()
    {
        using var model = new ChildModel(PathOf("run.csv"), 10, "keep-recording");
        Assert.That(model.WaitForExit().ExitCode, Is.Zero);
        Assert.That(ChildModel.AssertPrefix(CsvRecording.Open(PathOf("run.csv"))), Is.AtLeast(10));
    }

    [Test]
    [Explicit("Needs a Unix shell.")]
    [Category("OutsidePrograms")]
    public void A_full_disk_gives_a_clear_error_and_leaves_the_earlier_rows(
        [Values("run.csv", "run.csv.gz")] string name
    )
    {
        // The runtime's own double mapping of code would pass the limit too.
        var plain = ChildModel.Command(PathOf(name), "5000000", "dispose");
        string[] limited =
        [
            "-c",
            "trap '' XFSZ; ulimit -f 1001; exec \"$@\"",
            "sh",
            plain.FileName,
            .. plain.ArgumentList,
        ];
        using var model = new ChildModel(Programs.Piped("sh", limited).With("DOTNET_EnableWriteXorExecute", "0"));
        var (exitCode, output) = model.WaitForExit();
        Assert.That(exitCode, Is.EqualTo(3));
        Assert.That(output, Does.Contain(name).And.Contain("If the disk is full"));
        var data = CsvRecording.Open(PathOf(name));
        Assert.That(data.IsComplete, Is.False);
        Assert.That(ChildModel.AssertPrefix(data), Is.AtLeast(1000));
        if (name == "run.csv")
            Assert.That(File.ReadAllText(PathOf(name)), Does.EndWith(",false\n"));
    }

    private static long SizeOf(string path) =>
        Directory.Exists(path)
            ? new DirectoryInfo(path).GetFiles("part-*").Sum(file => file.Length)
            : new FileInfo(path).Length;
}
