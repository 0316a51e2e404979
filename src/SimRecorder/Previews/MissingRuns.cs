namespace SimRecorder;

/// <summary>The column of a table of estimates that counts the runs that are left out.</summary>
internal static class MissingRuns
{
    /// <summary>Null for any other table. It is the last, and has a suffix if a parameter has its name.</summary>
    public static SchemaColumn? ColumnIn(Schema schema) =>
        schema.Columns.Any(column => column.Name.StartsWith("Outcome", StringComparison.Ordinal))
            ? schema.Columns.LastOrDefault(column =>
                column.Name.Split('_')[0] == "Missing" && column.Type == typeof(long)
            )
            : null;

    /// <summary>Null if none is left out.</summary>
    public static string? NoteOn(TableView table) =>
        ColumnIn(table.Schema) is { } column
        && ColumnReader.Read<long?>(table.Select([column.Name])).Max() is > 0 and var most
            ? $"{column.Name}: up to {Words.Count(most, "run")} per estimate, left out as unfinished or without a value"
            : null;
}
