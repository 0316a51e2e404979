using MathNet.Numerics.LinearAlgebra;

namespace SimRecorder.Tables;

/// <summary>
/// Finds the triangle R of a matrix's QR decomposition from the cross-products of its columns, which take memory only
/// for the columns. Cross-products lose twice the digits that QR does. So a pass may first divide the rows by the
/// triangle of an earlier one, which leaves columns so nearly orthogonal that they lose none.
/// </summary>
/// <param name="size">How many columns.</param>
/// <param name="earlier">The triangle of an earlier pass, if any.</param>
internal sealed class CrossProducts(int size, Matrix<double>? earlier)
{
    // More than rounding can take from a diagonal of ones, for each column. It lets collinear columns be factored.
    private const double RidgePerColumn = 1e-14;
    private const double ToleratedError = 1e-10;

    private readonly CompensatedSum[,] _sums = new CompensatedSum[size, size];
    private readonly double[] _scratch = new double[ModelRows.BlockRows];

    /// <summary>What the rows are multiplied by.</summary>
    public Matrix<double>? Divisor { get; } = earlier?.Inverse();

    /// <summary>
    /// The triangle of a design's first so many columns, by a second pass if the first is not accurate.
    /// </summary>
    public static Matrix<double> TriangleOf(Design design, int size)
    {
        var (triangle, isAccurate) = Pass(design, size, earlier: null);
        return isAccurate ? triangle : Pass(design, size, triangle).Triangle;
    }

    /// <summary>Divides the rows of a block by the earlier triangle.</summary>
    public void Divide(double[][] columns, int count)
    {
        if (Divisor is null)
            return;
        var result = _scratch.AsSpan(0, count);
        for (var column = size - 1; column >= 0; column--)
        {
            result.Clear();
            for (var other = 0; other <= column; other++)
                Lanes.AddScaled(result, columns[other], Divisor[other, column]);
            result.CopyTo(columns[column]);
        }
    }

    /// <summary>Takes a block that has been divided.</summary>
    public void Add(double[][] columns, int count)
    {
        for (var column = 0; column < size; column++)
        {
            for (var other = 0; other <= column; other++)
                _sums[other, column].Add(Lanes.Dot(columns[other].AsSpan(0, count), columns[column]));
        }
    }

    /// <summary>The triangle of the rows as they were before they were divided.</summary>
    public (Matrix<double> Triangle, bool IsAccurate) Factor()
    {
        var lengths = Vector<double>.Build.Dense(size, column =>
            _sums[column, column].Value is > 0 and var square ? Math.Sqrt(square) : 1
        );
        double Cosine(int row, int column) =>
            _sums[Math.Min(row, column), Math.Max(row, column)].Value / lengths[row] / lengths[column];

        var ridge = RidgePerColumn * size;
        var cosines =
            Matrix<double>.Build.Dense(size, size, Cosine) + (ridge * Matrix<double>.Build.DenseIdentity(size));
        if (!cosines.ForAll(double.IsFinite))
            throw ModelErrors.Overflow();
        var upper = cosines.Cholesky().Factor.Transpose();
        var error = ridge * Math.Pow(upper.Inverse().FrobeniusNorm(), 2);

        var triangle = upper * Matrix<double>.Build.DiagonalOfDiagonalVector(lengths);
        return (earlier is null ? triangle : triangle * earlier, error < ToleratedError);
    }

    private static (Matrix<double> Triangle, bool IsAccurate) Pass(Design design, int size, Matrix<double>? earlier)
    {
        var products = new CrossProducts(size, earlier);
        foreach (var count in design.Blocks())
        {
            products.Divide(design.Columns, count);
            products.Add(design.Columns, count);
        }

        var (triangle, isAccurate) = products.Factor();

        // Its ridge would pass for the length of a column of zeros.
        if (
            Enumerable.Range(0, size).FirstOrDefault(column => products._sums[column, column].Value == 0)
            is > 0
                and var constant
        )
        {
            throw ModelErrors.Constant(design, constant);
        }

        return (triangle, isAccurate);
    }
}
