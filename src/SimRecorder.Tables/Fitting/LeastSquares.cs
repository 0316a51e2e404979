using MathNet.Numerics.LinearAlgebra;

namespace SimRecorder.Tables;

/// <summary>Fits a linear model.</summary>
internal static class LeastSquares
{
    // Residuals that are this small a share of the outcome's spread are only rounding.
    private const double ExactShare = 1e-11;
    private const double NoiseShare = 1e-10;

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
        var solution = Solution.Of(design, estimates, triangle, residualSd, deviance: residual * residual);
        return solution with
        {
            Estimates = isExact ? WithoutNoise(solution.Estimates, design, withOutcome) : solution.Estimates,
            RSquared = 1 - Math.Pow(residual / Collinearity.Spread(withOutcome, size), 2),
        };
    }

    // Without an error to compare it with, a coefficient of 1e-17 would seem to mean something.
    private static Vector<double> WithoutNoise(Vector<double> estimates, Design design, Matrix<double> withOutcome)
    {
        double SizeOf(int column) => column == 0 ? withOutcome[0, 0] : Collinearity.Spread(withOutcome, column);
        var noise = NoiseShare * SizeOf(design.Coefficients.Length);
        return estimates.MapIndexed((column, estimate) => Math.Abs(estimate) * SizeOf(column) < noise ? 0 : estimate);
    }
}
