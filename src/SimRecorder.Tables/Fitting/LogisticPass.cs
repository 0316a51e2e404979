using MathNet.Numerics.LinearAlgebra;

namespace SimRecorder.Tables;

/// <summary>
/// One pass over the rows of a logistic model: how well some coefficients fit, and where to go from them.
/// </summary>
internal sealed class LogisticPass
{
    // Of the largest move towards a row's outcome, so much against another's is only rounding.
    private const double SeparationNoise = 1e-9;
    private const double LeastSeparatingMove = 0.1;

    private readonly Design _design;
    private readonly CrossProducts _products;
    private readonly CompensatedSum[] _gradient;
    private readonly double[] _logOdds = new double[ModelRows.BlockRows];
    private readonly double[] _moves = new double[ModelRows.BlockRows];
    private readonly double[] _residuals = new double[ModelRows.BlockRows];
    private readonly double[] _rootWeights = new double[ModelRows.BlockRows];
    private CompensatedSum _deviance;
    private double _mostTowards;
    private double _mostAgainst;

    /// <param name="design">The model.</param>
    /// <param name="estimates">The coefficients to try.</param>
    /// <param name="step">The step that has led to them.</param>
    /// <param name="triangle">That of the pass before.</param>
    public LogisticPass(Design design, Vector<double> estimates, Vector<double> step, Matrix<double> triangle)
    {
        _design = design;
        _products = new CrossProducts(estimates.Count, triangle);
        _gradient = new CompensatedSum[estimates.Count];
        foreach (var count in design.Blocks())
        {
            design.Combine(estimates, _logOdds.AsSpan(0, count));
            design.Combine(step, _moves.AsSpan(0, count));
            for (var row = 0; row < count; row++)
                Weigh(row);
            Accumulate(count);
        }
    }

    public double Deviance => _deviance.Value;

    public long Events { get; private set; }

    /// <summary>How far the step has moved a row's log odds, or for large ones by what share.</summary>
    public double LargestMove { get; private set; }

    /// <summary>Whether the step has fitted some rows better and none worse, as it then would without end.</summary>
    public bool StepSeparates => _mostTowards > LeastSeparatingMove && _mostAgainst <= SeparationNoise * _mostTowards;

    /// <summary>The triangle of the weighted rows, and Newton's step.</summary>
    public (Matrix<double> Triangle, Vector<double> Step) Next()
    {
        var (triangle, _) = _products.Factor();
        var inverse = triangle.Inverse();
        var gradient = Vector<double>.Build.Dense(_gradient.Length, column => _gradient[column].Value);

        // The gradient is that of the divided rows, so the earlier triangle comes out of it.
        var change = triangle * _products.Divisor!;
        return (triangle, inverse * change.Transpose().Solve(gradient));
    }

    // All by the odds of the rarer outcome, which cannot overflow.
    private void Weigh(int row)
    {
        var isEvent = _design.Outcome[row] + _design.OriginOf(_gradient.Length) == 1;
        var sign = isEvent ? 1 : -1;
        var size = Math.Abs(_logOdds[row]);
        var odds = Math.Exp(-size);
        var isAsExpected = sign * _logOdds[row] > 0;

        _residuals[row] = sign * (isAsExpected ? odds : 1) / (1 + odds);
        _rootWeights[row] = Math.Sqrt(odds) / (1 + odds);
        _deviance.Add(2 * (Math.Log(1 + odds) + (isAsExpected ? 0 : size)));
        Events += isEvent ? 1 : 0;

        _mostTowards = Math.Max(_mostTowards, sign * _moves[row]);
        _mostAgainst = Math.Max(_mostAgainst, -sign * _moves[row]);
        LargestMove = Math.Max(LargestMove, Math.Abs(_moves[row]) / Math.Max(1, size));
    }

    private void Accumulate(int count)
    {
        _products.Divide(_design.Columns, count);
        for (var column = 0; column < _gradient.Length; column++)
        {
            var values = _design.Columns[column].AsSpan(0, count);
            _gradient[column].Add(Lanes.Dot(values, _residuals));
            for (var row = 0; row < values.Length; row++)
                values[row] *= _rootWeights[row];
        }

        _products.Add(_design.Columns, count);
    }
}
