namespace SimRecorder.Tables;

/// <summary>
/// The rows of one cluster, each followed by its residual. They are rotated into as few as have the same sums of
/// products, which is never more than there are columns.
/// </summary>
internal struct Cluster
{
    // What is left of a row, as a share of its greatest entry, that is only rounding.
    private const double Rounding = 1e-12;
    private const int MostSweeps = 50;

    // Each row is 0 at the pivots of those before it, and has its own pivot's place after its residual.
    private double[]? _rows;

    /// <param name="row">It is used up.</param>
    public void Add(Span<double> row)
    {
        var (stride, size) = (row.Length + 1, row.Length - 1);
        var least = Rounding * Math.Abs(row[PlaceOfGreatest(row[..size])]);
        var length = _rows?.Length ?? 0;
        for (var start = 0; start < length; start += stride)
        {
            var kept = _rows.AsSpan(start, row.Length);
            var pivot = (int)_rows![start + row.Length];
            var scale = 1 / Math.Sqrt((kept[pivot] * kept[pivot]) + (row[pivot] * row[pivot]));
            Lanes.Rotate(kept, row, kept[pivot] * scale, row[pivot] * scale);
            row[pivot] = 0;
        }

        var greatest = PlaceOfGreatest(row[..size]);
        if (Math.Abs(row[greatest]) <= Math.Max(least, Rounding * Rounding))
            return;
        Array.Resize(ref _rows, length + stride);
        row.CopyTo(_rows.AsSpan(length));
        _rows[^1] = greatest;
    }

    /// <summary>Rotates the rows until they are orthogonal, by Jacobi's method, and gives them up.</summary>
    /// <param name="size">The number of columns.</param>
    public readonly ArraySegment<double>[] Orthogonal(int size)
    {
        var (cells, stride) = (_rows ?? [], size + 2);
        var rows = new ArraySegment<double>[cells.Length / stride];
        for (var row = 0; row < rows.Length; row++)
            rows[row] = new(cells, row * stride, size + 1);

        for (var (sweep, isDone) = (0, false); !isDone && sweep < MostSweeps; sweep++)
        {
            isDone = true;
            for (var second = 1; second < rows.Length; second++)
            {
                for (var first = 0; first < second; first++)
                    isDone &= !TrySeparate(rows[first], rows[second]);
            }
        }

        return rows;
    }

    // A row's squared length is at most 1, and matters only by how far it is from that.
    private static bool TrySeparate(Span<double> first, Span<double> second)
    {
        var product = Lanes.Dot(first[..^1], second);
        if (Math.Abs(product) <= Rounding)
            return false;
        var (sine, cosine) = Math.SinCos(
            Math.Atan(2 * product / (Lanes.Dot(first[..^1], first) - Lanes.Dot(second[..^1], second))) / 2
        );
        Lanes.Rotate(first, second, cosine, sine);
        return true;
    }

    private static int PlaceOfGreatest(ReadOnlySpan<double> values)
    {
        var place = 0;
        for (var i = 1; i < values.Length; i++)
            place = Math.Abs(values[i]) > Math.Abs(values[place]) ? i : place;
        return place;
    }
}
