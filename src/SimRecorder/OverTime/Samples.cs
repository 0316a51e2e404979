using System.Runtime.InteropServices;

namespace SimRecorder;

/// <summary>Every value of some curves with its time, for their quantiles.</summary>
/// <param name="earlier">Has more, and is left as it is.</param>
internal sealed class Samples(Samples? earlier = null)
{
    private readonly Dictionary<int, (List<double> Values, List<Stretch> Stretches)> _curves = [];

    /// <summary>Takes values at a time, or some that hold until a later one.</summary>
    public void Add(int curve, long from, long until, params ReadOnlySpan<double> values)
    {
        if (!_curves.TryGetValue(curve, out var own))
            _curves[curve] = own = ([], []);

        if (own.Stretches is [.., var last] && last.From == from && last.Until == until)
            own.Stretches[^1] = last with { Count = last.Count + values.Length };
        else
            own.Stretches.Add(new(from, until, own.Values.Count, values.Length));
        own.Values.AddRange(values);
    }

    /// <summary>Gives marks their bands. One that counts more values than there are has zeros for the rest.</summary>
    /// <param name="curve">Their curve.</param>
    /// <param name="marks">Some of those that it has, in order.</param>
    /// <param name="starts">Where each of all its marks starts.</param>
    /// <param name="request">Says which quantiles.</param>
    /// <param name="axis">The clock.</param>
    public void AddBands(int curve, List<CurveMark> marks, long[] starts, CurveRequest request, TimeAxis axis)
    {
        long[] kept = [.. marks.Select(mark => mark.From)];
        int Before(long[] times, long place) =>
            Array.BinarySearch(times, place) is var found && found < 0 ? ~found : found;
        (int First, int End) MarksOf(Stretch stretch)
        {
            if (stretch.Until > stretch.From)
                return (Before(kept, axis.FirstAt(stretch.From)), Before(kept, axis.FirstAt(stretch.Until)));

            var point = Before(starts, axis.LastAt(stretch.From) + 1) - 1;
            var mark = point < 0 ? -1 : Array.BinarySearch(kept, starts[point]);
            return mark < 0 ? default : (mark, mark + 1);
        }

        List<Shown> shown =
        [
            .. Stretches(curve)
                .Select(each => new Shown(each.Values, each.Stretch, MarksOf(each.Stretch)))
                .Where(each => each.Marks.End > each.Marks.First),
        ];
        var (starting, ending) = (shown.ToLookup(each => each.Marks.First), shown.ToLookup(each => each.Marks.End));

        // Values that hold over several marks would otherwise be read again for each.
        var sliding = shown.Exists(each => each.Marks.End > each.Marks.First + 1)
            ? new SlidingQuantiles([0, .. shown.SelectMany(each => each.Values.ToArray())])
            : null;
        var values = new List<double>();
        for (var mark = 0; mark < marks.Count; mark++)
        {
            var count = request.Column is null ? (int)Math.Round(marks[mark].Count) : 0;
            var band = sliding is null ? BandOfOwn(mark, count) : BandOfHeld(sliding, mark, count);
            marks[mark] = marks[mark] with { Band = band };
        }

        (double, double)? BandOfOwn(int mark, int count)
        {
            values.Clear();
            foreach (var each in starting[mark])
                values.AddRange(each.Values);
            while (values.Count < count)
                values.Add(0);
            return BandOf(values.Count, share => Quantiles.Of(CollectionsMarshal.AsSpan(values), share));
        }

        (double, double)? BandOfHeld(SlidingQuantiles held, int mark, int count)
        {
            Change(held, starting[mark], times: 1);
            Change(held, ending[mark], times: -1);
            var zeros = Math.Max(0, count - held.Count);
            held.Add(0, zeros);
            var band = BandOf(held.Count, held.At);
            held.Add(0, -zeros);
            return band;
        }

        (double, double)? BandOf(int count, Func<double, double> quantile) =>
            count < 2 ? null : (quantile((1 - request.Share) / 2), quantile((1 + request.Share) / 2));
    }

    private static void Change(SlidingQuantiles held, IEnumerable<Shown> stretches, int times)
    {
        foreach (var each in stretches)
        {
            foreach (var value in each.Values)
                held.Add(value, times);
        }
    }

    private IEnumerable<(List<double> Values, Stretch Stretch)> Stretches(int curve)
    {
        var own = _curves.TryGetValue(curve, out var found) ? found.Stretches.Select(each => (found.Values, each)) : [];
        return (earlier?.Stretches(curve) ?? []).Concat(own);
    }

    private readonly record struct Stretch(long From, long Until, int Start, int Count);

    private readonly record struct Shown(List<double> All, Stretch Stretch, (int First, int End) Marks)
    {
        public ReadOnlySpan<double> Values => CollectionsMarshal.AsSpan(All).Slice(Stretch.Start, Stretch.Count);
    }
}
