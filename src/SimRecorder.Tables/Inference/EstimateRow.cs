namespace SimRecorder.Tables;

/// <summary>One row of a table of estimates. What the table has no column for is null.</summary>
/// <param name="Set">The number of its keys, as the index gives it.</param>
/// <param name="Outcome">What is estimated.</param>
/// <param name="Value">The mean or the difference.</param>
/// <param name="Low">The start of its interval.</param>
/// <param name="High">The end.</param>
internal sealed record EstimateRow(int Set, string Outcome, double? Value, double? Low, double? High)
{
    /// <summary>The number of runs or batches.</summary>
    public double? Units { get; init; }

    public double? Missing { get; init; }

    public double? AdjustedP { get; private init; }

    public double? Correlation { get; private init; }

    /// <summary>That of the interval, or the test, or why there is neither.</summary>
    public string? Method { get; private init; }

    /// <param name="rows">All of the table.</param>
    /// <param name="columns">Its columns.</param>
    /// <param name="keys">Numbers its rows by some of their keys.</param>
    public static List<EstimateRow> ReadAll(RowBuffer rows, EstimateColumns columns, GroupIndex keys)
    {
        var sets = keys.GroupsOf(rows, 0, rows.Capacity).ToArray();
        return [.. sets.Select(RowOf)];

        EstimateRow RowOf(int set, int row) =>
            new(
                set,
                Text(columns.Outcome, row) ?? "",
                Number(columns.Value, row),
                Number(columns.Low, row),
                Number(columns.High, row)
            )
            {
                Units = Number(columns["Runs"] ?? columns["Batches"], row),
                Missing = Number(columns["Missing"], row),
                AdjustedP = Number(columns["AdjustedP"], row),
                Correlation = Number(columns["Correlation"], row),
                Method = Text(columns["Method"] ?? columns["Test"], row),
            };

        string? Text(SchemaColumn? column, int row) => TextAt(rows, column, row);

        double? Number(SchemaColumn? column, int row) => NumberAt(rows, column, row);
    }

    public static string? TextAt(RowBuffer rows, SchemaColumn? column, int row) =>
        column is null ? null : CellsOf(rows, column).Format(row);

    public static double? NumberAt(RowBuffer rows, SchemaColumn? column, int row)
    {
        if (column is null || CellsOf(rows, column).IsNull(row))
            return null;
        var line = NumberLine.Of(column) ?? throw NotNumbers(column);
        return line.Real(CellsOf(rows, column).CellAt(row));
    }

    private static ColumnBuffer CellsOf(RowBuffer rows, SchemaColumn column) =>
        rows.Columns[rows.Schema.IndexOf(column.Name)];

    private static ArgumentException NotNumbers(SchemaColumn column) =>
        new(
            TerminalText.Escape(
                $"Column '{column.Name}' holds {column.TypeName}, and estimates are numbers. Mend its cells."
            )
        );
}
