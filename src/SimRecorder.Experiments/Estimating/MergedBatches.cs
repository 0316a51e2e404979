using SimRecorder.Tables;

namespace SimRecorder;

/// <summary>
/// Batches that are long enough to stand in for replicates, by the test of Law and Carson (1979): the means of batches
/// a tenth as long must have a correlation below 0.4. Twenty means alone would show too little of their own.
/// What correlation is left widens the interval, by the factor of Tafazzoli and Wilson's Skart.
/// </summary>
/// <param name="Count">How many, or the fewest that were tried.</param>
/// <param name="Mean">That of the run. Null if it has no values.</param>
/// <param name="Interval">That of the mean.</param>
/// <param name="Correlation">Of each batch with the next.</param>
internal sealed record MergedBatches(int Count, double? Mean, MeanInterval Interval, double? Correlation = null)
{
    public const int PartsPerBatch = 10;

    private const int Fewest = 10;
    private const double MostOfTenths = 0.4;
    private const string Longer = " Run the model for longer, or use replicates.";

    /// <param name="parts">In order of time: ten for each batch, if the run has so many with values.</param>
    /// <param name="most">The number of batches to begin with.</param>
    /// <param name="level">The confidence of the interval.</param>
    public static MergedBatches Of(Part[] parts, int most, double level)
    {
        double? mean = parts is [] ? null : WeightedParts.Pooled(parts).Mean;
        if (parts.Length < Fewest)
            return new(parts.Length, mean, new($"{MeanInterval.None}fewer than {Fewest} batches have values.{Longer}"));

        var count = Math.Min(most, parts.Length);
        bool areCorrelated;
        while ((areCorrelated = AreCorrelated(parts, count)) && count > Fewest)
            count = Math.Max(Fewest, count / 2);

        var batches = Merged(parts, count);
        var sample = Moments.Of(batches);

        // Batches that were only just made long enough are often skewed, and too few to prove it.
        sample = sample with { IsSkewed = sample.IsSkewed || count < Math.Min(most, parts.Length) };
        var interval =
            sample.IsConstant ? new($"{MeanInterval.None}the batches are identical.")
            : areCorrelated ? new($"{MeanInterval.None}even {count} batches are too short to be independent.{Longer}")
            : MeanInterval.ByStudent(sample with { Variance = sample.Variance * Inflation(parts, count) }, level);
        return new(count, mean, interval, sample.IsConstant ? null : LagOne(batches));
    }

    private static bool AreCorrelated(Part[] parts, int batches)
    {
        // The correlation falls in step with the length, so longer parts than tenths may have less.
        double MostAmong(int count) => MostOfTenths * count / (PartsPerBatch * batches);

        // A slow drift under much noise shows only in longer parts.
        bool ShowsDrift(int count) =>
            count < parts.Length && LagOne(Merged(parts, count)) >= Math.Max(MostAmong(count), ByChance(count));

        var (tenths, correlation) = OfTenths(parts, batches);
        return correlation >= MostAmong(tenths)
            || ShowsDrift(5 * batches)
            || ShowsDrift(2 * batches)
            || ShowsDrift(batches);
    }

    // That of the tenths, as the calm runs which only just pass understate their own spread.
    private static double Inflation(Part[] parts, int batches) =>
        OfTenths(parts, batches) is var (count, left) && left > ByChance(count) ? (1 + left) / (1 - left) : 1;

    private static (int Count, double Correlation) OfTenths(Part[] parts, int batches)
    {
        var means = Merged(parts, Math.Min(parts.Length, PartsPerBatch * batches));
        var half = means.Length / 2;
        return (means.Length, (2 * LagOne(means)) - ((LagOne(means[..half]) + LagOne(means[half..])) / 2));
    }

    // Two standard errors of the correlation of independent values.
    private static double ByChance(int count) => 2 / Math.Sqrt(count);

    private static double[] Merged(Part[] parts, int count)
    {
        Part BatchAt(int batch) =>
            WeightedParts.Pooled(parts[(batch * parts.Length / count)..((batch + 1) * parts.Length / count)]);
        return WeightedParts.Evened([.. Enumerable.Range(0, count).Select(BatchAt)]);
    }

    private static double LagOne(double[] values)
    {
        var mean = values.Average();
        var squares = values.Sum(value => (value - mean) * (value - mean));
        var products = values.Zip(values.Skip(1), (before, after) => (before - mean) * (after - mean)).Sum();
        return squares == 0 ? 0 : products / squares;
    }
}
