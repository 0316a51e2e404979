namespace SimRecorder;

/// <summary>An estimate with its bounds. What is not known is null.</summary>
internal readonly record struct Bounded(double? Value, double? Low, double? High);

/// <summary>Percentile intervals for statistics that are functions of the means of some terms.</summary>
internal sealed class Bootstrap(double level, long seed)
{
    private const int Resamples = 1000;

    /// <param name="terms">A row of the same length for each independent unit.</param>
    /// <param name="statistics">Given the mean of each term. One that is not finite leaves out that resample.</param>
    public Bounded[] Of(double[][] terms, Func<double[], double[]> statistics)
    {
        // Its own stream, apart from the one that chose the points.
        var random = new SeededRandom(~seed);
        var resampled = new double[Resamples][];
        var counts = new int[terms.Length];
        for (var resample = 0; resample < Resamples; resample++)
        {
            Array.Clear(counts);
            for (var draw = 0; draw < terms.Length; draw++)
                counts[random.Next(terms.Length)]++;
            resampled[resample] = statistics(Means(terms, counts));
        }

        Array.Fill(counts, 1);
        return [.. statistics(Means(terms, counts)).Select(WithInterval)];

        Bounded WithInterval(double value, int index)
        {
            double[] values = [.. resampled.Select(all => all[index]).Where(double.IsFinite)];
            if (values.Length == 0)
                return new(double.IsFinite(value) ? value : null, null, null);
            return new(value, Quantiles.Of(values, (1 - level) / 2), Quantiles.Of(values, (1 + level) / 2));
        }
    }

    private static double[] Means(double[][] terms, int[] counts)
    {
        var sums = new double[terms[0].Length];
        for (var unit = 0; unit < terms.Length; unit++)
        {
            var (row, count) = (terms[unit], counts[unit]);
            for (var term = 0; term < sums.Length; term++)
                sums[term] += count * row[term];
        }

        return Array.ConvertAll(sums, sum => sum / terms.Length);
    }
}
