using SimRecorder.Tables;

namespace SimRecorder;

/// <summary>Reads the outcomes of some runs, and keeps them for the next round.</summary>
internal delegate RunOutcomes ReadOutcomes(Study study, RunFiles table, KnownOutcomes known);

/// <summary>When a parameter set has had enough replicates.</summary>
internal sealed class PrecisionGoal
{
    // An event that so many runs have not shown has a chance of under 3%.
    private const int FewestThatAgree = 100;

    // That of a mean which rests on about ten unusual runs. Fewer say too little of how large they can be.
    private const double MostSkewness = 1 / 3.0;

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

        if (relativeHalfWidth >= 1)
        {
            throw new ArgumentOutOfRangeException(
                nameof(relativeHalfWidth),
                relativeHalfWidth,
                "Pass a share below 1, such as 0.05 for 5%."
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

    /// <param name="outcome">What the sample is of.</param>
    /// <param name="sample">The runs that have a value.</param>
    /// <param name="fewest">How many must have one, at least two.</param>
    public Margin MarginOf(string outcome, Moments sample, int fewest)
    {
        var unknown = new Margin(outcome, sample.Count, sample.Count == 0 ? null : sample.Mean, null, null);
        if (sample.Count < fewest || (sample.IsConstant && sample.Count < Math.Min(FewestThatAgree, MaxReplicates)))
            return unknown;

        // Not by the other sets, which a shard may lack. Nobody asks for a proportion to within 1.
        if (MeanInterval.Of(sample, Level, couldBeEither: () => _absolute is null or < 1).Bounds is not var (low, high))
            return unknown with { IsConstant = true };
        var target = Math.Max(_absolute ?? 0, (_relative ?? 0) * Math.Abs(sample.Mean));
        var skew = sample is { IsSkewed: true, IsYesNo: false } ? Math.Abs(sample.SkewnessOfMean) / MostSkewness : 0;
        return unknown with { HalfWidth = (high - low) / 2, Target = target, ExcessSkew = skew };
    }

    /// <summary>
    /// Half of the further replicates that seem to be needed, but no more than there are: early guesses are poor.
    /// </summary>
    public int NextReplicates(int now, Margin worst)
    {
        if (worst.IsMet)
            return now;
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
internal sealed record Margin(string? Outcome, long Values, double? Mean, double? HalfWidth, double? Target)
{
    public static Margin Unknown { get; } = new(null, 0, null, null, null);

    /// <summary>The greater, the worse.</summary>
    public (bool, double) Rank => (!IsMet, Excess);

    /// <summary>Whether so many runs have given the same value that more would be wasted on it.</summary>
    public bool IsConstant { get; init; }

    /// <summary>The skewness of the mean, as a multiple of what is allowed. It falls as the half-width does.</summary>
    public double ExcessSkew { get; init; }

    public bool IsMet => Excess <= 1;

    public PrecisionStatus Status =>
        IsConstant ? PrecisionStatus.NoSpread
        : IsMet ? PrecisionStatus.Precise
        : PrecisionStatus.AtMaximum;

    /// <summary>The half-width as a multiple of the target. Infinite if more runs must show it.</summary>
    public double Excess
    {
        get
        {
            if (IsConstant)
                return 0;
            return HalfWidth / Target is >= 0 and { } multiple
                ? Math.Max(multiple, ExcessSkew)
                : double.PositiveInfinity;
        }
    }
}
