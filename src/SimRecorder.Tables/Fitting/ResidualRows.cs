namespace SimRecorder.Tables;

/// <summary>
/// A fitted model's rows with their residuals, weighted as in the fit and divided by its triangle. So the columns are
/// orthonormal, and the squared length of a row is its leverage.
/// </summary>
internal sealed class ResidualRows(Design design, Solution solution)
{
    // Beyond this a row weighs nothing, and only the product of its root weight and its residual counts.
    private const double MostLogOdds = 40;

    private readonly CrossProducts _divider = new(design.Coefficients.Length, solution.Triangle);
    private readonly double[] _rootWeights = new double[ModelRows.BlockRows];

    public Design Design => design;

    /// <summary>The number of columns.</summary>
    public int Size => design.Coefficients.Length;

    /// <summary>Those of the current block.</summary>
    public double[] Residuals { get; } = new double[ModelRows.BlockRows];

    /// <summary>For each coefficient, what it is in terms of these columns.</summary>
    public double[][] Contrasts => (design.ToOriginal() * _divider.Divisor!).ToRowArrays();

    /// <inheritdoc cref="Design.Blocks"/>
    public IEnumerable<int> Blocks(params string[] clusterBy)
    {
        foreach (var count in design.Blocks(clusterBy))
        {
            design.Combine(solution.OfDesign, Residuals.AsSpan(0, count));
            for (var row = 0; row < count; row++)
                Weigh(row, outcome: design.Outcome[row] + design.OriginOf(Size), fitted: Residuals[row]);
            _divider.Divide(design.Columns, count);
            for (var column = 0; solution.Events is not null && column < Size; column++)
            {
                for (var row = 0; row < count; row++)
                    design.Columns[column][row] *= _rootWeights[row];
            }

            yield return count;
        }
    }

    /// <summary>Copies a row of the current block, and after it its residual.</summary>
    public void CopyRow(int row, Span<double> target)
    {
        for (var column = 0; column < Size; column++)
            target[column] = design.Columns[column][row];
        target[Size] = Residuals[row];
    }

    private void Weigh(int row, double outcome, double fitted)
    {
        if (solution.Events is null)
        {
            Residuals[row] = outcome - fitted;
            return;
        }

        // Pearson's residual, from the log odds.
        var sign = outcome == 1 ? 1 : -1;
        fitted = Math.Clamp(fitted, -MostLogOdds, MostLogOdds);
        Residuals[row] = sign * Math.Exp(-sign * fitted / 2);
        _rootWeights[row] = 1 / (2 * Math.Cosh(fitted / 2));
    }
}
