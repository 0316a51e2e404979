namespace SimRecorder;

/// <summary>
/// Takes one value from each run for each stretch of time. A run that has ended keeps its last, up to the end of the
/// longest run in its family.
/// </summary>
internal sealed class RunPool(TimeAxis axis, CurveRequest request)
{
    private readonly HoldStore _all = new(axis, request.MostCells) { Samples = request.Share > 0 ? new() : null };
    private readonly List<(int Curve, int Family, long From, double Value)> _lastValues = [];

    public RunEnds Ends { get; } = new(axis);

    /// <summary>The last value of a run holds until <see cref="TimeAxis.Never"/>.</summary>
    public void Add(int curve, int family, long from, long until, double value)
    {
        if (until == TimeAxis.Never)
            _lastValues.Add((curve, family, from, value));
        else
            _all.Add(curve, from, until, value);
    }

    /// <summary>The values as they stand. It changes nothing.</summary>
    public CurveValues Finish(double widestOfRuns)
    {
        var all = _all.Copy();
        foreach (var (curve, family, from, value) in _lastValues)
        {
            if (from <= axis.LastAt(Ends.LastShown(family)))
                all.Add(curve, from, axis.JustAfter(Ends.LastShown(family)), value);
        }

        return new(all, Math.Max(all.Width, widestOfRuns)) { Ends = Ends };
    }
}
