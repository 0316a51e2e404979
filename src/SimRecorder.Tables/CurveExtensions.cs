using SimRecorder.Tables;

namespace SimRecorder;

/// <summary>What curves gain from this package's statistics.</summary>
public static class CurveExtensions
{
    /// <summary>
    /// The same curves with the interval of each point's mean, as <c>Low_X</c> and <c>High_X</c>. In an experiment's
    /// table, each seed counts once. In any other, the values at a time are taken as independent.
    /// </summary>
    /// <param name="curves">The curves.</param>
    /// <param name="level">The confidence of the interval.</param>
    public static Curves WithInterval(this Curves curves, double level = 0.95)
    {
        ArgumentNullException.ThrowIfNull(curves);
        StudentEstimate.CheckLevel(level);
        return curves.WithBand(
            (values, count, isYesNo) => MeanInterval.Of(Moments.Of(values, count), level, () => isYesNo).Bounds
        );
    }
}
