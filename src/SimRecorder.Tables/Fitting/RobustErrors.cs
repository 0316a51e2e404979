namespace SimRecorder.Tables;

/// <summary>Errors that allow for rows that belong together, or differ in spread, by one more pass over them.</summary>
internal static class RobustErrors
{
    // Beyond these, the degrees of freedom would take far longer than the fit.
    private const int MostExactClusters = 1000;
    private const int MostExactCoefficients = 100;
    private const double LevelOfSpreadTest = 0.05;

    /// <summary>For each coefficient.</summary>
    public static RobustError[] OfClusters(ResidualRows rows, Dependence dependence)
    {
        if (dependence.Clusters == rows.Design.Rows.Count)
            return OfEachRow(rows);

        var clusters = new Cluster[dependence.Clusters];
        var row = new double[rows.Size + 1];
        foreach (var count in rows.Blocks(dependence.Columns))
        {
            for (var i = 0; i < count; i++)
            {
                // Those whose rows all have a null are numbered too.
                var cluster = rows.Design.Rows.Clusters[i];
                if (cluster >= clusters.Length)
                    Array.Resize(ref clusters, 2 * cluster);
                rows.CopyRow(i, row);
                clusters[cluster].Add(row);
            }
        }

        var errors = ErrorsFor(rows, dependence.Clusters);
        var scales = new double[rows.Size];
        foreach (var cluster in clusters)
            Add(errors, cluster.Orthogonal(rows.Size), scales);
        return errors;
    }

    /// <summary>The same with each row as a cluster, known as HC2.</summary>
    public static RobustError[] OfEachRow(ResidualRows rows)
    {
        var errors = ErrorsFor(rows, rows.Design.Rows.Count);
        var (row, scales) = (new double[rows.Size + 1], new double[1]);
        foreach (var count in rows.Blocks())
        {
            for (var i = 0; i < count; i++)
            {
                rows.CopyRow(i, row);
                Add(errors, [row], scales);
            }
        }

        return errors;
    }

    /// <summary>Whether the terms explain the squared residuals, by Breusch and Pagan's test or Koenker's.</summary>
    public static bool SpreadDiffers(ResidualRows rows, double residualSd)
    {
        var (explained, all) = (new double[rows.Size], default(RunningVariance));
        foreach (var count in rows.Blocks())
        {
            var squares = rows.Residuals.AsSpan(0, count);
            foreach (ref var square in squares)
                all.Add(square = square / residualSd * (square / residualSd));
            for (var column = 1; column < rows.Size; column++)
                explained[column] += Lanes.Dot(squares, rows.Design.Columns[column]);
        }

        // The first takes the variance of normal values' squares, and so has more power in a few rows.
        var statistic = Lanes.Dot(explained, explained) / Math.Min(2, all.OfPopulation!.Value);
        return rows.Size > 1
            && all.OfPopulation > Moments.Rounding
            && Tails.ChiSquare(statistic, rows.Size - 1) < LevelOfSpreadTest;
    }

    private static RobustError[] ErrorsFor(ResidualRows rows, long clusters)
    {
        var isExact = clusters <= MostExactClusters && rows.Size <= MostExactCoefficients;
        return Array.ConvertAll(rows.Contrasts, contrast => new RobustError(contrast, isExact));
    }

    private static void Add(RobustError[] errors, ReadOnlySpan<ArraySegment<double>> rows, double[] scales)
    {
        for (var row = 0; row < rows.Length; row++)
            scales[row] = RobustError.ScaleOf(rows[row]);
        foreach (var error in errors)
            error.Add(rows, scales);
    }
}
