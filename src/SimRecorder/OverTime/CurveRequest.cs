namespace SimRecorder;

/// <summary>What curves were asked for. The names are exactly those of the table.</summary>
/// <param name="Column">The values, or null to count the rows.</param>
/// <param name="By">The columns whose values get a curve each.</param>
internal sealed record CurveRequest(string? Column, string[] By)
{
    public const string Call = "OverTime";

    /// <summary>Null for all the time there is.</summary>
    public (GivenValue From, GivenValue To)? Window { get; init; }

    /// <exception cref="ArgumentException">A column is unknown or does not suit.</exception>
    /// <exception cref="InvalidOperationException">The table has no time.</exception>
    public static CurveRequest Of(Schema schema, string? column, IEnumerable<string> by)
    {
        var time = TimedTable.AxisOf(schema, Call).Column;
        string[] groups = [.. by.Select(name => schema[name].Name).Distinct()];
        if (groups.Contains(time.Name))
            throw Refusal($"'{time.Name}' is the time, so its values cannot have a curve each. Name another column.");
        if (column is null)
            return new(null, groups);

        var values = schema[column];
        if (values.HasArithmetic || values.Type == typeof(TimeSpan))
            return new(values.Name, groups);
        throw Refusal(
            $"{Call} needs numbers, and column '{values.Name}' holds {values.Holds}. "
                + $"Name another column, or use CountOverTime(\"{values.Name}\")."
        );
    }

    private static ArgumentException Refusal(string problem) => new(TerminalText.Escape(problem));
}
