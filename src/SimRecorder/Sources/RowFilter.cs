namespace SimRecorder;

/// <summary>A test of rows.</summary>
/// <param name="Inputs">The columns that it may read.</param>
/// <param name="Passes">Given rows that start with those columns, says whether to keep one.</param>
internal sealed record RowFilter(string[] Inputs, Func<RowBuffer, int, bool> Passes)
{
    /// <summary>The columns that it does read. Those of a test of whole rows are known once it has run.</summary>
    public IEnumerable<string> Tested { get; init; } = Inputs;

    /// <summary>If set, no row outside it passes.</summary>
    public ValueRange? Range { get; private init; }

    public static RowFilter Within(ValueRange range) =>
        new([range.Column.Name], (rows, row) => range.Contains(rows.Columns[0], row)) { Range = range };
}
