namespace SimRecorder;

internal static class PreviewText
{
    private const int MaxLineWidth = 120;
    private const string Gap = "  ";

    public static string Format(TableView table)
    {
        var preview = new Preview(table);
        List<string[]> rows =
        [
            [.. preview.Columns.Select(column => Preview.Fit(column.Name))],
            .. preview.Rows.Select(row => Array.ConvertAll(row, cell => cell ?? "null")),
        ];
        var widths = WidthsThatFit(rows);
        var lines = rows.Select(row => Line(row, widths, preview.Columns));
        return string.Join('\n', lines.Append(preview.Size(widths.Count)));
    }

    /// <summary>Escaped cells in columns of these widths, with numbers to the right.</summary>
    public static string Line(string[] cells, IEnumerable<int> widths, IReadOnlyList<SchemaColumn> columns) =>
        string.Join(Gap, widths.Select((width, i) => Pad(cells[i], width, columns[i]))).TrimEnd(' ');

    private static string Pad(string cell, int width, SchemaColumn column)
    {
        var padding = new string(' ', width - TerminalText.Width(cell));
        return column.IsNumeric ? padding + cell : cell + padding;
    }

    private static List<int> WidthsThatFit(List<string[]> rows)
    {
        var widths = new List<int>();
        var lineWidth = -Gap.Length; // The first column has no gap before it.
        for (var i = 0; i < rows[0].Length; i++)
        {
            var width = rows.Max(row => TerminalText.Width(row[i]));
            lineWidth += Gap.Length + width;
            if (lineWidth > MaxLineWidth)
                break;
            widths.Add(width);
        }

        return widths;
    }
}
