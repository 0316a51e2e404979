using System.Numerics;
using System.Runtime.InteropServices;

namespace SimRecorder;

/// <summary>What one point of a curve keeps of its values. NaN spoils the mean, and is neither extreme.</summary>
internal struct Tally
{
    private CompensatedSum _sum;
    private RunningVariance _variance;

    public double Min { get; private set; }

    public double Max { get; private set; }

    public readonly double Weight => _variance.Weight;

    public readonly double Sum => _sum.Value;

    public readonly bool IsEmpty => Weight == 0;

    // Weights that are not whole would put a constant off in its last digit.
    public readonly double Mean => Min == Max && double.IsFinite(_sum.Value) ? Min : _sum.Value / Weight;

    /// <summary>In the form for a population.</summary>
    public readonly double Variance => _variance.OfPopulation ?? double.NaN;

    public void Add(double value, double weight = 1)
    {
        Widen(value, value);
        _sum.Add(weight * value);
        _variance.Add(value, weight);
    }

    public void Add(in Tally other)
    {
        if (other.IsEmpty)
            return;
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
        part._variance = RunningVariance.Of(count, mean, SquaresAround(mean, vectors));
        Add(part);
        return true;
    }

    private static double SquaresAround(double mean, ReadOnlySpan<Vector<double>> vectors)
    {
        var (middle, squares) = (new Vector<double>(mean), Vector<double>.Zero);
        foreach (var vector in vectors)
            squares += (vector - middle) * (vector - middle);
        return Vector.Sum(squares);
    }

    private void Widen(double least, double greatest)
    {
        Min = IsEmpty ? least : double.MinNumber(Min, least);
        Max = IsEmpty ? greatest : double.MaxNumber(Max, greatest);
    }
}
