namespace SimRecorder.Tests;

/// <summary>Logs in which each stage of a run has written a table of its own.</summary>
internal sealed class SeveralTablesTests : TextFileTest
{
    [Test]
    public void A_table_is_never_skipped_as_a_title(
        [Values("Step Temp", "Step Temp Press")] string names,
        [Values(1, 4, 400)] int rows,
        [Values(" ", ",")] string separator
    )
    {
        string Line(string cells) => cells.Replace(" ", separator, StringComparison.Ordinal) + "\n";
        var row = Line(string.Join(' ', names.Split(' ').Select(_ => "1.5")));
        var first = $"Heating\n{Line("Step Temp")}{Line("0 300.0")}{Line("10 310.5")}First stage has finished\n";
        var text = first + Line(names) + string.Concat(Enumerable.Repeat(row, rows));
        Refused<InvalidDataException>(() => Open(text), "several tables", "HeaderLine", "FooterRows");
    }

    [Test]
    public void The_advice_gives_either_table()
    {
        const string log =
            "Heating run\nStep Temp\n0 300.0\n10 310.5\nFirst stage finished after 20 steps\n"
            + "\nStep Temp Press\n20 321.0 1.5\n30 330.5 1.6\n40 341.5 1.7\n";
        Assert.That(
            Open(log, new() { HeaderLine = 2, FooterRows = 5 }).Lines(),
            Is.EqualTo(new[] { "0|300", "10|310.5" })
        );
        Assert.That(Open(log, new() { HeaderLine = 7 }).Column<int>("Step"), Is.EqualTo(new[] { 20, 30, 40 }));
    }
}
