using System.Text;

namespace SimRecorder.Tests;

/// <summary>Another program's file that is read in chunks, and whose cells are kept.</summary>
internal sealed class LongFileTests : TextFileTest
{
    private const int RowCount = 90_000;

    [Test]
    public void Every_row_comes_back_however_its_text_is_quoted(
        [Values("plain", "5\" nail", "\"two\nlines, \"\"here\"\"\"", "mixed")] string cell,
        [Values] bool isKept
    )
    {
        // Quotes that mean nothing make it unclear where a chunk may end.
        var cells = Enumerable
            .Range(0, RowCount)
            .Select(row =>
                cell != "mixed" ? cell
                : row % 1000 == 0 ? "5\""
                : "\"a\nb\nc\nd\ne\""
            )
            .ToArray();
        var data = Open(Lines("Id,Note,X", row => $"{row},{cells[row]},{row}.5"), new() { UseTemporaryFile = isKept });
        Assert.That(data.Column<long>("Id").SequenceEqual(Enumerable.Range(0, RowCount).Select(row => (long)row)));
        Assert.That(data.Column<double>("X").SequenceEqual(Enumerable.Range(0, RowCount).Select(row => row + 0.5)));
        Assert.That(data.Column<string>("Note").SequenceEqual(cells.Select(Unquoted)));
        Assert.That(data.Tail(2).Column<long>("Id"), Is.EqualTo(new[] { RowCount - 2, RowCount - 1 }));

        static string Unquoted(string text) =>
            text[0] == '"' ? text[1..^1].Replace("\"\"", "\"", StringComparison.Ordinal) : text;
    }

    [Test]
    public void Late_cells_widen_their_columns_and_lines_are_counted(
        [Values("\n", "\r\n", "\r")] string lineEnd,
        [Values(",", "   ")] string separator
    )
    {
        var text = Lines("A,B,C", row => row switch
            {
                60_000 => "# a note",
                70_000 => "0.5,x,NA",
                80_000 => "1,y,2",
                _ => $"{row},{row},{row}",
            });
        var report = CsvRecording.Inspect(
            Save(text.Replace(",", separator, StringComparison.Ordinal).ReplaceLineEndings(lineEnd))
        );
        Assert.That(report.Recording.Schema.ToString(), Is.EqualTo("A: double, B: string, C: long?"));
        Assert.That(report.Recording.RowCount, Is.EqualTo(RowCount - 1));
        Assert.That(report.SkippedLines, Is.EqualTo(new[] { 60_002 }));
        Assert.That(report.TextCauses, Is.EqualTo(new[] { new CsvTextCause("B", 70_002, "x") }));
    }

    [TestCase("1,2", "line 70002 has 2 fields")]
    [TestCase("1,2,\"3", "line 70002 has a quote")]
    public void A_late_fault_is_named_by_its_line(string line, string message) =>
        Refused<InvalidDataException>(
            () => Open(Lines("A,B,C", row => row == 70_000 ? line : $"{row},{row},{row}")),
            message
        );

    [Test]
    public void A_record_longer_than_a_chunk_is_read()
    {
        var data = Open(Lines("A,B", row => $"{row},{(row == 500 ? new string('x', 2 << 20) : "y")}"));
        Assert.That(data.Column<string>("B").Sum(text => text.Length), Is.EqualTo(RowCount - 1 + (2 << 20)));
    }

    [Test]
    public void A_question_does_not_parse_the_text_again([Values("utf-8", "utf-16")] string encoding)
    {
        var text = Lines("A,B,C", row => $"{row},{row},{(row == 45_000 ? "mark" : "none")}");
        File.WriteAllText(PathOf("a.csv"), text, Encoding.GetEncoding(encoding));
        var kept = CsvRecording.Open(PathOf("a.csv"));
        var parsedAgain = CsvRecording.Open(PathOf("a.csv"), new() { UseTemporaryFile = false });

        // An edit in the middle that keeps the length goes unnoticed, and so shows which of them reads the text.
        File.WriteAllText(
            PathOf("a.csv"),
            text.Replace("mark", "edit", StringComparison.Ordinal),
            Encoding.GetEncoding(encoding)
        );
        Assert.That(
            (kept.Column<string>("C")[45_000], parsedAgain.Column<string>("C")[45_000]),
            Is.EqualTo(("mark", "edit"))
        );

        Save("A\n1\n");
        Refused<IOException>(() => kept.Lines(), "has changed");
    }

    private static string Lines(string header, Func<int, string> row) =>
        string.Join('\n', Enumerable.Range(0, RowCount).Select(row).Prepend(header)) + "\n";
}
