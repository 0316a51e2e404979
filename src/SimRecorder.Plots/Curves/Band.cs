using System.Globalization;
using SimRecorder.Tables;

namespace SimRecorder;

/// <summary>What lies around a curve.</summary>
/// <param name="Share">The middle share of the values, or the level of the interval. 0 is no band.</param>
/// <param name="IsInterval">Whether it is the confidence interval of the mean.</param>
internal readonly record struct Band(double Share, bool IsInterval = false)
{
    public Curves Around(Curves curves) => IsInterval ? curves.WithInterval(Share) : curves.WithBand(Share);

    /// <param name="isOfRuns">Whether each run has given one value.</param>
    public string Legend(bool isOfRuns)
    {
        if (IsInterval)
            return $"Mean of {(isOfRuns ? "runs" : "rows")}, and {EstimateColumns.Percent(Share)} CI";
        var (low, high) = (50 - (50 * Share), 50 + (50 * Share));
        var range =
            Share == 1 ? "range" : string.Create(CultureInfo.InvariantCulture, $"{low:0.###}% to {high:0.###}%");
        return $"Mean, and {range}";
    }
}
