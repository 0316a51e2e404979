namespace SimRecorder.Tables;

/// <summary>Compares the means of groups whose variances may differ.</summary>
internal static class WelchTests
{
    private const double Level = 0.95;

    public static TestResult Run(IReadOnlyList<GroupValues> groups)
    {
        var isPair = groups.Count == 2;
        var name = isPair ? "Welch's t-test" : "Welch's ANOVA";
        if (Obstacle(groups, isPair) is { } reason)
            return TestResult.NotRun(name, reason);
        return isPair ? TTest(name, groups[0], groups[1]) : Anova(name, groups);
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

    private static TestResult TTest(string name, GroupValues first, GroupValues second)
    {
        static Moments MomentsOf(GroupValues group) => new(group.Present, group.Mean, group.Variance);

        var difference = StudentEstimate.OfDifference(MomentsOf(first), MomentsOf(second));
        return new TestResult(name, difference.P)
        {
            Estimate = difference.Value,
            EstimateName = "Difference",
            Effect = EffectKind.MeanDifference,
            Interval = difference.Interval(Level),
        };
    }

    private static TestResult Anova(string name, IReadOnlyList<GroupValues> groups)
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
        return new TestResult(name, Tails.F(statistic, freedomBetween, freedomWithin));
    }
}
