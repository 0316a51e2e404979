using SimRecorder.Tests.Child;

namespace SimRecorder.Tests;

/// <summary>What a run that dies leaves of the one before it.</summary>
internal sealed class RerunTests : FileTest
{
    private const int Earlier = 1000;

    private static readonly string[] Kept =
    [
        "run.earlier.csv",
        "run.earlier.csv.gz",
        "run.earlier.parquet",
        "parts/_earlier",
    ];

    private string Out => PathOf("out");

    [SetUp]
    public void RunOnce() => RunInOrder(Earlier);

    [Test]
    public void A_run_that_closes_in_order_leaves_only_its_own_output([Values(0, 5)] int rows)
    {
        File.WriteAllText(Path.Combine(Out, "run.csv.tmp"), "the user's own");
        var before = Listing();
        RunInOrder(rows);
        AssertHave(Rerun.Outputs, rows, isComplete: true);
        Assert.That(Listing(), Is.EqualTo(before));
    }

    [TestCase("throw")]
    [TestCase("kill")]
    [TestCase("signal", ExcludePlatform = "Win")]
    public void A_run_that_dies_without_rows_replaces_nothing(string ending)
    {
        Die(rows: 0, ending);
        AssertHave(Rerun.Outputs, Earlier, isComplete: true);
        Assert.That(Listing(), Has.None.Contains("earlier"));
    }

    [TestCase("throw")]
    [TestCase("signal", ExcludePlatform = "Win")]
    public void One_with_rows_leaves_the_earlier_output_beside_its_own_and_says_where(string ending)
    {
        var messages = Die(rows: 20, ending);
        AssertHave(Rerun.Outputs, 20, isComplete: false);
        AssertHave(Kept, Earlier, isComplete: true);
        foreach (var name in Kept)
            Assert.That(messages, Does.Contain(Path.GetFullPath(Path.Combine(Out, name))));
        Assert.That(
            File.ReadAllText(Path.Combine(Out, "run.earlier.csv-metadata.json")),
            Does.Contain("\"run.earlier.csv\"")
        );

        Die(rows: 30, ending);
        RunInOrder(rows: 40);
        AssertHave(Rerun.Outputs, 40, isComplete: true);
        AssertHave(Kept, Earlier, isComplete: true);
        AssertHave(Kept.Select(name => name.Replace("earlier", "earlier-2")), 20, isComplete: false);
        Assert.That(Listing(), Has.None.Contains("earlier-3"));
    }

    [Test]
    public void A_kill_after_some_rows_keeps_the_earlier_output()
    {
        using (new ChildModel(["rerun", Out, "20", "sleep"]))
        {
            // Each of these is the last of its output to move.
            string[] moved = [Kept[0], Kept[1], Kept[3] + "/part-000000.simrecorder.parquet"];
            Eventually(() => Array.TrueForAll(moved, name => File.Exists(Path.Combine(Out, name))));
        }

        AssertHave([Kept[0], Kept[1], "run.parquet", Kept[3]], Earlier, isComplete: true);
    }

    [Test]
    public void An_exception_that_is_caught_before_the_first_row_keeps_it_too()
    {
        Refused<FormatException>(() =>
        {
            using var recorder = Rerun.Build(Out);
            throw new FormatException();
        });
        AssertHave(Kept, Earlier, isComplete: true);
    }

    [Test]
    public void A_file_that_is_being_read_is_replaced([Values("run.csv", "run.parquet")] string name)
    {
        using var reader = SharedFile.OpenRead(Path.Combine(Out, name));
        using var later = new Timer(
            _ => reader.Dispose(),
            null,
            OperatingSystem.IsWindows() ? Timeout.Infinite : 200,
            Timeout.Infinite
        );
        RunInOrder(rows: 5);
        AssertHave(Rerun.Outputs, 5, isComplete: true);
    }

    private string[] Listing() => [.. Directory.GetFiles(Out, "*", SearchOption.AllDirectories).Order()];

    private void RunInOrder(int rows)
    {
        using var recorder = Rerun.Build(Out);
        recorder.RecordAll(Enumerable.Range(0, rows).Select(serial => Entry.Number(serial)));
    }

    private string Die(int rows, string ending)
    {
        using var model = new ChildModel(["rerun", Out, $"{rows}", ending == "throw" ? ending : "sleep"]);
        if (ending != "throw")
            model.AwaitLine("waiting");
        if (ending == "kill")
            return "";
        if (ending == "signal")
            Unix.Send(model.Id, Unix.Interrupt);
        Assert.That(model.WaitForExit().ExitCode, Is.Not.Zero);
        return model.Messages;
    }

    private void AssertHave(IEnumerable<string> names, int rows, bool isComplete)
    {
        foreach (var name in names)
        {
            var data = ChildModel.Open(Path.Combine(Out, name));
            Assert.That((ChildModel.AssertPrefix(data), data.IsComplete), Is.EqualTo((rows, isComplete)), name);
        }
    }
}
