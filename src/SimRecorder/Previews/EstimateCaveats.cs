namespace SimRecorder;

/// <summary>
/// What the last columns of a table of estimates say, which must be seen even where they are not shown.
/// </summary>
internal static class EstimateCaveats
{
    /// <summary>How a reason begins, where a method or a test would be named.</summary>
    public const string NoInterval = "No interval: ";

    /// <summary>Null if no run is left out.</summary>
    public static string? MissingIn(TableView table) =>
        Find(table.Schema, "Missing", typeof(long)) is { } column
        && ColumnReader.Read<long?>(table.Select([column.Name])).Max() is > 0 and var most
            ? $"{column.Name}: up to {Words.Count(most, "run")} per estimate, left out as unfinished or without a value"
            : null;

    /// <summary>Why some numbers are null, or in doubt.</summary>
    public static IEnumerable<string> ReasonsIn(TableView table)
    {
        // A model's own table may have an outcome and a reason too, but no bounds.
        if (!table.Schema.Columns.Any(column => column.Label?.Contains("Low (", StringComparison.Ordinal) == true))
            return [];
        IEnumerable<string> Texts(string name) =>
            Find(table.Schema, name, typeof(string)) is { } column
                ? ColumnReader.Read<string?>(table.Select([column.Name])).OfType<string>().Distinct()
                : [];
        return Texts("Method").Concat(Texts("Test")).Where(IsReason).Concat(Texts("Reason"));
    }

    public static bool IsReason(string method) => method.StartsWith(NoInterval, StringComparison.Ordinal);

    // Null for any other table. It has a suffix if a parameter has its name.
    private static SchemaColumn? Find(Schema schema, string name, Type type) =>
        schema.Columns.Any(column => column.Name.StartsWith("Outcome", StringComparison.Ordinal))
            ? schema.Columns.LastOrDefault(column => column.Name.Split('_')[0] == name && column.Type == type)
            : null;
}
