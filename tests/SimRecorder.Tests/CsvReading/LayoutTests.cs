using System.Text;

namespace SimRecorder.Tests;

internal sealed class LayoutTests : TextFileTest
{
    private static IEnumerable<TestCaseData> Ambiguous()
    {
        const string settings = "model,lake\nseed,42\n\nstep,fish\n1,100\n2,104\n3,109\n";
        yield return Case(
            settings,
            "HeaderLine in CsvReadOptions: to 4",
            new() { HeaderLine = 4 },
            "step: long, fish: long = 1|100 2|104 3|109"
        );
        yield return Case(
            settings,
            "or to 1",
            new() { HeaderLine = 1 },
            "model: string, lake: string = seed|42 step|fish 1|100 2|104 3|109"
        );
        yield return Case(
            "lo,hi\n-16,16\nt,x\n0,1\n1,2\n2,3\n",
            "HeaderLine",
            new() { HeaderLine = 3 },
            "t: long, x: long = 0|1 1|2 2|3"
        );
        yield return Case(
            "1,sheep,4.5\n2,wolf,7.25\n3,sheep,3.75\n",
            "HeaderLine",
            new() { HeaderLine = 0 },
            "Column1: long, Column2: string, Column3: double = 1|sheep|4.5 2|wolf|7.25 3|sheep|3.75"
        );
        yield return Case(
            "Ann,30,170\nBob,41,182\n",
            "HeaderLine",
            new() { HeaderLine = 0 },
            "Column1: string, Column2: long, Column3: long = Ann|30|170 Bob|41|182"
        );
        yield return Case(
            "Ann,1985\nBob,1990\n",
            "HeaderLine",
            new() { HeaderLine = 1 },
            "Ann: string, 1985: long = Bob|1990"
        );
        yield return Case(
            "Run 7\n0,1.5\n1,2.5\n",
            "SkipLines = 1",
            new() { HeaderLine = 0, SkipLines = 1 },
            "Column1: long, Column2: double = 0|1.5 1|2.5"
        );
        yield return Case(
            "Output of run A\n0  1.5\n1  2.5\n",
            "SkipLines = 1",
            new() { HeaderLine = 0, SkipLines = 1 },
            "Column1: long, Column2: double = 0|1.5 1|2.5"
        );
        yield return Case(
            "Lot no. and size\n1  15\n2  25\n",
            "Separator to ','",
            new() { Separator = ',' },
            "Lot no. and size: string = 1  15 2  25"
        );

        const string words = "prey,grass\nhead,bales\n1,2\n3,4\n";
        yield return Case(
            words,
            "HasUnitsRow",
            new() { HasUnitsRow = true },
            "prey (head): long, grass (bales): long = 1|2 3|4"
        );
        yield return Case(
            words,
            "HeaderRows to 2",
            new() { HeaderRows = 2 },
            "prey_head: long, grass_bales: long = 1|2 3|4"
        );
        yield return Case(words, "HeaderLine to 2", new() { HeaderLine = 2 }, "head: long, bales: long = 1|2 3|4");
        yield return Case(
            words,
            "HeaderRows to 1",
            new() { HeaderRows = 1 },
            "prey: string, grass: string = head|bales 1|2 3|4"
        );

        const string commentedOut = "t,x\n0,1\n#1,2\n2,3\n";
        yield return Case(
            commentedOut,
            "CommentPrefixes",
            new() { CommentPrefixes = ["#"] },
            "t: long, x: long = 0|1 2|3"
        );
        yield return Case(
            commentedOut,
            "or to []",
            new() { CommentPrefixes = [] },
            "t: string, x: long = 0|1 #1|2 2|3"
        );
        yield return Case(
            "t,x\n0,1\n// a note\n2,3\n",
            "CommentPrefixes",
            new() { CommentPrefixes = ["//"] },
            "t: long, x: long = 0|1 2|3"
        );
        yield return Case(
            "a,b\nr1,1,2\nr2,3,4\n",
            "HasRowNames",
            new() { HasRowNames = true },
            "Column1: string, a: long, b: long = r1|1|2 r2|3|4"
        );
        yield return Case(
            "t x y\n0 1 2\n1  3\n2 4 5\n",
            "Separator",
            new() { Separator = ' ' },
            "t: long, x: long?, y: long = 0|1|2 1|null|3 2|4|5"
        );
        yield return Case(
            "t  x\n0  1\n1  2\nDone in 3 s\n",
            "FooterRows",
            new() { FooterRows = 1 },
            "t: long, x: long = 0|1 1|2"
        );

        yield return Case(
            "t x\n0 1\n1 2\n2 3\n3 4\nAll done\n",
            "FooterRows",
            new() { FooterRows = 1 },
            "t: long, x: long = 0|1 1|2 2|3 3|4"
        );
        yield return Case(
            "  a b\n1 5 6\n2 7 8\n",
            "HasRowNames",
            new() { HasRowNames = true },
            "Column1: long, a: long, b: long = 1|5|6 2|7|8"
        );
        yield return Case(
            "t,x\n-,-\n0,1\n1,2\n",
            "HasUnitsRow",
            new() { HasUnitsRow = true },
            "t: long, x: long = 0|1 1|2"
        );

        yield return Case(
            "C,0.13,1.27,2.61\nH,1.42,0.31,0.77\nO,2.12,1.98,0.35\n",
            "HeaderLine",
            new() { HeaderLine = 0 },
            "Column1: string, Column2: double, Column3: double, Column4: double = "
                + "C|0.13|1.27|2.61 H|1.42|0.31|0.77 O|2.12|1.98|0.35"
        );

        static TestCaseData Case(string text, string advice, CsvReadOptions options, string table) =>
            new(text, advice, options, table);
    }

    [TestCaseSource(typeof(TextFile), nameof(TextFile.All))]
    public void A_file_is_the_table_that_it_looks_like(TextFile file)
    {
        var expected = $"{file.Columns} = {file.Rows}";
        Assert.That(Table(CsvRecording.Open(Save(file.Text, file.Name))), Is.EqualTo(expected));

        File.WriteAllText(PathOf(file.Name), file.Text.ReplaceLineEndings("\r\n"), Encoding.Unicode);
        Assert.That(Table(CsvRecording.Open(PathOf(file.Name))), Is.EqualTo(expected), "from Windows");
    }

    [TestCaseSource(typeof(TextFile), nameof(TextFile.All))]
    public void What_was_inferred_can_be_given_as_options(TextFile file)
    {
        var report = CsvRecording.Inspect(Save(file.Text, file.Name));
        var options = new CsvReadOptions { Separator = report.Separator, HeaderLine = (int)report.HeaderLine };
        Assert.That(Table(CsvRecording.Open(PathOf(file.Name), options)), Is.EqualTo($"{file.Columns} = {file.Rows}"));
    }

    [TestCaseSource(nameof(Ambiguous))]
    public void An_ambiguous_file_is_refused_with_advice_that_works(
        string text,
        string advice,
        CsvReadOptions options,
        string table
    )
    {
        Refused<InvalidDataException>(() => Open(text), "a.csv", advice);
        Assert.That(Table(Open(text, options)), Is.EqualTo(table));
    }

    [Test]
    public void The_first_name_is_still_found_with_its_mark()
    {
        var data = Open("# t,x\n1,5\n3,6\n");
        Assert.That(data.Column<long>("# t"), Is.EqualTo(new[] { 1, 3 }));
        Assert.That(data.Aggregate(a => a.Mean("# t")).Column<double>("Mean_# t"), Is.EqualTo(new[] { 2.0 }));
        Assert.That(Open("#t,x\n1,5\n", new() { TextColumns = ["#t"] }).Column<string>("t"), Is.EqualTo(new[] { "1" }));
    }

    [Test]
    public void BehaviorSpace_runs_side_by_side_are_refused() =>
        Refused<InvalidDataException>(
            () =>
                Open(
                    "BehaviorSpace results (NetLogo 6.4.0),Spreadsheet version 2.0\n[run number],1,2\ngrowth,0.2,0.3\n"
                ),
            "table output"
        );

    [Test]
    public void The_report_says_what_was_inferred()
    {
        File.WriteAllText(
            PathOf("a.csv"),
            "Étang\n# run 1\nt;x;y\n(s);(m);()\n0;1,5;2\n# restart\n1;2,5;oops\n2;3;4\n3;4;5\n",
            Encoding.Unicode
        );
        var report = CsvRecording.Inspect(PathOf("a.csv"));
        Assert.That(
            report.ToString().Split('\n'),
            Is.EqualTo(
                new[]
                {
                    "Encoding: utf-16",
                    "Separator: ';'",
                    "Decimal mark: ','",
                    "Header lines: 3, 4",
                    "Skipped lines: 1, 2, 6",
                    "Columns: t: long, x: double, y: string",
                    "Text in y: 'oops' on line 7",
                }
            )
        );
        Assert.That(report.TextCauses, Is.EqualTo(new[] { new CsvTextCause("y", 7, "oops") }));
        Refused<InvalidCastException>(() => report.Recording.Column<double>("y"), "'oops' on line 7");
        Refused<ArgumentException>(() => report.Recording.Aggregate(a => a.Mean("y")), "'oops' on line 7");
    }

    [Test]
    public void The_report_of_a_file_of_ours_says_that_nothing_was()
    {
        Recording.From([1.5]).WriteTo(new CsvSink(PathOf("a.csv")));
        var report = CsvRecording.Inspect(PathOf("a.csv"));
        Assert.That((report.UsedSidecar, report.HeaderLine, report.Encoding.WebName), Is.EqualTo((true, 1, "utf-8")));
    }

    [Test]
    public void A_mutated_file_is_read_or_refused_and_no_line_goes_unreported()
    {
        string[] pieces =
        [
            "\n",
            "\r",
            ",",
            ";",
            "\t",
            " ",
            "  ",
            "\"",
            "#",
            "@",
            "(",
            ")",
            "-",
            "1",
            ".",
            "a",
            "\0",
            "é",
            "",
        ];
        var random = new Random(1);
        var read = 0;
        foreach (var file in TextFile.All.SelectMany(file => Enumerable.Repeat(file, 40)))
        {
            var text = file.Text;
            for (var edits = random.Next(1, 5); edits > 0; edits--)
            {
                var at = random.Next(text.Length + 1);
                var end = Math.Min(text.Length, at + (random.Next(3) == 0 ? random.Next(12) : 0));
                text = text[..at] + pieces[random.Next(pieces.Length)] + text[end..];
            }

            read += IsRead(text, file.Name) ? 1 : 0;
        }

        Assert.That(read, Is.GreaterThan(500));
    }

    private bool IsRead(string text, string name)
    {
        CsvReport report;
        try
        {
            report = CsvRecording.Inspect(Save(text, name));
        }
        catch (InvalidDataException error)
        {
            Assert.That(error.Message, Does.Contain(name));
            return false;
        }

        // With quotes, a row may have several lines, or only empty fields.
        var rows = report.Recording.Lines().Count;
        var lines = text.Split('\n', '\r').Count(line => line.Trim(' ', '\t', report.Separator).Length > 0);
        if (!text.Contains('"') && report.Encoding.WebName == "utf-8")
            Assert.That(rows + report.HeaderLines.Count + report.SkippedLineCount, Is.EqualTo(lines), text);
        return true;
    }
}
