using System.Runtime.CompilerServices;

namespace SimRecorder;

/// <summary>
/// Welford's one-pass variance, in West's form for weights. It is taken of the distances from the first value, so that
/// a large mean costs no digits.
/// </summary>
internal struct RunningVariance
{
    private double _weight;
    private double _first;
    private double _mean;
    private double _squares;

    public readonly double Weight => _weight;

    /// <summary>With n - 1, for values that each weigh 1. Null for fewer than two.</summary>
    public readonly double? OfSample => _weight > 1 ? _squares / (_weight - 1) : null;

    /// <summary>Null if nothing has weight.</summary>
    public readonly double? OfPopulation => _weight > 0 ? _squares / _weight : null;

    public readonly double Squares => _squares;

    /// <summary>How far a value lies above the mean.</summary>
    public readonly double DeviationOf(double value) => value - _first - _mean;

    /// <summary>How far another's mean does.</summary>
    public readonly double DeviationOf(in RunningVariance other) => other._first - _first + other._mean - _mean;

    /// <summary>That of so many values, with this sum of squared distances from their mean.</summary>
    public static RunningVariance Of(int count, double mean, double squares) =>
        new()
        {
            _weight = count,
            _first = mean,
            _squares = squares,
        };

    /// <summary>That of the same values, each with so many times its weight.</summary>
    public readonly RunningVariance Times(double factor) =>
        this with
        {
            _weight = factor * _weight,
            _squares = factor * _squares,
        };

    /// <summary>Takes in another's values.</summary>
    public void Add(RunningVariance other)
    {
        if (other._weight == 0)
            return;
        if (_weight == 0)
            _first = other._first;
        var deviation = DeviationOf(other);
        var share = other._weight / (_weight + other._weight);
        _squares += other._squares + (deviation * deviation * _weight * share);
        _mean += deviation * share;
        _weight += other._weight;
    }

    /// <param name="value">The value.</param>
    /// <param name="weight">Greater than zero.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(double value, double weight = 1)
    {
        if (_weight == 0)
            _first = value;
        var distance = value - _first;
        var weightedDeviation = weight * (distance - _mean);
        _weight += weight;
        _mean += weightedDeviation / _weight;
        _squares += weightedDeviation * (distance - _mean);
    }
}
