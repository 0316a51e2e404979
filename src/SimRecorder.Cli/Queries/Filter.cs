namespace SimRecorder.Cli;

/// <summary>The rows with some values of a column, typed as <c>3, 7, 12</c> or as <c>3..12</c>.</summary>
internal sealed record Filter(string Column, string Text)
{
    /// <exception cref="ArgumentException">A value does not suit the column.</exception>
    public Query ApplyTo(Query rows)
    {
        var column = rows.Schema[Column];
        var ends = Text.Split("..", StringSplitOptions.TrimEntries);
        if (Form.Suits(column, Accepts.Scales) && ends is [var from, var to])
            return rows.WhereBetween(Column, Bound(column, from), Bound(column, to));
        var values = TextList.Split(Text).ConvertAll(text => text is null ? null : Cells.Parse(column, text));
        return rows.WhereAmong(column, values);
    }

    private static object Bound(SchemaColumn column, string text) =>
        column.IsNumeric ? Cells.ParsePlace(column, text) : Cells.Parse(column, text);
}
