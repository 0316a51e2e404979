using System.Net;
using System.Text.RegularExpressions;
using DocumentFormat.OpenXml;
using DocumentFormat.OpenXml.Packaging;
using DocumentFormat.OpenXml.Validation;
using Markdig;
using SimRecorder.Tables;
using W = DocumentFormat.OpenXml.Wordprocessing;
using X = DocumentFormat.OpenXml.Spreadsheet;

namespace SimRecorder.Tests;

internal sealed partial class RendererTests : FileTest
{
    private static readonly string[] Texts = [.. Examples.Hostile, "日本語 Жук 😀", "  two  spaces "];

    private static Table Small =>
        Examples
            .Drugs.Style()
            .Header("Trial")
            .Spanner("結果", "efficacy", "safety")
            .Stub("drug")
            .Hide("dose_mg")
            .Align(TextAlignment.Right, "safety")
            .FootnoteOnCell("Note", "safety", 0)
            .Build();

    [GeneratedRegex("<style>.*?</style>|<[^>]*>", RegexOptions.Singleline)]
    private static partial Regex Tags { get; }

    [Test]
    public void Text_is_aligned_by_display_width() =>
        Assert.That(
            Small.ToString(),
            Is.EqualTo(
                """
                           Trial
                ━━━━━━━━━━━━━━━━━━━━━━━━━━━
                                 結果
                           ────────────────
                           efficacy  safety
                ───────────────────────────
                Aspirin    0.72       0.91ᵃ
                Ibuprofen  0.81        0.84
                Naproxen   0.78        0.88
                ━━━━━━━━━━━━━━━━━━━━━━━━━━━
                ᵃ Note
                """
            )
        );

    [Test]
    public void Markdown_folds_the_header_into_one_row() =>
        Assert.That(
            Small.ToMarkdown(),
            Is.EqualTo(
                """
                **Trial**

                |  | **結果**<br>**efficacy** | **結果**<br>**safety** |
                | :-- | :-- | --: |
                | Aspirin | 0.72 | 0.91<sup>a</sup> |
                | Ibuprofen | 0.81 | 0.84 |
                | Naproxen | 0.78 | 0.88 |

                <sup>a</sup> Note

                """
            )
        );

    [Test]
    public void HTML_has_a_caption_real_headers_and_only_scoped_styles()
    {
        var html = Small.ToHtml();
        Assert.That(
            html,
            Does.Contain("<caption")
                .And.Contain("<thead")
                .And.Contain("<th scope=\"col\" colspan=\"2\"")
                .And.Contain("<th scope=\"row\"")
                .And.Not.Contain("<html")
        );
        var rules = html.Split("</style>")[0].Split('\n')[1..^1];
        Assert.That(
            rules.SelectMany(rule => rule.Split('{')[0].Split(',')),
            Is.Not.Empty.And.All.StartsWith(".simrecorder-table")
        );
    }

    [TestCaseSource(nameof(Texts))]
    public void Text_stays_text_wherever_it_stands(string text)
    {
        var table = Examples.Everywhere(text);
        string Visible(string html) => WebUtility.HtmlDecode(Tags.Replace(html, "")).Replace('\u00A0', ' ');
        int Count(string output) => output.Split(text.Trim()).Length - 1;
        var markdown = new MarkdownPipelineBuilder()
            .UsePipeTables()
            .UseEmphasisExtras()
            .UseMathematics()
            .UseFootnotes()
            .UseEmojiAndSmiley(enableSmileys: false)
            .Build();
        Assert.That(Count(table.ToText()), Is.EqualTo(7), "text");
        Assert.That(Count(Visible(table.ToHtml())), Is.EqualTo(7), "HTML");
        Assert.That(Count(Visible(Markdown.ToHtml(table.ToMarkdown(), markdown))), Is.EqualTo(7), "Markdown");
        Assert.That(Count(table.ToDocxElement().InnerText), Is.EqualTo(7), "docx");
    }

    [Test]
    public void Line_breaks_break_lines_and_forbidden_characters_are_spelled_out()
    {
        var table = Examples.Everywhere("a\r\nb\0\e\uD800\uFFFF");
        Assert.That(table.Lines()[^1], Is.EqualTo(@"a/b\u0000\u001b\ud800\uffff|a/b\u0000\u001b\ud800\uffff"));
        table.SaveDocx(PathOf("a.docx"));
        table.SaveXlsx(PathOf("a.xlsx"));
        using var document = WordprocessingDocument.Open(PathOf("a.docx"), isEditable: false);
        Assert.That(document.MainDocumentPart!.Document!.InnerText, Does.Contain(@"b\u0000"));
    }

    [Test]
    public void Office_files_are_valid_and_header_rows_repeat()
    {
        Table[] tables =
        [
            Examples.Rich,
            Examples.ByHand,
            new([
                ["alone"],
            ]),
            .. Texts.Select(Examples.Everywhere),
        ];
        tables.SaveDocx(PathOf("a.docx"));
        tables.SaveXlsx(PathOf("a.xlsx"));
        using var document = WordprocessingDocument.Open(PathOf("a.docx"), isEditable: false);
        using var workbook = SpreadsheetDocument.Open(PathOf("a.xlsx"), isEditable: false);
        var validator = new OpenXmlValidator(FileFormatVersions.Office2019);
        Assert.That(
            validator
                .Validate(document)
                .Concat(validator.Validate(workbook))
                .Select(error => $"{error.Path?.XPath}: {error.Description}")
                .Take(5),
            Is.Empty
        );
        var written = document.MainDocumentPart!.Document!.Descendants<W.Table>().ToList();
        Assert.That(
            (written.Count, workbook.WorkbookPart!.WorksheetParts.Count()),
            Is.EqualTo((tables.Length, tables.Length))
        );
        Assert.That(
            written.Take(3).Select(table => table.Descendants<W.TableHeader>().Count()),
            Is.EqualTo(new[] { 3, 1, 0 })
        );
    }

    [Test]
    public void In_a_workbook_numbers_stay_numbers_and_text_is_never_a_formula()
    {
        Recording
            .From([
                new
                {
                    A = 1.0 / 3,
                    B = 0.125,
                    C = 1234567,
                    D = "=1+1",
                    E = "12",
                    F = long.MaxValue,
                    G = double.NaN,
                },
            ])
            .Style()
            .FormatPercent("B")
            .FormatInteger("C", thousands: true)
            .FootnoteOnCell("n", "C", 0)
            .Build()
            .SaveXlsx(PathOf("a.xlsx"));
        using var workbook = SpreadsheetDocument.Open(PathOf("a.xlsx"), isEditable: false);
        var cells = workbook
            .WorkbookPart!.WorksheetParts.Single()
            .Worksheet!.Descendants<X.Row>()
            .ElementAt(1)
            .Elements<X.Cell>()
            .ToList();
        Assert.That(
            cells.Select(cell => cell.CellValue?.Text ?? $"'{cell.InlineString!.InnerText}"),
            Is.EqualTo(
                new[] { "0.3333333333333333", "0.125", "1234567", "'=1+1", "'12", "'9223372036854775807", "'NaN" }
            )
        );
        Assert.That(cells.Select(cell => cell.CellFormula), Is.All.Null);
        var formats = workbook
            .WorkbookPart.WorkbookStylesPart!.Stylesheet!.Descendants<X.NumberingFormat>()
            .Select(format => format.FormatCode!.Value);
        Assert.That(formats, Is.EqualTo(new[] { "0.000", "0.0%", @"#,##0\ᵃ" }));
    }

    [Test]
    public void Save_goes_by_the_extension_and_never_leaves_half_a_file()
    {
        foreach (
            var (name, start) in new[]
            {
                ("a.HTML", "<!DOCTYPE"),
                ("a.md", "**Trial"),
                ("a.tex", "% Needs"),
                ("a.typ", "#context"),
                ("x/a.txt", "   "),
            }
        )
        {
            Small.Save(PathOf(name));
            Assert.That(File.ReadAllText(PathOf(name)), Does.StartWith(start));
        }

        Small.SaveXlsx(PathOf("a.xlsx"));
        var before = Directory.GetFiles(Folder).Select(file => (file, File.ReadAllText(file))).ToList();
        Refused<ArgumentException>(() => Small.Save(PathOf("a.docx")), "'.docx'", "SaveDocx");
        Refused<ArgumentException>(() => Small.SaveDocx(PathOf("a.md")), ".docx");
        Refused<InvalidOperationException>(() => (Small with { FooterRows = 9 }).Save(PathOf("a.md")));
        Refused<InvalidOperationException>(
            () =>
                new Table([
                    [new string('x', 40_000)],
                ]).SaveXlsx(PathOf("a.xlsx")),
            "32767"
        );
        Refused<InvalidOperationException>(
            () => new Table([Enumerable.Repeat(Cell.Empty, 64)]).SaveDocx(PathOf("a.docx")),
            "63 columns"
        );
        Assert.That(Directory.GetFiles(Folder).Select(file => (file, File.ReadAllText(file))), Is.EquivalentTo(before));
    }
}
