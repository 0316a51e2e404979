using static MathNet.Numerics.SpecialFunctions;

namespace SimRecorder.Tables;

/// <summary>The totals of a table of counts, which has a row for each level and a column for each group.</summary>
internal sealed class TableMargins(long[] ofLevels, long[] ofGroups)
{
    private const int FewDraws = 8;

    private readonly long _total = ofLevels.Sum();

    public double LeastExpected => (double)ofLevels.Min() / _total * ofGroups.Min();

    /// <summary>How far a table with these totals is from what they lead one to expect.</summary>
    public double Pearson(long[][] counts)
    {
        var statistic = 0.0;
        for (var level = 0; level < ofLevels.Length; level++)
        {
            for (var group = 0; group < ofGroups.Length; group++)
            {
                var expected = (double)ofLevels[level] / _total * ofGroups[group];
                var excess = counts[level][group] - expected;
                statistic += excess * excess / expected;
            }
        }

        return statistic;
    }

    /// <summary>
    /// As if the values were dealt to the groups at random. The same each time, and each in one array.
    /// </summary>
    public IEnumerable<long[][]> RandomTables()
    {
        var random = new Random(1);
        var table = Array.ConvertAll(ofLevels, _ => new long[ofGroups.Length]);
        while (true)
        {
            var (room, allRoom) = (ofGroups.ToArray(), _total);
            for (var level = 0; level < ofLevels.Length; allRoom -= ofLevels[level++])
            {
                var (undealt, places) = (ofLevels[level], allRoom);
                for (var group = 0; group < room.Length; group++)
                {
                    var dealt = table[level][group] = Hypergeometric(
                        random,
                        undealt,
                        room[group],
                        places - room[group]
                    );
                    (undealt, places, room[group]) = (undealt - dealt, places - room[group], room[group] - dealt);
                }
            }

            yield return table;
        }
    }

    // Outwards from the likeliest count, so it takes about an SD of steps. MathNet's takes a step for each draw.
    private static long Hypergeometric(Random random, long draws, long hits, long misses)
    {
        var (least, most) = (Math.Max(0, draws - misses), Math.Min(draws, hits));
        if (least == most)
            return least;
        if (draws <= FewDraws)
        {
            var count = 0L;
            for (var drawn = 0; drawn < draws; drawn++)
                count += random.NextDouble() * (hits + misses - drawn) < hits - count ? 1 : 0;
            return count;
        }

        double NextOver(long count) =>
            (hits - count) * (double)(draws - count) / ((count + 1.0) * (misses - draws + count + 1));

        var mode = (long)((draws + 1.0) * (hits + 1) / (hits + misses + 2));
        var atLow = Math.Exp(LogWays(hits, mode) + LogWays(misses, draws - mode) - LogWays(hits + misses, draws));
        var (low, high, atHigh, rest) = (mode, mode, atLow, random.NextDouble() - atLow);
        while (rest > 0 && (low > least || high < most))
        {
            if (low > least && (rest -= atLow /= NextOver(--low)) <= 0)
                return low;
            if (high < most && (rest -= atHigh *= NextOver(high++)) <= 0)
                return high;
        }

        return mode;
    }

    private static double LogWays(long of, long chosen) =>
        LogFactorial(of) - LogFactorial(chosen) - LogFactorial(of - chosen);

    // MathNet has a table of the small ones.
    private static double LogFactorial(long n) => n <= int.MaxValue ? FactorialLn((int)n) : GammaLn(n + 1.0);
}
