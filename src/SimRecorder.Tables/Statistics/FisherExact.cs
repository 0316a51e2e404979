using MathNet.Numerics.RootFinding;

namespace SimRecorder.Tables;

/// <summary>
/// Fisher's test of the table with the rows a, b and c, d. Given its margins, the first count follows a hypergeometric
/// distribution that the odds ratio tilts.
/// </summary>
internal static class FisherExact
{
    public const string Name = "Fisher's exact test";

    private const double RoomForRounding = 1e-7;
    private const double TailOfInterval = 0.025;
    private const double MostLogOdds = 60;

    /// <summary>R's rule: the chance of every table that is no likelier than the observed one.</summary>
    public static double P(long a, long b, long c, long d)
    {
        var all = PossibleTables(a, b, c, d, reach: long.MaxValue);
        return Math.Min(1, Mean(all, logOdds: 0, table => table.LogRatio <= RoomForRounding ? 1 : 0));
    }

    public static TestResult Test(long a, long b, long c, long d)
    {
        // At the odds ratios sought below, the tables far from the observed one weigh nothing.
        var reach = 100 + (long)(10 * Math.Sqrt(a + b + c + d));
        var near = PossibleTables(a, b, c, d, reach);

        var isLeastPossible = a == 0 || d == 0;
        var isMostPossible = b == 0 || c == 0;
        double Estimate()
        {
            if (isLeastPossible)
                return 0;
            if (isMostPossible)
                return double.PositiveInfinity;
            return OddsRatioWhere(near, table => table.Distance, hasMean: 0);
        }

        var estimate = Estimate();
        var low = isLeastPossible ? 0 : Bound(near, table => table.Distance >= 0);
        var high = isMostPossible ? double.PositiveInfinity : Bound(near, table => table.Distance <= 0);
        return new TestResult(Name, P(a, b, c, d))
        {
            Estimate = estimate,
            EstimateName = "Odds ratio",
            Effect = EffectKind.OddsRatio,
            Interval = (low, high),
        };
    }

    /// <summary>The tables with these margins whose first count is within reach of the observed one.</summary>
    private static List<PossibleTable> PossibleTables(long a, long b, long c, long d, long reach)
    {
        List<PossibleTable> tables = [new(Distance: 0, LogRatio: 0)];

        // Each step takes one from both counts of a diagonal, and adds one to both of the other.
        void Walk(int direction, (long First, long Second) falling, (long First, long Second) rising)
        {
            var steps = Math.Min(reach, Math.Min(falling.First, falling.Second));
            var logRatio = 0.0;
            for (long step = 1; step <= steps; step++)
            {
                var fallingBefore = (falling.First - step + 1.0) * (falling.Second - step + 1.0);
                var risingAfter = (rising.First + step) * (double)(rising.Second + step);
                logRatio += Math.Log(fallingBefore / risingAfter);
                tables.Add(new PossibleTable(direction * step, logRatio));
            }
        }

        Walk(direction: 1, falling: (b, c), rising: (a, d));
        Walk(direction: -1, falling: (a, d), rising: (b, c));
        return tables;
    }

    /// <summary>The odds ratio at which a tail has the chance that the interval leaves on one side.</summary>
    private static double Bound(List<PossibleTable> tables, Func<PossibleTable, bool> isInTail) =>
        OddsRatioWhere(tables, table => isInTail(table) ? 1 : 0, hasMean: TailOfInterval);

    private static double OddsRatioWhere(List<PossibleTable> tables, Func<PossibleTable, double> value, double hasMean)
    {
        double Excess(double logOdds) => Mean(tables, logOdds, value) - hasMean;
        var root = Bisection.FindRoot(Excess, -MostLogOdds, MostLogOdds, accuracy: 1e-9, maxIterations: 200);
        return Math.Exp(root);
    }

    /// <summary>The mean of a value over the tables, each weighted by its chance at an odds ratio.</summary>
    private static double Mean(List<PossibleTable> tables, double logOdds, Func<PossibleTable, double> value)
    {
        // Weights are relative to the largest, so that none overflows.
        var largest = tables.Max(table => table.LogWeight(logOdds));
        var totalWeight = 0.0;
        var weightedSum = 0.0;
        foreach (var table in tables)
        {
            var weight = Math.Exp(table.LogWeight(logOdds) - largest);
            totalWeight += weight;
            weightedSum += weight * value(table);
        }

        return weightedSum / totalWeight;
    }

    /// <param name="Distance">Its first count less the observed one.</param>
    /// <param name="LogRatio">Its log probability less the observed table's, at an odds ratio of 1.</param>
    private readonly record struct PossibleTable(long Distance, double LogRatio)
    {
        public double LogWeight(double logOdds) => LogRatio + (Distance * logOdds);
    }
}
