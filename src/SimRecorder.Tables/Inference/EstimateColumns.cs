using System.Globalization;
using System.Text.RegularExpressions;

namespace SimRecorder.Tables;

/// <summary>
/// The columns of a table of estimates or comparisons: the keys, the outcome, and then its numbers. The level and the
/// baseline are in the labels, so that they last through filters and files.
/// </summary>
internal sealed partial class EstimateColumns
{
    private const string OfChanges = "Outcome (each change counts once)";
    private const string BeforeBaseline = "Difference from ";

    private readonly SchemaColumn[] _numbers;

    /// <param name="schema">That of the table.</param>
    /// <param name="call">What needs the estimates, for messages.</param>
    /// <exception cref="ArgumentException">The table holds no estimates.</exception>
    public EstimateColumns(Schema schema, string call)
    {
        var outcome = Find(schema.Columns, "Outcome") ?? throw NoEstimates(call, "Outcome");
        Outcome = outcome;
        Keys = [.. schema.Columns.TakeWhile(column => column != outcome)];
        _numbers = [.. schema.Columns.Skip(Keys.Length + 1)];
        IsDifference = this["Difference"] is not null;
        Value = this["Difference"] ?? this["Mean"] ?? throw NoEstimates(call, "Mean");
        Low = this["Low"] ?? throw NoEstimates(call, "Low");
        High = this["High"] ?? throw NoEstimates(call, "High");
    }

    /// <summary>The parameters and the groups.</summary>
    public SchemaColumn[] Keys { get; }

    public SchemaColumn Outcome { get; }

    /// <summary>The mean, or the difference.</summary>
    public SchemaColumn Value { get; }

    public SchemaColumn Low { get; }

    public SchemaColumn High { get; }

    public bool IsDifference { get; }

    /// <summary>Whether an outcome is a plain mean, SD or quantile of rows that are changes.</summary>
    public bool WeighsChanges => IsOfChanges(Outcome);

    /// <summary>Such as <c>95% </c>, with its space, or empty if the table does not say.</summary>
    public string Level => LevelOf(Low);

    /// <summary>Such as <c>Tills = 1</c>, or null if the table does not say.</summary>
    public string? Baseline =>
        Value.Label?.StartsWith(BeforeBaseline, StringComparison.Ordinal) == true
            ? Value.Label[BeforeBaseline.Length..]
            : null;

    /// <summary>Says of a difference what it is from.</summary>
    public string Versus => $"less that of {Baseline ?? "the baseline"}";

    [GeneratedRegex("[0-9.]+%")]
    private static partial Regex Percentage { get; }

    /// <summary>One of the numbers, or null if the table lacks it.</summary>
    public SchemaColumn? this[string name] => Find(_numbers, name);

    public static bool AreIn(Schema schema) =>
        Find(schema.Columns, "Outcome") is not null && Find(schema.Columns, "Low") is not null;

    public static bool IsOfChanges(SchemaColumn outcome) => outcome.Label == OfChanges;

    /// <inheritdoc cref="Level"/>
    public static string LevelOf(SchemaColumn bound) =>
        Percentage.Match(bound.Label ?? "") is { Success: true } level ? level.Value + " " : "";

    public static string Percent(double level) =>
        string.Create(CultureInfo.InvariantCulture, $"{100 * level:0.##########}%");

    public static SchemaColumn Number(string name) => new(name, typeof(double?));

    public static SchemaColumn Count(string name) => new(name, typeof(long));

    public static SchemaColumn Text(string name) => new(name, typeof(string));

    public static SchemaColumn Difference(string baseline) =>
        new("Difference", typeof(double?), label: BeforeBaseline + baseline);

    public static SchemaColumn[] Bounds(double level, string of = "") =>
        [
            new(of + "Low", typeof(double?), label: $"{of}Low ({Percent(level)})"),
            new(of + "High", typeof(double?), label: $"{of}High ({Percent(level)})"),
        ];

    /// <summary>
    /// The keys, <c>Outcome</c>, and the numbers. Where a key has one of our names, ours gets a suffix.
    /// </summary>
    public static Schema SchemaOf(IEnumerable<SchemaColumn> keys, bool weighsChanges, IEnumerable<SchemaColumn> numbers)
    {
        var outcome = new SchemaColumn("Outcome", typeof(string), ColumnRole.Key, weighsChanges ? OfChanges : null);
        return AfterKeys(keys, numbers.Prepend(outcome));
    }

    /// <summary>The keys, and then columns of ours, each with a suffix if a key has its name.</summary>
    public static Schema AfterKeys(IEnumerable<SchemaColumn> keys, IEnumerable<SchemaColumn> ours)
    {
        List<SchemaColumn> columns =
        [
            .. keys.Select(key => key.Role == ColumnRole.Time ? key : key.WithRole(ColumnRole.Key)),
        ];
        foreach (var own in ours)
        {
            var name = Schema.FreeName(own.Name, free => columns.Exists(column => column.Name == free));
            columns.Add(new SchemaColumn(name, own.Type, own.Role, own.Label, own.IsNullable));
        }

        return new Schema(columns);
    }

    public static SchemaColumn? Find(IEnumerable<SchemaColumn> columns, string name) =>
        columns.LastOrDefault(column => column.Name == name || IsSuffixed(column.Name, name));

    private static bool IsSuffixed(string name, string stem) =>
        name.StartsWith(stem + "_", StringComparison.Ordinal) && int.TryParse(name.AsSpan(stem.Length + 1), out _);

    private static ArgumentException NoEstimates(string call, string column) =>
        new(
            $"{call} needs what Estimate, CompareWith or BatchMeans gives, "
                + $"and this table has no column '{column}'. Pass one of those, with all its columns."
        );
}
