namespace SimRecorder.Tables;

/// <summary>
/// One coefficient's cluster-robust error with Bell and McCaffrey's (2002) correction, known as CR2, and their degrees
/// of freedom. Once a cluster's rows are orthogonal, each only needs dividing by the root of one less its leverage.
/// </summary>
/// <param name="contrast">The coefficient, in terms of the rows' columns.</param>
/// <param name="countsOverlaps">
/// Whether the degrees of freedom allow for how the clusters' residuals depend on each other, which takes the square of
/// the columns for each cluster. Otherwise one is taken off for that.
/// </param>
internal sealed class RobustError(double[] contrast, bool countsOverlaps)
{
    // The normal distribution's upper 5%.
    private const double ClearlyRelated = 1.645;
    private const double MostCorrelation = 0.99;

    // A row with a leverage this close to 1 is fitted exactly, whatever its error.
    private const double Exact = 1e-8;

    private readonly double[] _pull = countsOverlaps ? new double[contrast.Length] : [];
    private readonly double[][] _pullProducts = countsOverlaps
        ? Array.ConvertAll(contrast, _ => new double[contrast.Length])
        : [];
    private double _variance;

    // Of the clusters' scores, in their order: the last, and the products of neighbours.
    private double _lastScore;
    private double _neighbours;
    private double _squaredNeighbours;

    // With independent errors of variance 1: the clusters' shares of the estimate's variance, and that of exact rows.
    private double _shares;
    private double _squaredShares;
    private double _unseen;
    private double _squaredPulls;

    /// <summary>Null if the estimate rests on a cluster that has nothing to be compared with.</summary>
    public StudentEstimate? Result
    {
        get
        {
            if (_unseen > Exact * _shares)
                return null;
            var overlaps = _pullProducts.Sum(row => Lanes.Dot(row, row)) - _squaredPulls;
            var freedom = (_shares * _shares / (_squaredShares + overlaps)) - (countsOverlaps ? 0 : 1);
            return new(0, Math.Sqrt(_variance), Math.Max(1, freedom));
        }
    }

    /// <summary>
    /// About what the variance would be if each cluster leans on the one before. Null unless it clearly does.
    /// </summary>
    public double? VarianceOfChain
    {
        get
        {
            var correlation = Math.Min(MostCorrelation, _neighbours / _variance);
            return _neighbours > ClearlyRelated * Math.Sqrt(_squaredNeighbours)
                ? _variance * (1 + correlation) / (1 - correlation)
                : null;
        }
    }

    /// <param name="rows">Those of one cluster, orthogonal, and each followed by its residual.</param>
    /// <param name="scales">What <see cref="ScaleOf"/> gives for each.</param>
    public void Add(ReadOnlySpan<ArraySegment<double>> rows, ReadOnlySpan<double> scales)
    {
        var (score, share) = (0.0, 0.0);
        Array.Clear(_pull);
        for (var row = 0; row < rows.Length; row++)
        {
            var weight = Lanes.Dot(contrast, rows[row]);
            score += weight * scales[row] * rows[row][^1];
            share += scales[row] == 0 ? 0 : weight * weight;
            _unseen += scales[row] == 0 ? weight * weight : 0;
            if (countsOverlaps)
                Lanes.AddScaled(_pull, rows[row], weight * scales[row]);
        }

        _variance += score * score;
        _neighbours += score * _lastScore;
        _squaredNeighbours += score * _lastScore * score * _lastScore;
        _lastScore = score;
        _shares += share;
        _squaredShares += share * share;
        if (!countsOverlaps)
            return;
        _squaredPulls += Math.Pow(Lanes.Dot(_pull, _pull), 2);
        for (var column = 0; column < _pull.Length; column++)
            Lanes.AddScaled(_pullProducts[column], _pull, _pull[column]);
    }

    /// <summary>
    /// What a row's residual is enlarged by, as the fit has drawn towards it. 0 if it is fitted exactly.
    /// </summary>
    public static double ScaleOf(ReadOnlySpan<double> row) =>
        1 - Lanes.Dot(row[..^1], row) is > Exact and var rest ? 1 / Math.Sqrt(rest) : 0;
}
