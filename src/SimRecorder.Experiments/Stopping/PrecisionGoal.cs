using SimRecorder.Tables;
using static System.FormattableString;

namespace SimRecorder;

/// <summary>Reads the outcomes of some runs, and keeps them for the next round.</summary>
internal delegate RunOutcomes ReadOutcomes(Study study, RunFiles table, Dictionary<RunId, RowBuffer> known);

/// <summary>When a parameter set has had enough replicates.</summary>
internal sealed class PrecisionGoal
{
    // Fewer would say little of the spread.
    private const int UsualStart = 5;

    private readonly double? _relative;
    private readonly double? _absolute;

    public PrecisionGoal(
        string table,
        double? relativeHalfWidth,
        double? absoluteHalfWidth,
        int maxReplicates,
        double level
    )
    {
        ArgumentNullException.ThrowIfNull(table);
        StudentEstimate.CheckLevel(level);
        if ((relativeHalfWidth ?? absoluteHalfWidth) is null)
        {
            throw new ArgumentException(
                "No precision is named. Pass relativeHalfWidth, such as 0.05 for 5% of the mean, or absoluteHalfWidth.",
                nameof(relativeHalfWidth)
            );
        }

        if (maxReplicates < 2)
        {
            throw new ArgumentOutOfRangeException(
                nameof(maxReplicates),
                maxReplicates,
                "An interval needs two runs. Pass at least 2."
            );
        }

        _relative = Positive(relativeHalfWidth, nameof(relativeHalfWidth));
        _absolute = Positive(absoluteHalfWidth, nameof(absoluteHalfWidth));
        (Table, MaxReplicates, Level) = (table, maxReplicates, level);
    }

    public string Table { get; }

    public int MaxReplicates { get; }

    public double Level { get; }

    public required ReadOutcomes Read { get; init; }

    /// <param name="asked">By <c>WithReplicates</c>, or 1.</param>
    public int FirstReplicates(int asked)
    {
        if (asked <= MaxReplicates)
            return asked > 1 ? asked : Math.Min(UsualStart, MaxReplicates);
        throw new InvalidOperationException(
            Invariant($"WithReplicates asks for {asked}, and maxReplicates allows {MaxReplicates}. Change one.")
        );
    }

    public Margin MarginOf(string outcome, Moments sample)
    {
        if (sample.Count < 2)
            return new Margin(outcome, sample.Count == 0 ? null : sample.Mean, null, null);
        var (low, high) = StudentEstimate.OfMean(sample).Interval(Level);
        var target = Math.Max(_absolute ?? 0, (_relative ?? 0) * Math.Abs(sample.Mean));
        return new Margin(outcome, sample.Mean, (high - low) / 2, target);
    }

    /// <summary>
    /// Half of the further replicates that seem to be needed, but no more than there are: early guesses are poor.
    /// </summary>
    public int NextReplicates(int now, Margin worst)
    {
        var needed = now * worst.Excess * worst.Excess;
        var more = Math.Clamp(Math.Ceiling((needed - now) / 2), 1, now);
        return Math.Min(MaxReplicates, now + (int)more);
    }

    private static double? Positive(double? halfWidth, string name) =>
        halfWidth is null or (> 0 and < double.PositiveInfinity)
            ? halfWidth
            : throw new ArgumentOutOfRangeException(name, halfWidth, "Pass a finite half-width greater than zero.");
}

/// <summary>How precise the mean of one outcome is. What cannot be computed is null.</summary>
internal sealed record Margin(string? Outcome, double? Mean, double? HalfWidth, double? Target)
{
    public static Margin Unknown { get; } = new(null, null, null, null);

    public bool IsMet => HalfWidth <= Target;

    /// <summary>The half-width as a multiple of the target. Infinite if there is none.</summary>
    public double Excess
    {
        get
        {
            if (HalfWidth == 0)
                return 0;
            return HalfWidth / Target is >= 0 and { } multiple ? multiple : double.PositiveInfinity;
        }
    }
}
