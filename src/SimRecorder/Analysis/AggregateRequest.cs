namespace SimRecorder;

/// <summary>What a recording's <c>Aggregate</c> was asked for. The names are as the user wrote them.</summary>
internal sealed record AggregateRequest(string[] Groups, ColumnMeasure[] Measures)
{
    /// <summary>Null for all the time there is.</summary>
    public GivenValue? From { get; init; }

    /// <summary>Null for until each run ends.</summary>
    public GivenValue? To { get; init; }

    public Claim Claim { get; init; }

    public bool IsWeighted => Array.Exists(Measures, measure => measure.IsWeighted);

    /// <summary>Whether it takes a plain mean, SD or quantile of a state whose rows are changes.</summary>
    public bool WeighsChanges(TableView table) =>
        (table.Timeline.Kind == RowKind.Changes || Claim == Claim.Changes)
        && Array.Exists(Measures, measure => measure.WeighsRows && table.IsState(table.Schema[measure.Column!].Name));

    /// <summary>The call that needs a time, for messages, or null if none does.</summary>
    public string? TimedCall =>
        Array.Find(Measures, measure => measure.IsWeighted)?.Call ?? (From is null ? null : "During");
}

/// <summary>One column of the result.</summary>
/// <param name="Call">The builder's call, for messages.</param>
/// <param name="Statistic">Null for the number of rows, or the time that they hold.</param>
/// <param name="Column">What it is a statistic of.</param>
/// <param name="Name">The name that it was given, if any.</param>
internal sealed record ColumnMeasure(string Call, Statistic? Statistic, string? Column, string? Name)
{
    public bool IsWeighted { get; init; } = Statistic?.IsWeighted ?? false;

    /// <summary>Whether it is a count of rows under a name that the caller gave.</summary>
    public bool IsNamedCount { get; init; }

    public bool IsExtreme => Statistic == Statistic.Min || Statistic == Statistic.Max;

    public bool WeighsRows => Call is "Mean" or "Sd" or "Median" or "Quantile";

    public string NameIn(Schema source) => Name ?? $"{Statistic!.Name}_{source[Column!].Name}";
}
