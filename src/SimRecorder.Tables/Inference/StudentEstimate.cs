using System.Collections.Concurrent;
using MathNet.Numerics.RootFinding;

namespace SimRecorder.Tables;

/// <summary>An estimate whose error follows Student's t.</summary>
internal readonly record struct StudentEstimate(double Value, double StandardError, double Freedom)
{
    /// <summary>Cochran's rule: a skewness of the estimate up to this changes the level by about a point.</summary>
    public const double SlightSkew = 0.2;

    // The samples that mislead have not met the tail yet. Twenty log-normal values show a third of their skewness.
    private const int Understatement = 3;
    private const int MostRemembered = 10_000;

    // Thousands of sets or times mostly have the same number of runs.
    private static readonly ConcurrentDictionary<(double Level, double Freedom), double> Critical = [];

    /// <summary>
    /// That of the estimate, if it is to be allowed for. The interval then reaches further on that side, by the term of
    /// Johnson (1978).
    /// </summary>
    public double Skewness { get; init; }

    /// <summary>The same for a difference, as it would be if the samples were alike. The greater counts.</summary>
    public double SkewnessIfAlike { get; init; }

    public double Variance => StandardError * StandardError;

    public bool IsSkewed => Skewness != 0 || SkewnessIfAlike != 0;

    /// <summary>
    /// Two-sided, against zero, and so that it agrees with the interval. NaN if there is no error to go by.
    /// </summary>
    public double P
    {
        get
        {
            if (!IsFinite || StandardError == 0)
                return double.NaN;
            var skew = SkewTowards(-Math.Sign(Value));
            var excess = Math.Max(0, Math.Abs(Value / StandardError) - skew);
            var t = skew == 0 ? excess : 2 * excess / (1 + Math.Sqrt(1 + (8 * skew * excess)));
            return Tails.SquaredT(t * t, Freedom);
        }
    }

    private bool IsFinite => double.IsFinite(Value) && double.IsFinite(StandardError);

    public static StudentEstimate OfMean(Moments sample) =>
        new(sample.Mean, Math.Sqrt(sample.VarianceOfMean), sample.Count - 1)
        {
            Skewness = sample.IsSkewed ? Understatement * sample.SkewnessOfMean : 0,
        };

    /// <summary>The first mean less the second, by Welch's method.</summary>
    public static StudentEstimate OfDifference(Moments first, Moments second)
    {
        var difference = new StudentEstimate(
            first.Mean - second.Mean,
            Math.Sqrt(first.VarianceOfMean),
            first.Count - 1
        ).Plus(second.VarianceOfMean, second.Count - 1);
        double SkewTerm(Moments sample) =>
            sample.SkewnessOfMean * Math.Pow(sample.VarianceOfMean / difference.Variance, 1.5);
        static double UnlessSlight(double skewness) => Math.Abs(skewness) > SlightSkew ? skewness : 0;

        // A small sample that lacks its tail has a small variance too, so its own term hides its skew.
        var (m, n) = ((double)first.Count, (double)second.Count);
        var ifAlike = Moments.SharedSkewness(first, second) * (n - m) / Math.Sqrt(m * n * (m + n));
        var own = first.IsSkewed || second.IsSkewed ? SkewTerm(first) - SkewTerm(second) : 0;
        return difference with
        {
            Skewness = Understatement * UnlessSlight(own),
            SkewnessIfAlike = UnlessSlight(ifAlike),
        };
    }

    /// <exception cref="ArgumentOutOfRangeException">It is not between 0 and 1.</exception>
    public static void CheckLevel(double level)
    {
        if (level is not (> 0 and < 1))
            throw new ArgumentOutOfRangeException(nameof(level), level, "Pass a level between 0 and 1, such as 0.95.");
    }

    /// <summary>With a further, independent error, and Satterthwaite's degrees of freedom.</summary>
    public StudentEstimate Plus(double variance, double freedom)
    {
        var all = Variance + variance;
        return new(
            Value,
            Math.Sqrt(all),
            1 / ((Math.Pow(Variance / all, 2) / Freedom) + (Math.Pow(variance / all, 2) / freedom))
        );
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

    private double SkewTowards(int side) => Math.Max(0, Math.Max(side * Skewness, side * SkewnessIfAlike)) / 6;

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
