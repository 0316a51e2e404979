namespace SimRecorder;

/// <param name="values">Those of the point.</param>
/// <param name="count">How many independent ones they stand for.</param>
/// <param name="isYesNo">Whether every point of the curves has 0 or 1 as its least and its greatest value.</param>
internal delegate (double Low, double High)? IntervalOfPoint(Tally values, long count, bool isYesNo);

/// <summary>What curves were asked for. The names are exactly those of the table.</summary>
/// <param name="Column">The values, or null to count the rows.</param>
/// <param name="By">The columns whose values get a curve each.</param>
internal sealed record CurveRequest(string? Column, string[] By)
{
    public const string Call = "OverTime";
    public const int MostLines = 1000;

    /// <summary>Null for all the time there is.</summary>
    public (GivenValue From, GivenValue To)? Window { get; init; }

    /// <summary>The middle share of the values that a band is to cover, or 0.</summary>
    public double Share { get; init; }

    /// <summary>If set, it makes a band of each point's values.</summary>
    public IntervalOfPoint? Interval { get; init; }

    /// <summary>Whether to take each row at its own time, whatever the table says.</summary>
    public bool IsPlain { get; init; }

    /// <summary>Whether they are for a picture, which has room for more than a table in a browser.</summary>
    public bool IsForPlot { get; init; }

    public bool HasBand => Share > 0 || Interval is not null;

    public int MostCurves => IsForPlot ? MostLines : CurveGroups.UsualMost;

    /// <summary>Of curves times distinct times, beyond which those are pooled.</summary>
    public int MostCells => IsForPlot ? 2_000_000 : 200_000;

    /// <summary>Of each of so many curves.</summary>
    public int MostMarks(int curves) => (IsForPlot ? 5000 : 5000 / curves) - 1;

    /// <exception cref="ArgumentException">A column is unknown or does not suit.</exception>
    /// <exception cref="InvalidOperationException">The table has no time.</exception>
    public static CurveRequest Of(TableView table, string? column, IEnumerable<string> by)
    {
        var (schema, time) = (table.Schema, table.Axis(Call).Column);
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
