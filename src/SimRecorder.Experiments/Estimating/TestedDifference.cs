using SimRecorder.Tables;

namespace SimRecorder;

/// <summary>
/// The interval and the p-value of a difference between two sets' means, by the test that suits them.
/// </summary>
/// <param name="Test">Its name, or why there is none.</param>
/// <param name="Bounds">Null if there is none.</param>
/// <param name="P">The same.</param>
internal sealed record TestedDifference(string Test, (double Low, double High)? Bounds = null, double? P = null)
{
    private const string ByNewcombe = " with Newcombe's interval";
    private const string FewPairs = MeanInterval.None + "fewer than two paired runs have values.";
    private const string SameDifferences =
        MeanInterval.None + "the paired runs all differ by the same amount. A rare difference needs more runs.";

    /// <summary>Of runs that are independent.</summary>
    public static TestedDifference Of(Moments own, Moments other, double level, Func<bool> couldBeEither)
    {
        if (Math.Min(own.Count, other.Count) < 2)
            return new(MeanInterval.FewRuns);
        if (AreYesNo(own, other, couldBeEither))
        {
            var (ownYes, otherYes) = (
                (long)Math.Round(own.Mean * own.Count),
                (long)Math.Round(other.Mean * other.Count)
            );
            return new(
                FisherExact.Name + ByNewcombe,
                Proportion.Of(own.Mean, own.Count, level).Less(Proportion.Of(other.Mean, other.Count, level)),
                FisherExact.P(ownYes, otherYes, own.Count - ownYes, other.Count - otherYes)
            );
        }

        return own.IsConstant && other.IsConstant
            ? new(MeanInterval.SameRuns)
            : ByStudent("Welch's t-test", StudentEstimate.OfDifference(own, other), level);
    }

    /// <summary>Of runs that share their seeds two by two.</summary>
    public static TestedDifference Of(List<(double Own, double Other)> pairs, double level, Func<bool> couldBeEither)
    {
        if (pairs.Count < 2)
            return new(FewPairs);
        var (own, other) = (Moments.Of(pairs.Select(pair => pair.Own)), Moments.Of(pairs.Select(pair => pair.Other)));
        if (AreYesNo(own, other, couldBeEither))
        {
            return OfChanges(
                pairs.Count(pair => pair is (1, 0)),
                pairs.Count(pair => pair is (0, 1)),
                pairs.Count,
                level
            );
        }

        if (own.IsConstant && other.IsConstant)
            return new(MeanInterval.SameRuns);

        var size = pairs.Max(pair => Math.Max(Math.Abs(pair.Own), Math.Abs(pair.Other)));
        var differences = Moments.Of(pairs.Select(pair => pair.Own - pair.Other), size);
        return differences.IsConstant
            ? new(SameDifferences)
            : ByStudent("Paired t-test", StudentEstimate.OfMean(differences), level);
    }

    private static bool AreYesNo(Moments own, Moments other, Func<bool> couldBeEither) =>
        own.IsYesNo && other.IsYesNo && (!own.IsConstant || !other.IsConstant || couldBeEither());

    // The difference is the share of the pairs that rise less that of those that fall. No pair does both.
    private static TestedDifference OfChanges(int rises, int falls, int pairs, double level)
    {
        var (up, down) = ((double)rises / pairs, (double)falls / pairs);
        var correlation = up * down == 0 ? 0 : -Math.Sqrt(up * down / ((1 - up) * (1 - down)));
        return new(
            "McNemar's exact paired test" + ByNewcombe,
            Proportion.Of(up, pairs, level).Less(Proportion.Of(down, pairs, level), correlation),
            Math.Min(1, 2 * Tails.Binomial(Math.Max(rises, falls), rises + falls, chance: 0.5))
        );
    }

    private static TestedDifference ByStudent(string test, StudentEstimate estimate, double level) =>
        new(test + (estimate.IsSkewed ? MeanInterval.Skewed : ""), estimate.Interval(level), estimate.P);
}
