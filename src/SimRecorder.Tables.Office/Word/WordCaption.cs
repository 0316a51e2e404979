using System.Globalization;
using DocumentFormat.OpenXml;
using DocumentFormat.OpenXml.Wordprocessing;

namespace SimRecorder.Tables;

/// <summary>Numbers a table as Word's own captions do, within a bookmark that a cross-reference can name.</summary>
internal static class WordCaption
{
    /// <param name="title">The title's paragraph, which gets the number at its start.</param>
    /// <param name="label">The table's label.</param>
    /// <param name="number">What shows until Word updates its fields.</param>
    public static void Number(Paragraph title, string label, int number)
    {
        // A bookmark's id must be unique in a document that may be the user's.
        var id = label
            .Aggregate(number, (hash, letter) => ((hash * 31) + letter) & 0xFFFFFF)
            .ToString(CultureInfo.InvariantCulture);
        var name = string.Concat(label.Select(letter => char.IsAsciiLetterOrDigit(letter) ? letter : '_'));
        OpenXmlElement[] parts =
        [
            new BookmarkStart { Id = id, Name = name },
            Bold("Table "),
            new SimpleField(Bold(number.ToString(CultureInfo.InvariantCulture)))
            {
                Instruction = @" SEQ Table \* ARABIC ",
            },
            new BookmarkEnd { Id = id },
            Bold(title.Elements<Run>().Any() ? ". " : ""),
        ];
        foreach (var (index, part) in parts.Index())
            title.InsertAt(part, index + 1);
    }

    private static Run Bold(string text) => WordText.Run(TextRun.Unstyled(text) with { Bold = true }, size: null);
}
