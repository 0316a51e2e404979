using System.Globalization;
using System.Text;

namespace SimRecorder;

/// <summary>Prints the head and tail of a table as aligned text.</summary>
internal static class RecordingText
{
    private const int EdgeRows = 5;
    private const int MaxCellWidth = 36;
    private const int MaxLineWidth = 120;
    private const string Gap = "  ";

    public static string Format(Recording table)
    {
        var columns = table.Schema.Columns;
        var candidates = table.Select(columns.Take(MaxLineWidth / (1 + Gap.Length)).Select(column => column.Name));
        var (rows, rowCount) = HeadAndTail(candidates);
        rows.Insert(0, [.. candidates.Schema.Columns.Select(column => Fit(column.Name))]);
        var widths = WidthsThatFit(rows);

        var text = new StringBuilder();
        foreach (var row in rows)
        {
            var cells = widths.Select((width, i) =>
            {
                var padding = new string(' ', width - TerminalText.Width(row[i]));
                return columns[i].IsNumeric ? padding + row[i] : row[i] + padding;
            });
            text.Append(string.Join(Gap, cells).TrimEnd(' ')).Append('\n');
        }

        text.Append(Count(rowCount, "row")).Append(", ").Append(Count(columns.Count, "column"));
        if (widths.Count < columns.Count) text.Append(CultureInfo.InvariantCulture, $" ({columns.Count - widths.Count} not shown)");
        return text.ToString();
    }

    private static (List<string[]> Rows, long RowCount) HeadAndTail(Recording table)
    {
        var head = new List<string[]>();
        var tail = new Queue<string[]>();
        var rowCount = 0L;
        foreach (var batch in table.ReadBatches())
        {
            var row = 0;
            for (; row < batch.RowCount && head.Count < EdgeRows; row++) head.Add(Cells(batch, row));
            for (row = Math.Max(row, batch.RowCount - EdgeRows); row < batch.RowCount; row++) tail.Enqueue(Cells(batch, row));
            while (tail.Count > EdgeRows) tail.Dequeue();
            rowCount += batch.RowCount;
        }

        if (rowCount > 2 * EdgeRows) head.Add([.. table.Schema.Columns.Select(_ => "...")]);
        return ([.. head, .. tail], rowCount);
    }

    private static string[] Cells(RowBatch batch, int row) =>
        [.. Enumerable.Range(0, batch.Schema.Columns.Count).Select(column => Fit(batch.GetText(row, column) ?? "null"))];

    private static string Fit(string text) => TerminalText.Truncate(TerminalText.Escape(text), MaxCellWidth);

    private static List<int> WidthsThatFit(List<string[]> rows)
    {
        var widths = new List<int>();
        for (int i = 0, line = -Gap.Length; i < rows[0].Length; i++)
        {
            var width = rows.Max(row => TerminalText.Width(row[i]));
            line += Gap.Length + width;
            if (line > MaxLineWidth) break;
            widths.Add(width);
        }

        return widths;
    }

    private static string Count(long count, string noun) => string.Create(CultureInfo.InvariantCulture, $"{count:N0} {noun}{(count == 1 ? "" : "s")}");
}
