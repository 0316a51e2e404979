namespace SimRecorder.Tables;

/// <summary>Compares one variable's values in two or more groups, each of which has some.</summary>
public delegate TestResult GroupTest(IReadOnlyList<GroupValues> groups);

/// <summary>The built-in tests, each a <see cref="GroupTest"/> that agrees with R's default.</summary>
public static class HypothesisTests
{
    /// <summary>Welch's t-test for two groups, and Welch's ANOVA for more.</summary>
    public static TestResult Welch(IReadOnlyList<GroupValues> groups) => WelchTests.Run(groups, allowsForSkew: false);

    /// <summary>
    /// The Wilcoxon rank sum test for two groups, exact if both have under 50 values and none is tied, and
    /// Kruskal-Wallis for more.
    /// </summary>
    public static TestResult RankSum(IReadOnlyList<GroupValues> groups) =>
        groups.Count == 2 ? RankTests.Wilcoxon(groups) : RankTests.KruskalWallis(groups);

    /// <summary>The Kruskal-Wallis test, for two groups too.</summary>
    public static TestResult KruskalWallis(IReadOnlyList<GroupValues> groups) => RankTests.KruskalWallis(groups);

    /// <summary>Fisher's exact test for two levels in two groups, and otherwise <see cref="ChiSquare"/>.</summary>
    public static TestResult FisherOrChiSquare(IReadOnlyList<GroupValues> groups) =>
        Fisher(groups) ?? ChiSquare(groups);

    /// <summary>Pearson's chi-square test, without a continuity correction.</summary>
    public static TestResult ChiSquare(IReadOnlyList<GroupValues> groups) =>
        ChiSquareTest.Run(groups, allowsForRare: false);

    /// <summary>Also <see cref="FisherOrChiSquare"/>, but by simulation where a level is too rare for that.</summary>
    internal static TestResult OfLevels(IReadOnlyList<GroupValues> groups) =>
        Fisher(groups) ?? ChiSquareTest.Run(groups, allowsForRare: true);

    private static TestResult? Fisher(IReadOnlyList<GroupValues> groups) =>
        ComparedGroups.CountsOf(groups) is [[var a, var b], [var c, var d]] ? FisherExact.Test(a, b, c, d) : null;
}
