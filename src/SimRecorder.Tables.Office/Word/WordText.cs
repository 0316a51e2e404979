using DocumentFormat.OpenXml;
using DocumentFormat.OpenXml.Wordprocessing;

namespace SimRecorder.Tables;

/// <summary>Turns lines of runs into a Word paragraph.</summary>
internal static class WordText
{
    private const string SingleSpacing = "240";

    public static Paragraph Paragraph(IEnumerable<IReadOnlyList<TextRun>> lines, TextAlignment alignment, double? size)
    {
        var paragraph = new Paragraph(ParagraphProperties(alignment));

        // Its mark sets the height of a blank cell.
        if (Size(size) is { } ofMark)
            paragraph.ParagraphProperties!.ParagraphMarkRunProperties = new ParagraphMarkRunProperties(ofMark);
        foreach (var (index, line) in lines.Index())
        {
            if (index > 0)
                paragraph.Append(new Run(new RunProperties { FontSize = Size(size) }, new Break()));
            paragraph.Append(line.Select(run => Run(run, size)));
        }

        return paragraph;
    }

    private static ParagraphProperties ParagraphProperties(TextAlignment alignment) =>
        new()
        {
            SpacingBetweenLines = new SpacingBetweenLines
            {
                Before = "0",
                After = "0",
                Line = SingleSpacing,
                LineRule = LineSpacingRuleValues.Auto,
            },
            Justification = new Justification { Val = Justification(alignment) },
        };

    private static JustificationValues Justification(TextAlignment alignment) =>
        alignment switch
        {
            TextAlignment.Left => JustificationValues.Left,
            TextAlignment.Right => JustificationValues.Right,
            _ => JustificationValues.Center,
        };

    public static Run Run(TextRun text, double? size)
    {
        var run = new Run(RunProperties(text, size));
        foreach (var (index, part) in text.Text.Split('\t').Index())
        {
            if (index > 0)
                run.Append(new TabChar());
            run.Append(new Text(part) { Space = SpaceProcessingModeValues.Preserve });
        }

        return run;
    }

    private static RunProperties RunProperties(TextRun text, double? size) =>
        new()
        {
            Bold = text.Bold ? new Bold() : null,
            Italic = text.Italic ? new Italic() : null,
            Color = text.Color.Hex is { } hex ? new Color { Val = hex } : null,
            FontSize = Size(size),
            Underline = text.Underline ? new Underline { Val = UnderlineValues.Single } : null,
            VerticalTextAlignment = Position(text.Script),
        };

    // Without one, text takes the document's.
    private static FontSize? Size(double? size) =>
        size is { } points ? new FontSize { Val = WordUnits.HalfPoints(points) } : null;

    private static VerticalTextAlignment? Position(TextScript script) =>
        script switch
        {
            TextScript.Normal => null,
            TextScript.Superscript => new() { Val = VerticalPositionValues.Superscript },
            _ => new() { Val = VerticalPositionValues.Subscript },
        };
}
