using SimRecorder.Tests.Child;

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

    private string[] RunChild(string job, int size, int mebibytes)
    {
        var output = Run(ChildModel.Command("large", job, Folder, $"{size}").WithHeap(mebibytes));
        return output.Split('\n', StringSplitOptions.RemoveEmptyEntries);
    }
}
