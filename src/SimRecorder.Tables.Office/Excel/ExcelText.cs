using System.Text.RegularExpressions;
using DocumentFormat.OpenXml;
using DocumentFormat.OpenXml.Spreadsheet;
using X = DocumentFormat.OpenXml.Spreadsheet;

namespace SimRecorder.Tables;

/// <summary>Puts lines of runs into a spreadsheet's cell.</summary>
internal static partial class ExcelText
{
    private const int MaxLength = 32_767;
    private static readonly TextRun Unstyled = TextRun.Unstyled("");
    private static readonly TextRun LineBreak = TextRun.Unstyled("\n");

    // Excel reads _x0041_ as the letter A, unless its underscore is escaped in the same way.
    [GeneratedRegex("_(?=x[0-9A-Fa-f]{4}_)")]
    private static partial Regex EscapeStart { get; }

    /// <summary>The font of the cell as a whole: the style of its first run, without the text.</summary>
    public static TextRun FontOf(IReadOnlyList<IReadOnlyList<TextRun>> lines)
    {
        if (lines is [[{ Script: TextScript.Normal } first, ..], ..])
            return first with { Text = "", Number = null };
        return Unstyled;
    }

    public static void Set(X.Cell cell, IReadOnlyList<IReadOnlyList<TextRun>> lines, double size)
    {
        List<TextRun> runs = [.. lines.SelectMany((line, index) => index == 0 ? line : line.Prepend(LineBreak))];
        if (runs.Sum(run => (long)run.Text.Length) > MaxLength)
        {
            throw new InvalidOperationException(
                $"Excel allows {MaxLength} characters in a cell, and {cell.CellReference} has more. Shorten it."
            );
        }

        if (runs.Count == 0)
            return;
        cell.DataType = CellValues.InlineString;
        cell.InlineString = runs is [{ Script: TextScript.Normal } only]
            ? new InlineString(Literal(only.Text))
            : new InlineString(runs.Select(run => InOwnFont(run, size)));
    }

    private static Run InOwnFont(TextRun run, double size)
    {
        var family = new RunFont { Val = ExcelStyles.FontFamily };
        var font = new RunProperties([.. ExcelStyles.FontParts(run, size), family]);
        return new Run(font, Literal(run.Text));
    }

    private static X.Text Literal(string text) =>
        new(EscapeStart.Replace(text, "_x005F_")) { Space = SpaceProcessingModeValues.Preserve };
}
