using System.Numerics;
using System.Runtime.InteropServices;

namespace SimRecorder;

/// <summary>
/// What a point of a curve, or an estimate, keeps of its values. NaN spoils the mean, and is neither extreme.
/// </summary>
internal struct Tally
{
    private CompensatedSum _sum;
    private RunningVariance _variance;

    // The sum of the cubed distances from the mean.
    private double _cubes;

    public double Min { get; private set; }

    public double Max { get; private set; }

    public readonly double Weight => _variance.Weight;

    public readonly double Sum => _sum.Value;

    public readonly bool IsEmpty => Weight == 0;

    // Weights that are not whole would put a constant off in its last digit.
    public readonly double Mean => Min == Max && double.IsFinite(_sum.Value) ? Min : _sum.Value / Weight;

    /// <summary>In the form for a population.</summary>
    public readonly double Variance => _variance.OfPopulation ?? double.NaN;

    /// <summary>In the form for a population. NaN without a spread.</summary>
    public readonly double Skewness => _cubes / Weight / (Variance * Math.Sqrt(Variance));

    public void Add(double value, double weight = 1)
    {
        var (before, squares) = (IsEmpty ? 0 : _variance.DeviationOf(value), _variance.Squares);
        Widen(value, value);
        _sum.Add(weight * value);
        _variance.Add(value, weight);

        // The same as for merged values, from how far the mean has moved, which spares a division.
        var after = _variance.DeviationOf(value);
        _cubes += (weight * before * after * ((2 * after) - before)) - (3 * (before - after) * squares);
    }

    public void Add(in Tally other)
    {
        if (other.IsEmpty)
            return;
        _cubes += other._cubes + (IsEmpty ? 0 : CubesBetween(other));
        Widen(other.Min, other.Max);
        _sum.Add(other._sum);
        _variance.Add(other._variance);
    }

    /// <summary>The same values, each with so many times its weight.</summary>
    public readonly Tally Times(double factor)
    {
        var scaled = new Tally
        {
            Min = Min,
            Max = Max,
            _variance = _variance.Times(factor),
            _cubes = factor * _cubes,
        };
        scaled._sum.Add(factor * Sum);
        return scaled;
    }

    public void AddAll(ReadOnlySpan<double> values)
    {
        var vectors = MemoryMarshal.Cast<double, Vector<double>>(values);
        var added = !vectors.IsEmpty && TryAdd(vectors) ? vectors.Length * Vector<double>.Count : 0;
        foreach (var value in values[added..])
            Add(value);
    }

    /// <returns>False, with nothing added, unless the values and their sum are finite.</returns>
    private bool TryAdd(ReadOnlySpan<Vector<double>> vectors)
    {
        var (sums, errors) = (Vector<double>.Zero, Vector<double>.Zero);
        var (least, greatest) = (vectors[0], vectors[0]);
        foreach (var vector in vectors)
        {
            var next = sums + vector;
            errors += FewGroups.RoundingError(sums, vector, next);
            sums = next;
            least = Vector.MinNative(least, vector);
            greatest = Vector.MaxNative(greatest, vector);
        }

        if (!double.IsFinite(Vector.Sum(errors) + Vector.Sum(sums)))
            return false;

        var part = new Tally { Min = least[0], Max = greatest[0] };
        for (var lane = 0; lane < Vector<double>.Count; lane++)
        {
            part._sum.Add(sums[lane]);
            part._sum.Add(errors[lane]);
            (part.Min, part.Max) = (Math.Min(part.Min, least[lane]), Math.Max(part.Max, greatest[lane]));
        }

        var count = vectors.Length * Vector<double>.Count;
        var mean = part._sum.Value / count;
        (var squares, part._cubes) = PowersAround(mean, vectors);
        part._variance = RunningVariance.Of(count, mean, squares);
        Add(part);
        return true;
    }

    private static (double Squares, double Cubes) PowersAround(double mean, ReadOnlySpan<Vector<double>> vectors)
    {
        var (middle, squares, cubes) = (new Vector<double>(mean), Vector<double>.Zero, Vector<double>.Zero);
        foreach (var vector in vectors)
        {
            var distance = vector - middle;
            squares += distance * distance;
            cubes += distance * distance * distance;
        }

        return (Vector.Sum(squares), Vector.Sum(cubes));
    }

    // What the distance between two means adds to the cubes of their values together.
    private readonly double CubesBetween(in Tally other)
    {
        var (deviation, share) = (_variance.DeviationOf(other._variance), other.Weight / (Weight + other.Weight));
        var ofMeans = deviation * deviation * Weight * share * (1 - (2 * share));
        var ofSpreads = ((1 - share) * other._variance.Squares) - (share * _variance.Squares);
        return deviation * (ofMeans + (3 * ofSpreads));
    }

    private void Widen(double least, double greatest)
    {
        Min = IsEmpty ? least : double.MinNumber(Min, least);
        Max = IsEmpty ? greatest : double.MaxNumber(Max, greatest);
    }
}
