namespace SimRecorder.Cli;

/// <summary>
/// A table, and the C# that gives it. Each method makes one public call of the libraries, and notes it.
/// </summary>
internal sealed record Query(Recording Data, string Code)
{
    public Schema Schema => Data.Schema;

    /// <summary>A whole program.</summary>
    public string Program => $"using SimRecorder;\n\nvar numbers = {Code};\nConsole.WriteLine(numbers);\n";

    public static string Chain(string code, string call) => $"{code}\n    .{call}";

    public Query Then(string call, Recording result) => new(result, Chain(Code, call));

    public Query Select(IEnumerable<string> columns)
    {
        string[] names = [.. columns.Distinct()];
        return Then($"Select({Literals.List(names)})", Data.Select(names));
    }

    public Query WithRoles(string? time, string[] keys) =>
        Then($"WithRoles({Literals.List([time, .. keys])})", Data.WithRoles(time, keys));

    public Query AsChanges() => Then("AsChanges()", Data.AsChanges());

    public Query AsPopulations() => Then("AsPopulations()", Data.AsPopulations());

    public Query WhereBetween(string column, object from, object to) =>
        Then($"WhereBetween({Literals.List([column, from, to])})", Data.WhereBetween(column, from, to));

    /// <param name="column">The column to test.</param>
    /// <param name="values">Of its type, or null.</param>
    public Query WhereAmong(SchemaColumn column, IReadOnlyList<object?> values)
    {
        var type = TypeNames.Of(column.Type) + (values.Contains(null) ? "?" : "");
        var call = $"Where<{type}>({Literals.Of(column.Name)}, new {type}[] {{ {Literals.List(values)} }}.Contains)";
        var isBoxed = values.Contains(null) || column.Type.IsEnum;
        return Then(
            call,
            isBoxed ? Data.Where<object?>(column.Name, values.Contains) : column.Accept(new Among(Data, values))
        );
    }

    /// <exception cref="ArgumentException">A value does not suit its column.</exception>
    public Query Where(IEnumerable<Filter> filters) => filters.Aggregate(this, (rows, filter) => filter.ApplyTo(rows));

    public Query At(object time) => Then($"At({Literals.Of(time)})", Data.At(time));

    public Query WithBins(string column, int? bins) =>
        Then($"WithBins({Literals.List(bins is null ? [column] : [column, bins])})", Data.WithBins(column, bins));

    public Query Slice(long start, int rows) => Then($"Slice({start}, {rows})", Data.Slice(start, rows));

    public Query Aggregate(Totals totals) => Then($"Aggregate({totals.Code})", Data.Aggregate(totals.Describe));

    private sealed class Among(Recording data, IReadOnlyList<object?> values) : IColumnVisitor<Recording>
    {
        public Recording Visit<T>(SchemaColumn column)
            where T : notnull => data.Where<T>(column.Name, values.Cast<T>().ToHashSet().Contains);
    }
}
