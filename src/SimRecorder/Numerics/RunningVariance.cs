namespace SimRecorder;

/// <summary>Welford's one-pass variance, taken of the distances from the first value so that a large mean costs no digits.</summary>
internal struct RunningVariance
{
    private long _count;
    private double _first;
    private double _mean;
    private double _squares;

    /// <summary>The sample variance, or null for fewer than two values.</summary>
    public readonly double? Value => _count > 1 ? _squares / (_count - 1) : null;

    public void Add(double value)
    {
        if (_count == 0) _first = value;
        value -= _first;
        var deviation = value - _mean;
        _mean += deviation / ++_count;
        _squares += deviation * (value - _mean);
    }
}
