using System.Text;

namespace SimRecorder.Tables;

internal static class MarkdownRenderer
{
    private const double PointsPerEm = 12;

    public static string Render(TableLayout layout)
    {
        var output = new StringBuilder();
        var columns = Enumerable.Range(0, layout.ColumnCount).ToList();
        void AddRow(Func<int, string> cell) =>
            output.Append("| ").AppendJoin(" | ", columns.Select(cell)).Append(" |\n");

        if (layout.Label is { } label)
            output.Append("<a id=\"").Append(label).Append("\"></a>\n\n");
        foreach (var line in layout.Title)
            output.Append(Line(line)).Append("\n\n");
        AddRow(column => Heading(layout, column));
        AddRow(column => Divider(layout.UsualAlignment(column)));
        for (var row = layout.HeaderRows; row < layout.RowCount; row++)
            AddRow(column => BodyCell(layout, row, column));
        foreach (var line in layout.Notes)
            output.Append('\n').Append(Line(line)).Append('\n');
        return output.ToString();
    }

    // Markdown has one header row, so all that stands above a column goes into one cell.
    private static string Heading(TableLayout layout, int column)
    {
        var cells = Enumerable.Range(0, layout.HeaderRows).Select(row => layout[row, column]).Distinct();
        return string.Join("<br>", cells.Where(cell => !cell.IsBlank).Select(Cell));
    }

    private static string Divider(TextAlignment alignment) =>
        alignment switch
        {
            TextAlignment.Left => ":--",
            TextAlignment.Right => "--:",
            _ => ":-:",
        };

    private static string BodyCell(TableLayout layout, int row, int column)
    {
        var cell = layout[row, column];
        if (!cell.StartsAt(row, column))
            return "";
        return layout.PaddingOf(cell) is { } padding
            ? Unseen(padding.Before) + Cell(cell) + Unseen(padding.After)
            : Cell(cell);
    }

    // Spaces as wide as a digit, or as a point.
    private static string Unseen(IEnumerable<TextRun> runs)
    {
        static bool IsNarrow(TextRun run, char letter) =>
            run.Script != TextScript.Normal || letter is '.' or ',' or '-' or ' ' or '(' or ')' or '[' or ']';
        return string.Concat(
            runs.SelectMany(run => run.Text.Select(letter => IsNarrow(run, letter) ? "&puncsp;" : "&numsp;"))
        );
    }

    private static string Cell(LayoutCell cell)
    {
        var ems = (int)Math.Ceiling(cell.Style.Indent / PointsPerEm);
        var indent = string.Concat(Enumerable.Repeat("&emsp;", ems));
        return string.Join("<br>", cell.Lines.Select(line => indent + Line(line)));
    }

    private static string Line(IReadOnlyList<TextRun> line) =>
        string.Concat(line.Select((run, index) => Run(run, startsLine: index == 0, endsLine: index == line.Count - 1)));

    private static string Run(TextRun run, bool startsLine, bool endsLine)
    {
        var text = Escape(run.Text, startsLine, endsLine);

        // Stars count as emphasis only in some surroundings. Tags always do.
        var usesStars = startsLine && endsLine && SuitsStars(run);
        if (run.Italic)
            text = usesStars ? $"*{text}*" : $"<i>{text}</i>";
        if (run.Bold)
            text = usesStars ? $"**{text}**" : $"<b>{text}</b>";
        if (run.Underline)
            text = $"<ins>{text}</ins>";
        return HtmlRenderer.InScript(text, run.Script);
    }

    private static bool SuitsStars(TextRun run)
    {
        var isPadded = char.IsWhiteSpace(run.Text[0]) || char.IsWhiteSpace(run.Text[^1]);
        return !isPadded && !run.Underline && run.Script == TextScript.Normal;
    }

    private static string Escape(string text, bool startsLine, bool endsLine)
    {
        var escaped = new StringBuilder();
        var blockMark = startsLine ? IndexOfBlockMark(text) : -1;
        for (var i = 0; i < text.Length; i++)
        {
            var letter = text[i];
            var next = After(text, i);
            var isLast = i == text.Length - 1;
            var losesSpace = (i == 0 && startsLine) || (isLast ? endsLine : next == ' ');
            escaped.Append(i == blockMark ? $"\\{letter}" : Escape(letter, next, losesSpace));
        }

        return escaped.ToString();
    }

    private static string Escape(char letter, char next, bool losesSpace) =>
        letter switch
        {
            ' ' when losesSpace => "&nbsp;",
            '\t' => "&#9;",

            // A backslash before a bar is read differently from one table parser to the next.
            '|' => "&#124;",
            '\\' or '`' or '*' or '_' or '[' or ']' or '<' or '>' => $"\\{letter}",
            '&' or '~' or '^' or '$' or '#' or '@' => $"\\{letter}",
            ':' when next != ' ' && !char.IsAsciiDigit(next) => "\\:",
            _ => $"{letter}",
        };

    // The character that would make a line a list item or a rule, as in "- a" or "12. a". Otherwise -1.
    private static int IndexOfBlockMark(string line)
    {
        if (line is ['-' or '+' or '=', ..])
            return char.IsAsciiDigit(After(line, 0)) ? -1 : 0;
        var digits = line.AsSpan().IndexOfAnyExceptInRange('0', '9');
        var isNumbered = digits > 0 && line[digits] is '.' or ')' && After(line, digits) is ' ' or '\t';
        return isNumbered ? digits : -1;
    }

    // The end of the text counts as a space.
    private static char After(string text, int index) => index + 1 < text.Length ? text[index + 1] : ' ';
}
