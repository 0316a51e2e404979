using System.Globalization;

namespace SimRecorder.Cli;

/// <summary>The rows with some values of a column, typed as <c>3, 7, 12</c>, <c>3..12</c> or <c>3..</c>.</summary>
internal sealed record Filter(string Column, string Text)
{
    /// <exception cref="ArgumentException">A value does not suit the column.</exception>
    public Query ApplyTo(Query rows)
    {
        var column = rows.Schema[Column];
        var ends = Text.Split("..", StringSplitOptions.TrimEntries);
        if (Form.Suits(column, Accepts.Scales) && ends is [var from, var to])
            return rows.WhereBetween(Column, Bound(column, from, isEnd: false), Bound(column, to, isEnd: true));
        return rows.WhereAmong(
            column,
            TextList.Split(Text).ConvertAll(text => text is null ? null : Value(column, text))
        );
    }

    private object Bound(SchemaColumn column, string text, bool isEnd)
    {
        if (text == "")
            return Cells.Extreme(column, isEnd);

        // A range of whole numbers may end between two of them.
        var isNumber = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out _);
        return column.IsNumeric && isNumber ? Cells.ParsePlace(column, text) : Value(column, text);
    }

    private object Value(SchemaColumn column, string text)
    {
        var problem =
            $"The filter '{Text}' does not suit '{Column}', which holds {column.Holds}. "
            + "Type a list such as 1, 2, 5, or one range such as 1..5 or 5.. with its ends included.";
        return column.Scalar.Parse(text) ?? throw new ArgumentException(TerminalText.Escape(problem));
    }
}
