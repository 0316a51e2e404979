using System.Runtime.InteropServices;

namespace SimRecorder;

/// <summary>
/// Keeps values that hold for a time: exactly while they have few distinct times, and then in a <see cref="HoldGrid"/>.
/// </summary>
internal sealed class HoldStore(TimeAxis axis, int mostHolds) : CurveStore
{
    private Dictionary<HeldSpan, int> _numbers = [];
    private List<(HeldSpan Span, Tally Tally)> _holds = [];
    private int _latest = -1;
    private HoldGrid? _grid;
    private ILookup<int, int>? _byCurve;

    public override double Width => _grid is { IsExact: false } ? _grid.Width : 0;

    public override void Add(int curve, long from, long until, double value)
    {
        Samples?.Add(curve, from, until, value);
        if (_grid is not null)
        {
            var one = default(Tally);
            one.Add(value);
            _grid.Add(curve, from, until, one);
            return;
        }

        var span = new HeldSpan(curve, from, until);
        if (_latest < 0 || _holds[_latest].Span != span)
            _latest = NumberOf(span);
        CollectionsMarshal.AsSpan(_holds)[_latest].Tally.Add(value);
        if (_holds.Count <= mostHolds)
            return;

        _grid = new HoldGrid(axis, _holds.Min(hold => hold.Span.From), _holds.Max(hold => hold.Span.Until));
        foreach (var (held, tally) in _holds)
            _grid.Add(held.Curve, held.From, held.Until, tally);
        (_holds, _numbers) = ([], []);
    }

    public override CurveStore Copy() =>
        new HoldStore(axis, mostHolds)
        {
            _numbers = new(_numbers),
            _holds = [.. _holds],
            _grid = _grid?.Copy(),
            Samples = CopyOfSamples(),
        };

    protected override IEnumerable<CurveCell> CellsOf(int curve, int alongside)
    {
        if (_grid is not null)
            return _grid.CellsOf(curve);

        _byCurve ??= Enumerable.Range(0, _holds.Count).ToLookup(hold => _holds[hold].Span.Curve);
        var spans = _byCurve[curve]
            .Concat(curve == alongside ? [] : _byCurve[alongside])
            .Select(hold => _holds[hold].Span);
        var (firsts, edges) = Edges([.. spans.SelectMany(span => new[] { span.From, span.Until })]);
        int EdgeAt(long place) => firsts.BinarySearch(place) is var found && found < 0 ? ~found - 1 : found;

        var count = Math.Max(0, edges.Count - 1);
        var tree = new TallyTree(count);
        foreach (var (span, tally) in _byCurve[curve].Select(hold => _holds[hold]))
            tree.Add(EdgeAt(span.From), EdgeAt(span.Until), tally);
        tree.Settle();
        return Enumerable.Range(0, count).Select(cell => new CurveCell(edges[cell], edges[cell + 1], tree[cell]));
    }

    // Times that are the same but for rounding make one edge, which takes the one that is shortest to write.
    private (List<long> Firsts, List<long> Edges) Edges(long[] places)
    {
        Array.Sort(places);
        var (firsts, edges) = (new List<long>(), new List<long>());
        foreach (var place in places)
        {
            if (firsts is [] || !axis.AreSame(place, firsts[^1]))
            {
                firsts.Add(place);
                edges.Add(place);
            }
            else if (place != edges[^1] && axis.Spell(place).Length < axis.Spell(edges[^1]).Length)
            {
                edges[^1] = place;
            }
        }

        return (firsts, edges);
    }

    private int NumberOf(HeldSpan span)
    {
        ref var number = ref CollectionsMarshal.GetValueRefOrAddDefault(_numbers, span, out var wasKnown);
        if (wasKnown)
            return number;

        _byCurve = null;
        _holds.Add((span, default));
        return number = _holds.Count - 1;
    }

    private readonly record struct HeldSpan(int Curve, long From, long Until);
}
