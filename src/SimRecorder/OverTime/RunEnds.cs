using System.Runtime.InteropServices;

namespace SimRecorder;

/// <summary>When the runs of each family of curves end.</summary>
internal sealed class RunEnds(TimeAxis axis)
{
    private readonly Dictionary<int, List<long>> _ends = [];
    private readonly Dictionary<int, long> _lastShown = [];
    private bool _isSorted;

    /// <param name="family">That of the run.</param>
    /// <param name="end">When it ends.</param>
    /// <param name="lastShown">The last time for which it has a point or a step.</param>
    public void Add(int family, long end, long lastShown)
    {
        (CollectionsMarshal.GetValueRefOrAddDefault(_ends, family, out _) ??= []).Add(end);
        _lastShown[family] = Math.Max(lastShown, _lastShown.GetValueOrDefault(family, TimeAxis.None));
        _isSorted = false;
    }

    public long LastShown(int family) => _lastShown.GetValueOrDefault(family, TimeAxis.None);

    /// <summary>How many runs end at a time or after it.</summary>
    public int Reaching(int family, long place)
    {
        foreach (var each in _ends.Values.Where(_ => !_isSorted))
            each.Sort();
        _isSorted = true;

        var (ends, least) = (_ends.GetValueOrDefault(family) ?? [], axis.FirstAt(place));
        return ends.Count - ~ends.BinarySearch(least, JustBefore.Instance);
    }

    // Equal to none, so that a search finds the first end that is not less.
    private sealed class JustBefore : IComparer<long>
    {
        public static JustBefore Instance { get; } = new();

        public int Compare(long end, long sought) => end < sought ? -1 : 1;
    }
}
