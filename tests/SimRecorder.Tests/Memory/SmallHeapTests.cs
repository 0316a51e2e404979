namespace SimRecorder.Tests;

internal sealed class SmallHeapTests : FileTest
{
    [TestCase(2000, 112)]
    [TestCase(10_000, 512, Category = "OutsidePrograms", Explicit = true)]
    public void A_wide_file_of_text_is_copied_shown_and_held_in_memory_and_in_a_frame(int columns, int mebibytes) =>
        Assert.That(
            RunChild("wide-csv", columns, mebibytes),
            Is.EqualTo(new[] { "True", "True", $"r300c{columns - 1}", $"r300c{columns - 1}" })
        );

    [Test]
    [Explicit("Slow, so .ci/run runs it.")]
    [Category("OutsidePrograms")]
    public void The_largest_table_is_saved([Values("txt", "md", "html", "tex", "typ", "xlsx", "docx")] string format)
    {
        Assert.That(RunChild($"a.{format}", 1_000_000, mebibytes: 512), Is.EqualTo(new[] { "1000000" }));
        Assert.That(new FileInfo(PathOf($"a.{format}")), Has.Length.GreaterThan(1_000_000));
    }

    [Test]
    [Explicit("Slow, so .ci/run runs it.")]
    [Category("OutsidePrograms")]
    public void Ten_million_customers_come_and_go([Values("forgotten", "every-row", "populations")] string way) =>
        Assert.That(
            RunChild($"customers:{way}", 10_000_000, mebibytes: 512),
            Is.EqualTo(new[] { "10000000", "30000000", "0.5", "300", "3000", "300" })
        );

    [TestCase(3000, 400)]
    [TestCase(300_000, 512, Category = "OutsidePrograms", Explicit = true)]
    public void Long_text_streams_through_every_file(int length, int mebibytes) =>
        Assert.That(
            RunChild("long-text", length, mebibytes),
            Has.Length.EqualTo(3).And.All.EqualTo($"{270_000_000 / length}")
        );

    [Test]
    public void A_recorder_goes_on_after_it_could_not_get_memory([Values(1, 2)] int seed) =>
        Assert.That(RunChild("full-heap", seed, mebibytes: 32), Is.EqualTo(new[] { "True" }));

    [Test]
    public void A_question_that_needs_too_much_memory_says_what_for()
    {
        var errors = RunChild("questions", 12_000_000, mebibytes: 96);
        string[] culprits = ["Join", "every group", "sorting", "quantile", "a summary of 'X'", "a summary of"];
        Assert.That(errors, Has.Length.EqualTo(culprits.Length));
        foreach (var (error, culprit) in errors.Zip(culprits))
            Assert.That(error, Does.Contain(culprit).And.Contain("fewer"));
    }

    [TestCase(512, "1999990 others", Category = "OutsidePrograms", Explicit = true)]
    [TestCase(128, "needs more memory")]
    public void Two_million_names_are_described(int mebibytes, string expected)
    {
        var rows = Enumerable
            .Range(0, 2_000_000)
            .Select(id => new
            {
                Id = id,
                Name = $"person number {id}",
                X = Math.Sqrt(id),
                Y = Math.Sin(id),
                Z = id % 7,
            });
        Recording.From(rows).WriteToParquet(PathOf("a.parquet"));
        var tool = Programs.Managed(typeof(Cli.Program).Assembly.Location, "describe", "a.parquet");
        Assert.That(Run(tool.WithHeap(mebibytes)), Does.Contain(expected));
    }

    private string[] RunChild(string job, int size, int mebibytes)
    {
        var output = Run(ChildModel.Command("large", job, Folder, $"{size}").WithHeap(mebibytes));
        return output.Split('\n', StringSplitOptions.RemoveEmptyEntries);
    }
}
