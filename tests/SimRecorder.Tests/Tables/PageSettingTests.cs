using System.Globalization;
using DocumentFormat.OpenXml.Packaging;
using DocumentFormat.OpenXml.Validation;
using SimRecorder.Tables;
using W = DocumentFormat.OpenXml.Wordprocessing;

namespace SimRecorder.Tests;

internal sealed class PageSettingTests : FileTest
{
    private static readonly StyledTableBuilder Numbers = Recording.From([-1.5, 120, 0.125]).Style().AlignDecimals();

    [Test]
    public void Numbers_line_up_on_their_points()
    {
        Assert.That(Numbers.ToString().Split('\n')[3..6], Is.EqualTo(new[] { "  -1.5", " 120", "   0.125" }));
        Assert.That(Numbers.Build().ToLatex(), Does.Contain(@"\hphantom{00}$-$1.5\hphantom{00}"));
        Assert.That(Numbers.Build().ToTypst(), Does.Contain("""[#hide[#"-";];#"120";#hide[#".";#"000";];]"""));
        Assert.That(Numbers.ToHtml(), Does.Contain("""<span data-before="00" data-after="00">-1.5</span>"""));
        Assert.That(Numbers.Build().ToMarkdown(), Does.Contain("| &numsp;&numsp;-1.5&numsp;&numsp; |"));

        var german = Recording
            .From([1234.5, 2.25])
            .Style()
            .FormatNumber("Value", 2, trailingZeros: false, thousands: true)
            .WithOptions(
                new()
                {
                    AlignDecimals = true,
                    Culture = new CultureInfo("")
                    {
                        NumberFormat = { NumberDecimalSeparator = ",", NumberGroupSeparator = "." },
                    },
                }
            );
        Assert.That(german.ToString().Split('\n')[3..5], Is.EqualTo(new[] { "1.234,5", "    2,25" }));
    }

    [Test]
    public void A_long_table_breaks_across_pages_unasked_and_a_short_one_floats()
    {
        static string Of(int rows) => Recording.From(Enumerable.Range(0, rows)).SimpleTable().Build().ToLatex();
        Assert.That(Of(130), Does.Contain(@"\begin{longtable}"));
        Assert.That(Of(20), Does.Contain(@"\begin{table}").And.Not.Contain(@"\fontsize"));
    }

    [Test]
    public void Panels_have_every_column_once_and_the_keys_in_each()
    {
        var data = Recording.From(
            Enumerable
                .Range(0, 90)
                .Select(i => new
                {
                    Row = "r",
                    Outer = i / 3,
                    Inner = i % 3,
                    X = 1000 + i,
                })
        );
        var layout = data.ListingTable("X").Rows("Row").Columns("Outer", "Inner").Build().Resolve();
        var panels = new PageFit(layout, Typeface.LatinModern)
            .Panels(340)
            .ConvertAll(panel => panel.Layout.CellsAcross(5).Select(cell => TextRun.Plain(cell.Lines[0])).ToList());
        Assert.That(panels.Select(panel => panel[0]), Is.All.EqualTo("r").And.Exactly(8).Items);
        Assert.That(
            panels.SelectMany(panel => panel.Skip(1)),
            Is.EqualTo(Enumerable.Range(1000, 90).Select(x => $"{x}"))
        );
        Assert.That(panels.Select(panel => (panel.Count - 1) % 3), Is.All.Zero, "No spanner is cut.");
    }

    [Test]
    public void Label_width_size_and_landscape_reach_each_format()
    {
        var table = Numbers
            .Width("Value", 100)
            .WithOptions(new() { FontSize = 14, Landscape = true })
            .Build()
            .WithLabel("tab:a-1");
        Assert.That(
            table.ToLatex(),
            Does.Contain(@"\label{tab:a-1}")
                .And.Contain(@"\fontsize{14}")
                .And.Contain("100pt")
                .And.Contain(@"\pdfpagewidth")
        );
        Assert.That(table.ToTypst(), Does.Contain("<tab:a-1>").And.Contain("(14pt, ").And.Contain("flipped: true"));
        Assert.That(
            table.ToHtml(),
            Does.Contain("id=\"tab:a-1\"").And.Contain("font-size:14pt").And.Contain("width:100pt")
        );

        new[] { table, Numbers.Build() }.SaveDocx(PathOf("a.docx"));
        using var document = WordprocessingDocument.Open(PathOf("a.docx"), isEditable: false);
        var body = document.MainDocumentPart!.Document!;
        Assert.That(new OpenXmlValidator().Validate(document).Select(error => error.Description), Is.Empty);
        Assert.That(body.Descendants<W.BookmarkStart>().Single().Name!.Value, Is.EqualTo("tab_a_1"));
        Assert.That(
            body.Descendants<W.PageSize>().Select(page => page.Width!.Value > page.Height!.Value),
            Is.EqualTo(new[] { true, false })
        );
        Assert.That(
            body.Descendants<W.FontSize>().Select(size => size.Val!.Value).Distinct(),
            Is.EqualTo(new[] { "28" })
        );
    }

    [Test]
    public void Text_in_a_sheet_keeps_away_from_the_column_before_it()
    {
        Examples
            .Drugs.Select("dose_mg", "drug")
            .Style()
            .Align(TextAlignment.Right, "dose_mg")
            .Build()
            .SaveXlsx(PathOf("a.xlsx"));
        using var workbook = SpreadsheetDocument.Open(PathOf("a.xlsx"), isEditable: false);
        var styles = workbook.WorkbookPart!.WorkbookStylesPart!.Stylesheet!;
        var alignments = styles.Descendants<DocumentFormat.OpenXml.Spreadsheet.Alignment>();
        Assert.That(
            alignments.Where(each => each.Horizontal!.InnerText == "left").Select(each => each.Indent!.Value),
            Is.Not.Empty.And.All.EqualTo(1)
        );
    }

    [Test]
    public void Settings_that_no_format_could_follow_are_refused()
    {
        Refused<ArgumentException>(() => Numbers.Build().WithLabel(@"a}\x"), "ASCII letters and digits");
        Refused<ArgumentOutOfRangeException>(() => Numbers.WithOptions(new() { FontSize = 0 }), "4 to 72");
        var tooFar = Numbers.Build() with { ColumnWidths = new Dictionary<int, double> { [1] = 20 } };
        Refused<InvalidOperationException>(() => tooFar.Resolve(), "no column 1");
    }
}
