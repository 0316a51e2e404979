using System.Globalization;
using System.Text.RegularExpressions;
using SimRecorder.Tables;

namespace SimRecorder.Tests;

/// <summary>
/// Has the real programs set wide and long tables, and finds every cell within the margins of some page.
/// </summary>
[Explicit("Needs the programs that .ci/run installs.")]
[Category("OutsidePrograms")]
internal sealed partial class PageTests : PdfTest
{
    private const int Rows = 130;

    private static readonly Recording Patients = Recording.From(
        Enumerable
            .Range(0, Rows)
            .Select(i => new
            {
                Site = i < 75 ? "Northern" : "Southern",
                Id = $"P{i:000}",
                Arm = new[] { "Placebo", "Low dose", "High dose", "Combination" }[i % 4],
                Age = 50 + (20 * Math.Sin(i)),
                Cholesterol = 1200 + (i * i % 977),
                Sex = i % 3 == 0 ? "Female" : "Male",
            })
    );

    private static readonly TableOneBuilder FourArms = Patients
        .TableOne("Age", "Cholesterol", "Sex")
        .GroupBy("Arm")
        .Label("Cholesterol", "Serum cholesterol (mg/dL)")
        .WithGroupSizes()
        .WithPValues()
        .WithTestNames();

    private static IEnumerable<Table> Wide =>
        [
            FourArms.Build().WithHeader("Baseline").WithLabel("tab:baseline"),
            FourArms.WithOptions(new() { Landscape = true }).Build(),
            Patients
                .Head(40)
                .SummaryTable("Cholesterol", Stat.Sum)
                .Rows("Site")
                .Columns("Id")
                .Build()
                .WithHeader("Forty columns"),
            Patients.OverviewTable().Build(),
            Recording
                .From([new { Text = string.Join(' ', Enumerable.Repeat("several words", 20)), Size = 1.5 }])
                .Style()
                .Width("Size", 60)
                .WithOptions(new() { FontSize = 12 })
                .Build(),
        ];

    private static Table Grouped =>
        Patients.Style().RowGroups("Site").Stub("Id").Hide("Arm").AlignDecimals().SourceNote("The end").Build();

    private static Table Listing => Patients.ListingTable("Cholesterol").Rows("Site", "Id").Build();

    [GeneratedRegex(
        """<page width="(?<page>[\d.]+)"|"""
            + """<word xMin="(?<left>[-\d.]+)" yMin="[^"]+" xMax="(?<right>[-\d.]+)"[^>]+>(?<text>[^<]*)"""
    )]
    private static partial Regex PageOrWord { get; }

    [TestCase("", "")]
    [TestCase("12pt", "")]
    [TestCase("11pt,a4paper", @"\usepackage[margin=25mm]{geometry}")]
    [TestCase("twocolumn", "")]
    public void LaTeX_has_no_overfull_line(string classOptions, string preamble)
    {
        var log = Latex(
            [.. Wide, Listing],
            classOptions: classOptions,
            preamble: preamble,
            before: @"See~\ref{tab:baseline}."
        );
        Assert.That(log, Does.Not.Contain("Overfull").And.Not.Contain("too large"));
        AssertHasEveryWord([.. Wide, Listing], margin: 60);
        Assert.That(PdfText(), Does.Contain("See 1.").And.Contain("Table 2: Forty columns"));
    }

    [TestCase("typ", 70)]
    [TestCase("docx", 71)]
    [TestCase("xlsx", 40)]
    public void A_wide_table_stays_within_the_margins(string format, double margin)
    {
        Print(format, Wide, before: "See @tab:baseline.");
        AssertHasEveryWord(Wide, margin);
        if (format != "xlsx")
        {
            Assert.That(
                PdfText().Replace('\u00A0', ' '),
                Does.Contain(format == "typ" ? "See Table 1." : "Table 1. Baseline")
            );
        }
    }

    [Test]
    public void A_long_table_has_every_row_once_and_its_header_and_keys_on_each_page(
        [Values("tex", "typ", "docx", "xlsx")] string format,
        [Values] bool isListing
    )
    {
        var log = Print(format, [isListing ? Listing : Grouped]);
        Assert.That(log, Does.Not.Contain("Overfull"));
        var text = PdfText();
        Assert.That(
            Regex.Matches(text, @"P\d{3}").Select(id => id.Value),
            Is.EquivalentTo(Patients.Column<string>("Id"))
        );

        var pages = text.Split('\f', StringSplitOptions.RemoveEmptyEntries);
        Assert.That(pages, Has.Length.AtLeast(3).And.All.Contain("Cholesterol"));
        if (format == "xlsx")
            return;
        foreach (var page in pages)
        {
            var first = Regex.Matches(page, @"P(\d{3})").Min(id => int.Parse(id.Groups[1].Value, null));
            Assert.That(page, Does.Contain(first < 75 ? "Northern" : "Southern"));
        }
    }

    [Test]
    public void The_last_page_has_the_header_wherever_the_notes_fall()
    {
        Table WithNotes(int rows) =>
            Patients.Head(rows).SimpleTable("Id").Build() with
            {
                Footnotes = [.. Enumerable.Range(0, 6).Select(i => (Content)$"This is note {i} of six.")],
            };
        Assert.That(Latex(Enumerable.Range(36, 10).Select(WithNotes)), Does.Not.Contain("Overfull"));
        Assert.That(PdfText().Split('\f', StringSplitOptions.RemoveEmptyEntries), Is.All.StartWith("Id"));
        Assert.That(Regex.Count(PdfText(), "This is note 5 of six"), Is.EqualTo(10));
    }

    [Test]
    public void A_row_that_is_taller_than_a_page_loses_no_word([Values("tex", "typ", "docx")] string format)
    {
        var words = Enumerable.Range(0, 1500).Select(i => $"w{i:0000}").ToList();
        var log = Print(
            format,
            [Recording.From([new { Id = 1, Text = string.Join(' ', words) }]).SimpleTable().Build()]
        );
        Assert.That(log, Does.Not.Contain("Overfull"));
        Assert.That(Regex.Matches(PdfText(), @"w\d{4}").Select(word => word.Value), Is.EqualTo(words));
    }

    [Test]
    public void A_model_fits_one_of_two_columns_and_a_wide_table_compiles_on_a_slide()
    {
        var model = Patients.LogisticRegression("Sex", "Age", "Arm").Build();
        Assert.That(Latex([model], classOptions: "twocolumn"), Does.Not.Contain("Overfull"));

        FourArms.Build().Save(PathOf("wide.tex"));
        Latex(
            [],
            classOptions: "xcolor=table",
            before: @"\begin{frame}\input{wide}\end{frame}",
            documentClass: "beamer"
        );
        Assert.That(PdfText(), Does.Contain("Placebo"));
    }

    [Test]
    public void Any_character_compiles_and_what_cannot_be_printed_is_marked(
        [Values("pdflatex", "xelatex")] string program
    )
    {
        var all = Enumerable
            .Range(0xA0, 0x2BFF - 0xA0)
            .Concat(Enumerable.Range(0x1D400, 0x400))
            .Concat([0x65E5, 0xFE0F, 0xFFFD, 0x1F600]);
        var lines = all.Select(char.ConvertFromUtf32).Chunk(8).Select(letters => string.Join(' ', letters));
        var log = Latex(
            [Examples.Everywhere("✓ ⩽ xᵢ β̂ ℝ Ж"), Recording.From(lines).SimpleTable().Build()],
            program,
            before: @"\listoftables"
        );
        Assert.That(
            PdfText(),
            Does.Contain("[U+0416]")
                .And.Contain("[U+1F600]")
                .And.Not.Contain("U+2713")
                .And.Not.Contain("U+2A7D")
                .And.Not.Contain("U+1D62")
        );
        Assert.That(log, Does.Not.Contain("Missing character"));
    }

    private static double Number(Group group) => double.Parse(group.Value, CultureInfo.InvariantCulture);

    private string Print(string format, IEnumerable<Table> tables, string before = "")
    {
        if (format == "tex")
            return Latex(tables);
        if (format == "typ")
            Typst(tables, before);
        else
            LibreOffice(tables, format);
        return "";
    }

    private void AssertHasEveryWord(IEnumerable<Table> tables, double margin)
    {
        var pageWidth = 0.0;
        List<string> outside = [];
        foreach (Match each in PageOrWord.Matches(Run("pdftotext", "-bbox", "a.pdf", "-")))
        {
            if (each.Groups["page"].Success)
                pageWidth = Number(each.Groups["page"]);
            else if (Number(each.Groups["left"]) < margin || Number(each.Groups["right"]) > pageWidth - margin)
                outside.Add(each.Groups["text"].Value);
        }

        Assert.That(outside, Is.Empty);

        // No number is lost, or cut in two.
        static IEnumerable<string> Numbers(string text) =>
            Regex.Matches(text, @"\d+(\.\d+)?").Select(number => number.Value);
        var shown = tables.SelectMany(table => table.Lines()).SelectMany(Numbers);
        Assert.That(shown.Except(Numbers(PdfText())), Is.Empty);
    }
}
