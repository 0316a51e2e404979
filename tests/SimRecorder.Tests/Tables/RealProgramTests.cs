using System.Text;
using SimRecorder.Tables;

namespace SimRecorder.Tests;

/// <summary>Looks for a table's text in the PDF that each format's own program makes.</summary>
[Explicit("Needs the programs that .ci/run installs.")]
[Category("OutsidePrograms")]
internal sealed class RealProgramTests : PdfTest
{
    private const string OtherScripts = "Жук αβγ 日本語";

    private static readonly Table Long = Recording
        .From(Enumerable.Range(1, 150))
        .Style()
        .Label("Value", "Repeated")
        .Header("Long")
        .SourceNote("End")
        .WithOptions(new() { LongTable = true })
        .Build();

    private static IEnumerable<Table> Tables =>
        [
            Examples.Rich,
            Examples.ByHand,
            Long,
            .. Examples.Hostile.Select(Examples.Everywhere),
            Examples.Everywhere("one\ntwo\e"),
        ];

    [Test]
    public void PdfLaTeX()
    {
        Latex(Tables);
        AssertHasEverything();
    }

    [Test]
    public void XeLaTeX_for_other_scripts()
    {
        Latex(
            [Examples.Everywhere(OtherScripts)],
            "xelatex",
            preamble: @"\usepackage{fontspec}\setmainfont{IPAGothic}"
        );
        Assert.That(Occurrences(PdfText(), OtherScripts), Is.EqualTo(7));
    }

    [Test]
    public void Typst_compiler()
    {
        Typst(Tables.Append(Examples.Everywhere(OtherScripts)));
        AssertHasEverything(OtherScripts);
    }

    [Test]
    public void LibreOffice_converter([Values("docx", "xlsx")] string format)
    {
        LibreOffice(Tables.Append(Examples.Everywhere(OtherScripts)), format);
        AssertHasEverything(OtherScripts);
    }

    [Test]
    public void Chromium()
    {
        Examples.Rich.Save(PathOf("a.html"));
        var page = File.ReadAllText(PathOf("a.html"));
        var others = Tables
            .Skip(1)
            .Append(Examples.Everywhere(OtherScripts))
            .Select(table => $"<section>{table.ToHtml()}</section>");
        File.WriteAllText(
            PathOf("a.html"),
            page.Replace("</body>", string.Concat(others) + "</body>", StringComparison.Ordinal)
        );
        string[] quiet =
        [
            "--headless",
            "--disable-gpu",
            "--disable-quic",
            "--no-first-run",
            "--disable-background-networking",
            "--disable-component-update",
            "--disable-sync",
        ];
        Run(
            "chromium",
            [
                .. quiet,
                .. Environment.IsPrivilegedProcess ? ["--no-sandbox"] : Array.Empty<string>(),
                $"--user-data-dir={PathOf("profile")}",
                "--no-pdf-header-footer",
                "--print-to-pdf=a.pdf",
                "a.html",
            ]
        );
        AssertHasEverything(OtherScripts);
    }

    // A PDF keeps no spaces, and spells some signs as their typographic kin.
    private static string Squeezed(string text) =>
        string.Concat(text.Normalize(NormalizationForm.FormKC).Where(letter => !char.IsWhiteSpace(letter)))
            .Replace('−', '-');

    private static int Occurrences(string pdf, string text) => Squeezed(pdf).Split(Squeezed(text)).Length - 1;

    private void AssertHasEverything(string? more = null)
    {
        var pdf = PdfText();
        using (Assert.EnterMultipleScope())
        {
            foreach (var text in Examples.Hostile.Append(@"two\u001b").Append(more ?? "one"))
                Assert.That(Occurrences(pdf, text), Is.AtLeast(7), text);
            foreach (
                var text in new[]
                {
                    "Outcomes by vaccination policy",
                    "25,420",
                    "91.4%",
                    "-1.50",
                    "One run was left out.",
                    "Block",
                    "Footer",
                    "150",
                }
            )
            {
                Assert.That(Occurrences(pdf, text), Is.AtLeast(1), text);
            }

            Assert.That(Occurrences(pdf, "Repeated"), Is.AtLeast(3), "The header repeats on each page.");
        }
    }
}
