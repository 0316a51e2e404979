using MathNet.Numerics.LinearAlgebra;

namespace SimRecorder.Tables;

/// <summary>Reads from a design's triangle whether a column follows from those before it.</summary>
internal static class Collinearity
{
    // Shares that add up to one are this far from it once a file has rounded them to six digits.
    private const double LeastOwnShare = 1e-5;

    // Of a column's size, so much may be the rounding of its values.
    private const double Rounding = 1e-14;
    private const double LeastPart = 1e-3;

    /// <exception cref="InvalidOperationException">
    /// One does. The message names it and those that it follows from.
    /// </exception>
    public static void Check(Design design, Matrix<double> triangle)
    {
        for (var column = 1; column < design.Coefficients.Length; column++)
        {
            if (!IsExplained(design, triangle, column, LeastOwnShare))
                continue;
            var weights = triangle.SubMatrix(0, column, 0, column).Solve(triangle.Column(column, 0, column));
            bool TakesPart(int other) =>
                Math.Abs(weights[other]) * Spread(triangle, other) > LeastPart * Spread(triangle, column);
            int[] others = [.. Enumerable.Range(1, column - 1).Where(TakesPart)];
            throw others.Length == 0
                ? ModelErrors.Constant(design, column)
                : ModelErrors.Collinear(design, column, others);
        }
    }

    /// <summary>Whether the columns before it leave less than this share of its spread.</summary>
    public static bool IsExplained(Design design, Matrix<double> triangle, int column, double share)
    {
        var size = Math.Abs(design.OriginOf(column)) * Math.Sqrt(design.Rows.Count);
        return triangle[column, column] < (share * Spread(triangle, column)) + (Rounding * size);
    }

    /// <summary>The root of a column's squares about its mean.</summary>
    public static double Spread(Matrix<double> triangle, int column) => triangle.Column(column, 1, column).L2Norm();
}
