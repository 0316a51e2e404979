namespace SimRecorder.Tables;

/// <summary>
/// The size, mean and variance of a sample, and what it shows of its shape. The variance has n - 1, and is NaN for
/// fewer than two values.
/// </summary>
internal readonly record struct Moments(long Count, double Mean, double Variance)
{
    /// <summary>A spread that is this small a share of the values is only rounding.</summary>
    public const double Rounding = 1e-14;

    // Normal values have a skewness of more standard errors than this once in a hundred samples.
    private const double ClearSkew = 2.576;

    // Values that are never negative need a long tail to have an SD of more than this share of their mean.
    private const double WideSpread = 0.75;

    /// <summary>Whether it has no values but 0 and 1.</summary>
    public bool IsYesNo { get; private init; }

    /// <summary>Whether all its values are the same, but for rounding.</summary>
    public bool IsConstant { get; private init; }

    public bool IsNeverNegative { get; private init; }

    /// <summary>Whether its skew is to be allowed for. By default, if that is more than chance.</summary>
    public bool IsSkewed { get; init; }

    public double VarianceOfMean => Variance / Count;

    public double SkewnessOfMean => Skewness / Math.Sqrt(Count);

    private double Skewness { get; init; }

    /// <param name="values">The sample.</param>
    /// <param name="size">That of the numbers which they are differences of, for their rounding.</param>
    public static Moments Of(IEnumerable<double> values, double size = 0)
    {
        var tally = default(Tally);
        tally.AddAll(values is ArraySegment<double> inPlace ? inPlace : values.ToArray());
        return Of(tally, (long)tally.Weight, size);
    }

    /// <param name="tally">The values.</param>
    /// <param name="count">How many independent ones they stand for.</param>
    /// <param name="size">As for values one by one.</param>
    public static Moments Of(in Tally tally, long count, double size = 0)
    {
        var (n, mean) = ((double)count, tally.IsEmpty ? double.NaN : tally.Mean);
        var skewness = tally.Skewness * Math.Sqrt(n * (n - 1)) / (n - 2);
        var variance = count < 2 ? double.NaN : tally.Variance * n / (n - 1);
        var errors = double.IsFinite(skewness) ? skewness / ErrorOfSkewness(n) : 0;
        size = Math.Max(size, Math.Abs(mean));
        return new(count, mean, variance)
        {
            // Between 0 and 1, only those two values have so great a variance.
            IsYesNo = tally is { Min: 0 or 1, Max: 0 or 1 } && tally.Variance >= mean * (1 - mean) * (1 - 1e-9),
            IsConstant = double.IsFinite(mean) && (tally.Max - tally.Min <= Rounding * size || tally.Variance == 0),
            Skewness = double.IsFinite(skewness) ? skewness : 0,
            IsNeverNegative = tally.Min >= 0,
            IsSkewed =
                Math.Abs(errors) > ClearSkew
                || (errors > 1 && tally.Min >= 0 && Math.Sqrt(variance) > WideSpread * mean),
        };
    }

    /// <summary>The skewness of samples that have one shape, or 0 if it may be chance.</summary>
    public static double SharedSkewness(params Moments[] samples)
    {
        double n = samples.Sum(sample => sample.Count);
        var skewness = samples.Sum(sample => sample.Count * sample.Skewness) / n;
        return Math.Abs(skewness) > ClearSkew * ErrorOfSkewness(n) ? skewness : 0;
    }

    private static double ErrorOfSkewness(double n) => Math.Sqrt(6 * n * (n - 1) / ((n - 2) * (n + 1) * (n + 3)));
}
