namespace SimRecorder;

/// <summary>Evenly spaced places on a <see cref="TimeAxis"/>. For a single one, the stride is 0.</summary>
internal readonly record struct TimeStretch(long First, long Last, long Stride)
{
    public long Count => Stride == 0 ? 1 : ((Last - First) / Stride) + 1;

    public bool Contains(long place) =>
        place >= First && place <= Last && (Stride <= 1 || (place - First) % Stride == 0);
}

/// <summary>A set of times, in little room if they are regular. Immutable.</summary>
/// <param name="stretches">In order, and apart.</param>
internal sealed class RecordedTimes(TimeStretch[] stretches)
{
    /// <summary>How many stretches a recorder keeps, and a file.</summary>
    public const int MostStretches = 10_000;

    public IReadOnlyList<TimeStretch> Stretches => stretches;

    public static RecordedTimes Of(IEnumerable<long> places)
    {
        var log = new TimeLog();
        foreach (var place in places)
            log.Add(place);
        return log.ToSet();
    }

    /// <summary>The index of the first stretch that ends at or after a place, or the number of stretches.</summary>
    public static int FirstReaching(ReadOnlySpan<TimeStretch> stretches, long place)
    {
        var found = stretches.BinarySearch(new Reaching(place));
        return found < 0 ? ~found : found;
    }

    public override bool Equals(object? obj) => obj is RecordedTimes other && Stretches.SequenceEqual(other.Stretches);

    public override int GetHashCode() => Stretches.Count;

    public IEnumerable<long> Places()
    {
        foreach (var stretch in stretches)
        {
            for (var i = 0L; i < stretch.Count; i++)
                yield return stretch.First + (i * stretch.Stride);
        }
    }

    /// <summary>The first time after this one, or <see cref="TimeAxis.Never"/>.</summary>
    public long After(long place)
    {
        var index = FirstReaching(stretches, place + 1);
        if (index == stretches.Length)
            return TimeAxis.Never;
        var (first, _, stride) = stretches[index];
        return place < first ? first : place + stride - ((place - first) % stride);
    }

    /// <summary>The last time that is not after this one, if there is one.</summary>
    public long? UpTo(long place)
    {
        var index = FirstReaching(stretches, place);
        if (index == stretches.Length || place < stretches[index].First)
            return index == 0 ? null : stretches[index - 1].Last;
        var (first, _, stride) = stretches[index];
        return stride == 0 ? first : place - ((place - first) % stride);
    }

    public static RecordedTimes? Union(RecordedTimes? first, RecordedTimes? second) =>
        first is null || second is null ? first ?? second : first.Union(second);

    /// <summary>Those from one place to another, both included.</summary>
    public IEnumerable<long> Places(long first, long last)
    {
        for (var place = After(first - 1); place <= last && place != TimeAxis.Never; place = After(place))
            yield return place;
    }

    /// <summary>Without those before a place.</summary>
    public RecordedTimes From(long first)
    {
        var kept = stretches[FirstReaching(stretches, first)..];
        if (kept is [var cut, ..] && After(first - 1) is var start)
            kept[0] = cut with { First = start, Stride = start == cut.Last ? 0 : cut.Stride };
        return new(kept);
    }

    private RecordedTimes Union(RecordedTimes other)
    {
        if (Equals(other))
            return this;

        var comesAfter = stretches is [] || other.Stretches is [] || other.Stretches[0].First > stretches[^1].Last;
        return comesAfter ? new([.. stretches, .. other.Stretches]) : Of(Places().Concat(other.Places()));
    }

    private readonly struct Reaching(long place) : IComparable<TimeStretch>
    {
        public int CompareTo(TimeStretch other) => place.CompareTo(other.Last);
    }
}
