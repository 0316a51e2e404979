namespace SimRecorder;

/// <summary>Keeps values by curve and time. When those are too many, it pools stretches of time.</summary>
internal sealed class PointStore(TimeAxis axis, int mostCells) : CurveStore
{
    private TimeSlots _slots = new(axis);
    private Tally[]?[] _curves = [];
    private int _curveCount;

    public override double Width => _slots.Width;

    public int SlotCount => _slots.Count;

    public bool IsHalfFull => Cells >= mostCells / 2;

    public IEnumerable<int> Curves => Enumerable.Range(0, _curves.Length).Where(curve => _curves[curve] is not null);

    public IEnumerable<long> Times => Enumerable.Range(0, SlotCount).Select(_slots.FirstIn);

    private long Cells => (long)SlotCount * Math.Max(1, _curveCount);

    private int RoomOfCurve => (mostCells / _curveCount) + 2;

    /// <summary>Valid until the next call.</summary>
    public int SlotOf(long place)
    {
        while (Cells > mostCells)
            Coarsen();
        return _slots.SlotOf(place);
    }

    public ref Tally At(int curve, int slot)
    {
        if (curve >= _curves.Length || _curves[curve] is not { } tallies || slot >= tallies.Length)
            tallies = MakeRoom(curve, slot);
        return ref tallies[slot];
    }

    public override void Add(int curve, long from, long until, double value)
    {
        At(curve, SlotOf(from)).Add(value);
        Samples?.Add(curve, from, from, value);
    }

    public override CurveStore Copy() =>
        new PointStore(axis, mostCells)
        {
            Samples = CopyOfSamples(),
            _slots = _slots.Copy(),
            _curves = Array.ConvertAll(_curves, tallies => tallies?[..Math.Min(tallies.Length, SlotCount)]),
            _curveCount = _curveCount,
        };

    /// <summary>Pools stretches of twice the length.</summary>
    public void Coarsen()
    {
        var newSlots = _slots.Coarsen();
        foreach (var curve in Curves)
        {
            var tallies = _curves[curve]!;
            for (var slot = 0; slot < Math.Min(tallies.Length, newSlots.Length); slot++)
            {
                var moved = tallies[slot];
                tallies[slot] = default;
                tallies[newSlots[slot]].Add(moved);
            }

            // An early curve has had the room that later ones now share.
            if (tallies.Length > 2 * RoomOfCurve)
                Array.Resize(ref _curves[curve], Math.Max(SlotCount, RoomOfCurve));
        }
    }

    protected override IEnumerable<CurveCell> CellsOf(int curve, int alongside)
    {
        var tallies = _curves.ElementAtOrDefault(curve) ?? [];
        foreach (var slot in _slots.InOrder())
        {
            var time = _slots.FirstIn(slot);
            yield return new(time, time, slot < tallies.Length ? tallies[slot] : default);
        }
    }

    private Tally[] MakeRoom(int curve, int slot)
    {
        if (curve >= _curves.Length)
            Array.Resize(ref _curves, curve + 1);
        ref var tallies = ref _curves[curve];
        if (tallies is null)
            _curveCount++;
        var roomy = Math.Min(2 * (tallies?.Length ?? 8), RoomOfCurve);
        Array.Resize(ref tallies, Math.Max(slot + 1, roomy));
        return tallies;
    }
}
