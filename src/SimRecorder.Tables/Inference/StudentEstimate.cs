using System.Collections.Concurrent;
using MathNet.Numerics.RootFinding;

namespace SimRecorder.Tables;

/// <summary>An estimate whose error follows Student's t.</summary>
internal readonly record struct StudentEstimate(double Value, double StandardError, double Freedom)
{
    private const int MostRemembered = 10_000;

    // Thousands of sets or times mostly have the same number of runs.
    private static readonly ConcurrentDictionary<(double Level, double Freedom), double> Critical = [];

    /// <summary>
    /// That of the estimate, if it is to be allowed for. The interval then reaches further on that side, by the term of
    /// Johnson (1978).
    /// </summary>
    public double Skewness { get; init; }

    /// <summary>
    /// Two-sided, against zero, and so that it agrees with the interval. NaN if there is no error to go by.
    /// </summary>
    public double P
    {
        get
        {
            if (!IsFinite || StandardError == 0)
                return double.NaN;
            var skew = SkewTowards(-Value);
            var excess = Math.Max(0, Math.Abs(Value / StandardError) - skew);
            var t = skew == 0 ? excess : 2 * excess / (1 + Math.Sqrt(1 + (8 * skew * excess)));
            return Tails.SquaredT(t * t, Freedom);
        }
    }

    private bool IsFinite => double.IsFinite(Value) && double.IsFinite(StandardError);

    public static StudentEstimate OfMean(Moments sample) =>
        new(sample.Mean, Math.Sqrt(sample.VarianceOfMean), sample.Count - 1)
        {
            Skewness = sample.IsSkewed ? sample.SkewnessOfMean : 0,
        };

    /// <summary>The first mean less the second, by Welch's method.</summary>
    public static StudentEstimate OfDifference(Moments first, Moments second)
    {
        var variance = first.VarianceOfMean + second.VarianceOfMean;

        // Satterthwaite's degrees of freedom, from each sample's share of the variance.
        double FreedomTerm(Moments sample) => Math.Pow(sample.VarianceOfMean / variance, 2) / (sample.Count - 1);
        double SkewTerm(Moments sample) => sample.SkewnessOfMean * Math.Pow(sample.VarianceOfMean / variance, 1.5);
        return new(first.Mean - second.Mean, Math.Sqrt(variance), 1 / (FreedomTerm(first) + FreedomTerm(second)))
        {
            Skewness = first.IsSkewed || second.IsSkewed ? SkewTerm(first) - SkewTerm(second) : 0,
        };
    }

    /// <exception cref="ArgumentOutOfRangeException">It is not between 0 and 1.</exception>
    public static void CheckLevel(double level)
    {
        if (level is not (> 0 and < 1))
            throw new ArgumentOutOfRangeException(nameof(level), level, "Pass a level between 0 and 1, such as 0.95.");
    }

    public (double Low, double High) Interval(double level)
    {
        if (!IsFinite)
            return (double.NaN, double.NaN);
        if (StandardError == 0)
            return (Value, Value);
        var t = CriticalT(level, Freedom);
        return (Value - Margin(t, side: -1), Value + Margin(t, side: 1));
    }

    private double Margin(double t, int side) => StandardError * (t + (SkewTowards(side) * ((2 * t * t) + 1)));

    private double SkewTowards(double side) => Skewness * side > 0 ? Math.Abs(Skewness) / 6 : 0;

    private static double CriticalT(double level, double freedom)
    {
        if (Critical.Count > MostRemembered)
            Critical.Clear();
        return Critical.GetOrAdd((level, freedom), key => FindCriticalT(key.Level, key.Freedom));
    }

    private static double FindCriticalT(double level, double freedom)
    {
        double ExcessTail(double t) => (Tails.SquaredT(t * t, freedom) / (1 - level)) - 1;
        var above = 2.0;
        while (ExcessTail(above) > 0)
            above *= 2;

        // Where rounding keeps it from its accuracy, the root that it has come to is as good as can be had.
        Brent.TryFindRoot(ExcessTail, 0, above, accuracy: 1e-12, maxIterations: 200, out var root);
        return root;
    }
}
