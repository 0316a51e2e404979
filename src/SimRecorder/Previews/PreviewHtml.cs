namespace SimRecorder;

internal static class PreviewHtml
{
    public static string Format(TableView table)
    {
        var preview = new Preview(table);
        var columns = preview.Columns;
        var head = Row("th", columns.Select(Heading), columns);
        var body = string.Concat(preview.Rows.Select(row => Row("td", row.Select(Content), columns)));
        return $"<div class=\"{HtmlText.NoMathClasses}\" style=\"overflow-x:auto\">\n"
            + "<table style=\"border-collapse:collapse;font-variant-numeric:tabular-nums\">\n"
            + $"<thead style=\"border-bottom:1px solid\">\n{head}</thead>\n"
            + $"<tbody>\n{body}</tbody>\n"
            + "</table>\n"
            + $"<p>{string.Join("<br>", preview.Size(columns.Count).Split('\n').Select(HtmlText.Escape))}</p>\n"
            + "</div>\n";
    }

    private static string Heading(SchemaColumn column)
    {
        var name = HtmlText.Escape(Preview.Fit(column.Name));
        return $"{name}<br><small style=\"font-weight:normal\">{HtmlText.Escape(column.TypeName)}</small>";
    }

    private static string Content(string? cell) =>
        cell is null ? "<i style=\"opacity:.6\">null</i>" : HtmlText.Escape(cell);

    private static string Row(string tag, IEnumerable<string> contents, IReadOnlyList<SchemaColumn> columns)
    {
        var cells = contents.Zip(columns, (content, column) => Cell(tag, content, column));
        return $"<tr>{string.Concat(cells)}</tr>\n";
    }

    private static string Cell(string tag, string content, SchemaColumn column)
    {
        var alignment = column.IsNumeric ? "right" : "left";
        return $"<{tag} style=\"padding:.2em .6em;white-space:pre;text-align:{alignment}\">{content}</{tag}>";
    }
}
