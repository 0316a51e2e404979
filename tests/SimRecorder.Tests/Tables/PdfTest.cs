using System.Net;
using SimRecorder.Tables;

namespace SimRecorder.Tests;

/// <summary>
/// Has a format's own program make <c>a.pdf</c> of some tables. Set TABLE_PDFS to a folder to keep them.
/// </summary>
internal abstract class PdfTest : FileTest
{
    /// <returns>The log.</returns>
    protected string Latex(
        IEnumerable<Table> tables,
        string program = "pdflatex",
        string classOptions = "",
        string preamble = "",
        string before = "",
        string documentClass = "article"
    )
    {
        var body = string.Join("\\clearpage\n", tables.Select(table => table.ToLatex()));
        var head = $"\\documentclass[{classOptions}]{{{documentClass}}}\n{Table.LatexPreamble}{preamble}";
        File.WriteAllText(PathOf("a.tex"), $"{head}\\begin{{document}}\n{before}\n{body}\\end{{document}}\n");
        for (var pass = 0; pass < 2; pass++)
            Run(program, "-halt-on-error", "-interaction=nonstopmode", "-no-shell-escape", "a.tex");
        return File.ReadAllText(PathOf("a.log"));
    }

    protected void Typst(IEnumerable<Table> tables, string before = "")
    {
        File.WriteAllText(PathOf("a.typ"), string.Join('\n', tables.Select(table => table.ToTypst()).Prepend(before)));
        Run(
            "node",
            "-e",
            """
            const compiler = require('@myriaddreamin/typst-ts-node-compiler').NodeCompiler.create(), fs = require('fs');
            const result = compiler.compile({ mainFileContent: fs.readFileSync('a.typ', 'utf8') });
            if (!result.result) { result.printDiagnostics(); process.exit(1); }
            fs.writeFileSync('a.pdf', compiler.pdf(result.result));
            """
        );
    }

    protected void LibreOffice(IEnumerable<Table> tables, string format)
    {
        if (format == "docx")
            tables.SaveDocx(PathOf("a.docx"));
        else
            tables.SaveXlsx(PathOf("a.xlsx"));
        Run(
            "soffice",
            $"-env:UserInstallation={new Uri(PathOf("profile"))}",
            "--headless",
            "--convert-to",
            "pdf",
            $"a.{format}"
        );
    }

    protected string PdfText()
    {
        if (Environment.GetEnvironmentVariable("TABLE_PDFS") is { } kept)
        {
            File.Copy(
                PathOf("a.pdf"),
                Path.Combine(kept, WebUtility.UrlEncode(TestContext.CurrentContext.Test.Name) + ".pdf"),
                overwrite: true
            );
        }

        return Run("pdftotext", "-raw", "a.pdf", "-");
    }
}
