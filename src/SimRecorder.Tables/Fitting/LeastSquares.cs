namespace SimRecorder.Tables;

/// <summary>Fits a linear model.</summary>
internal static class LeastSquares
{
    // Residuals that are this small a share of the outcome's spread are only rounding.
    private const double ExactShare = 1e-11;

    public static Solution Fit(Design design)
    {
        // With the outcome as its last column, the triangle holds all that is needed.
        var size = design.Coefficients.Length;
        var withOutcome = CrossProducts.TriangleOf(design, size + 1);
        Collinearity.Check(design, withOutcome);

        var triangle = withOutcome.SubMatrix(0, size, 0, size);
        var estimates = triangle.Solve(withOutcome.Column(size, 0, size));
        estimates[0] += design.OriginOf(size);

        var isExact = Collinearity.IsExplained(design, withOutcome, size, ExactShare);
        var residual = isExact ? 0 : withOutcome[size, size];
        var residualSd = isExact ? double.NaN : residual / Math.Sqrt(design.Rows.Count - size);
        return Solution.Of(design, estimates, triangle, residualSd, deviance: residual * residual) with
        {
            RSquared = 1 - Math.Pow(residual / Collinearity.Spread(withOutcome, size), 2),
        };
    }
}
