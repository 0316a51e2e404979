namespace SimRecorder;

/// <summary>
/// Numbers the times of a table as they appear. Once coarsened, the times of one stretch share a number. A stretch is
/// a power of two long, so that two make up one of the next coarser.
/// </summary>
internal sealed class TimeSlots(TimeAxis axis)
{
    private readonly Numbering<long> _starts = new();
    private readonly List<long> _firsts = [];

    private TimeMeeting? _meeting;

    public int Count => _firsts.Count;

    /// <summary>That of a stretch, in ticks for dates and durations. 0 while each time has its own slot.</summary>
    public double Width { get; private set; }

    public int SlotOf(long place)
    {
        if (Width == 0 && !axis.Line.IsWhole)
            place = (_meeting ??= new(axis)).PlaceOf(place);

        var slot = _starts.NumberOf(StartOf(place), out var wasKnown);
        if (!wasKnown)
            _firsts.Add(place);
        else if (place < _firsts[slot])
            _firsts[slot] = place;
        return slot;
    }

    /// <summary>The least time in a slot.</summary>
    public long FirstIn(int slot) => _firsts[slot];

    public int[] InOrder()
    {
        int[] slots = [.. Enumerable.Range(0, Count)];
        Array.Sort([.. _firsts], slots);
        return slots;
    }

    /// <summary>Doubles the stretches.</summary>
    /// <returns>For each slot that there was, its new number, which is no greater.</returns>
    public int[] Coarsen()
    {
        (Width, _meeting) = (NextWidth(), null);
        long[] firsts = [.. _firsts];
        _starts.Clear();
        _firsts.Clear();
        return Array.ConvertAll(firsts, SlotOf);
    }

    public TimeSlots Copy()
    {
        var copy = new TimeSlots(axis) { Width = Width };
        _firsts.ForEach(first => copy.SlotOf(first));
        return copy;
    }

    private double NextWidth()
    {
        const double WidestWhole = 1L << 62;
        var meanGap = (axis.RealAt(_firsts.Max()) / Count) - (axis.RealAt(_firsts.Min()) / Count);
        var next = Width > 0 ? 2 * Width : Math.ScaleB(2, Math.ILogB(Math.Max(meanGap, double.Epsilon)));
        return axis.Line.IsWhole ? Math.Clamp(next, 2, WidestWhole) : next;
    }

    private long StartOf(long place)
    {
        if (Width == 0)
            return place;
        if (axis.Line.IsWhole)
            return place & -(long)Width;
        return TimeAxis.PlaceOfReal(Math.Floor(axis.RealAt(place) / Width) * Width);
    }
}
