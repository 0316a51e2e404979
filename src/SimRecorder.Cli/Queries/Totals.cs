namespace SimRecorder.Cli;

/// <summary>What an aggregate is asked for, and the C# that asks it.</summary>
internal sealed record Totals(Func<RecordingAggregateBuilder, RecordingAggregateBuilder> Describe, string Code)
{
    public static Totals Empty { get; } = new(a => a, "a => a");

    public static Totals By(params string[] columns) =>
        Empty.Then($"GroupBy({Literals.List(columns)})", a => a.GroupBy(columns));

    public Totals As(Claim claim) =>
        claim switch
        {
            Claim.Populations => Then("AsPopulations()", a => a.AsPopulations()),
            Claim.Changes => Then("AsChanges()", a => a.AsChanges()),
            _ => this,
        };

    public Totals After(object time) => Then($"After({Literals.Of(time)})", a => a.After(time));

    /// <param name="source">The table, which may have a column of the usual name.</param>
    public Totals Count(Schema source) => Named("Count", source, (a, name) => a.Count(name));

    /// <inheritdoc cref="Count"/>
    public Totals Duration(Schema source) => Named("Duration", source, (a, name) => a.Duration(name));

    /// <param name="statistic">The name of the builder's call.</param>
    /// <param name="column">What it is a statistic of.</param>
    public Totals Of(string statistic, string column) =>
        Then($"{statistic}({Literals.Of(column)})", a => statistic switch
            {
                "Mean" => a.Mean(column),
                "TimeMean" => a.TimeMean(column),
                "Max" => a.Max(column),
                "Min" => a.Min(column),
                "Sum" => a.Sum(column),
                _ => throw new ArgumentOutOfRangeException(nameof(statistic)),
            });

    private Totals Named(
        string call,
        Schema source,
        Func<RecordingAggregateBuilder, string, RecordingAggregateBuilder> add
    )
    {
        var name = Schema.FreeName(call, free =>
            source.Columns.Any(column => column.Name.Equals(free, StringComparison.OrdinalIgnoreCase))
        );
        return Then($"{call}({(name == call ? "" : Literals.Of(name))})", a => add(a, name));
    }

    private Totals Then(string call, Func<RecordingAggregateBuilder, RecordingAggregateBuilder> next) =>
        new(a => next(Describe(a)), $"{Code}.{call}");
}
