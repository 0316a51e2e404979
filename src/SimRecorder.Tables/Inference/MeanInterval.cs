namespace SimRecorder.Tables;

/// <summary>The one choice of an interval for a mean, under estimates, stopping and curves.</summary>
/// <param name="Method">Its name, or why there is none.</param>
/// <param name="Bounds">Null if there is none.</param>
internal readonly record struct MeanInterval(string Method, (double Low, double High)? Bounds = null)
{
    /// <summary>How a reason begins, where a method would be named.</summary>
    public const string None = "No interval: ";
    public const string Skewed = " with Johnson's skew correction";
    public const string FewRuns = None + "fewer than two runs have a value.";
    public const string SameRuns =
        None + "the runs are identical. A random model must draw from run.Random, and a rare event needs more runs.";

    /// <param name="sample">Independent values.</param>
    /// <param name="level">The confidence.</param>
    /// <param name="couldBeEither">Says whether values that are all 0 or all 1 are those of a yes/no outcome.</param>
    public static MeanInterval Of(Moments sample, double level, Func<bool> couldBeEither)
    {
        if (sample.Count < 2)
            return new(FewRuns);
        if (sample.IsYesNo && (!sample.IsConstant || couldBeEither()))
        {
            var (_, low, high) = Proportion.Of(sample.Mean, sample.Count, level);
            return new("Clopper and Pearson's method", (low, high));
        }

        return sample.IsConstant ? new(SameRuns) : ByStudent(sample, level);
    }

    public static MeanInterval ByStudent(Moments sample, double level) =>
        new("Student's t" + (sample.IsSkewed ? Skewed : ""), StudentEstimate.OfMean(sample).Interval(level));

    public static bool IsReason(string? method) => method?.StartsWith(None, StringComparison.Ordinal) == true;
}
