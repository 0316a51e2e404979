namespace SimRecorder.Tables;

/// <summary>Compares the means of groups whose variances may differ.</summary>
internal static class WelchTests
{
    private const double Level = 0.95;
    private const string OfPair = "Welch's t-test";
    private const string OfMany = "Welch's ANOVA";
    private const string Skewed = $"The values are skewed, so this is {OfPair}{MeanInterval.Skewed}";

    /// <param name="groups">The groups.</param>
    /// <param name="allowsForSkew">Otherwise it takes the means for normal, as R does.</param>
    public static TestResult Run(IReadOnlyList<GroupValues> groups, bool allowsForSkew)
    {
        var isPair = groups.Count == 2;
        if (Obstacle(groups, isPair) is { } reason)
            return TestResult.NotRun(isPair ? OfPair : OfMany, reason);
        Moments[] samples =
        [
            .. groups.Select(group => allowsForSkew ? group.Shape : new(group.Present, group.Mean, group.Variance)),
        ];
        if (isPair)
            return TTest(StudentEstimate.OfDifference(samples[0], samples[1]));
        var skewOfFewest = Moments.SharedSkewness(samples) / Math.Sqrt(samples.Min(sample => sample.Count));
        return Math.Abs(skewOfFewest) > StudentEstimate.SlightSkew ? EachPair(samples) : Anova(groups);
    }

    private static string? Obstacle(IReadOnlyList<GroupValues> groups, bool isPair)
    {
        if (groups.Any(group => group.Levels is not null))
            return "the variable is categorical";
        if (groups.Any(group => group.Present < 2))
            return "a group has only one value";
        if (groups.Any(group => !double.IsFinite(group.Variance)))
            return "a value is NaN or infinite";

        // The t-test divides by a sum of the two variances, and the ANOVA by each.
        var constantGroupsAllowed = isPair ? 1 : 0;
        if (groups.Count(group => group.Variance == 0) > constantGroupsAllowed)
            return "the values within a group are all the same";
        return null;
    }

    private static TestResult TTest(StudentEstimate difference) =>
        new(OfPair, difference.P)
        {
            Estimate = difference.Value,
            EstimateName = "Difference",
            Effect = EffectKind.MeanDifference,
            Interval = difference.Interval(Level),
            Note = difference.IsSkewed ? $"{Skewed}." : null,
        };

    // The ANOVA has no correction for skew.
    private static TestResult EachPair(Moments[] samples)
    {
        var pValues = ManyComparisons
            .Pairs(samples.Length)
            .Select(pair => StudentEstimate.OfDifference(samples[pair.First], samples[pair.Second]).P);
        return new($"{OfPair} of each pair, combined", ManyComparisons.Least([.. pValues]))
        {
            Note = $"{Skewed} for each pair of groups, combined by Bonferroni's method.",
        };
    }

    private static TestResult Anova(IReadOnlyList<GroupValues> groups)
    {
        static double Weight(GroupValues group) => group.Present / group.Variance;

        double k = groups.Count;
        var totalWeight = groups.Sum(Weight);
        var weightedMean = groups.Sum(group => Weight(group) * group.Mean) / totalWeight;
        var squaresBetween = groups.Sum(group => Weight(group) * Math.Pow(group.Mean - weightedMean, 2));

        // The weights are themselves estimates, which shrinks the statistic and its degrees of freedom.
        double WeightDoubt(GroupValues group) => Math.Pow(1 - (Weight(group) / totalWeight), 2) / (group.Present - 1);
        var doubt = groups.Sum(WeightDoubt) / ((k * k) - 1);
        var correction = 1 + (2 * (k - 2) * doubt);

        var freedomBetween = k - 1;
        var freedomWithin = 1 / (3 * doubt);
        var statistic = squaresBetween / (freedomBetween * correction);
        return new TestResult(OfMany, Tails.F(statistic, freedomBetween, freedomWithin));
    }
}
