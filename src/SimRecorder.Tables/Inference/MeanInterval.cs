namespace SimRecorder.Tables;

/// <summary>The one choice of an interval for a mean, under estimates, stopping and curves.</summary>
/// <param name="Method">Its name, or why there is none.</param>
/// <param name="Bounds">Null if there is none.</param>
internal readonly record struct MeanInterval(string Method, (double Low, double High)? Bounds = null)
{
    public const string None = EstimateCaveats.NoInterval;
    public const string Skewed = " with Johnson's skew correction";
    public const string FewRuns = None + "fewer than two runs have a value.";
    public const string SameRuns =
        None + "the runs are identical in this outcome. If they should differ, draw from run.Random, or run more.";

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
            return new("Clopper and Pearson's method for a yes/no outcome", (low, high));
        }

        return sample.IsConstant ? new(SameRuns) : ByStudent(sample, level);
    }

    public static MeanInterval ByStudent(Moments sample, double level)
    {
        var (low, high) = StudentEstimate.OfMean(sample).Interval(level);
        return sample.IsSkewed
            ? new("Student's t" + Skewed, (sample.IsNeverNegative ? Math.Max(0, low) : low, high))
            : new("Student's t", (low, high));
    }
}
