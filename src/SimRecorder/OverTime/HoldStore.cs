namespace SimRecorder;

/// <summary>
/// Keeps values that hold for a time: each one while they are few, and then in a <see cref="HoldGrid"/>.
/// </summary>
internal sealed class HoldStore(TimeAxis axis) : CurveStore
{
    private const int MostHolds = 100_000;

    private List<HeldValue> _holds = [];
    private HoldGrid? _grid;

    public override double Width => _grid is { IsExact: false } ? _grid.Width : 0;

    public override void Add(int curve, long from, long until, double value)
    {
        if (_grid is not null)
        {
            _grid.Add(curve, from, until, value);
            return;
        }

        _holds.Add(new HeldValue(curve, from, until, value));
        if (_holds.Count <= MostHolds)
            return;
        _grid = new HoldGrid(axis, _holds.Min(hold => hold.From), _holds.Max(hold => hold.Until));
        foreach (var hold in _holds)
            _grid.Add(hold.Curve, hold.From, hold.Until, hold.Value);
        _holds = [];
    }

    public override CurveStore Copy() => new HoldStore(axis) { _holds = [.. _holds], _grid = _grid?.Copy() };

    protected override IEnumerable<CurveCell> CellsOf(int curve, int alongside)
    {
        if (_grid is not null)
            return _grid.CellsOf(curve);

        var both = _holds.FindAll(hold => hold.Curve == curve || hold.Curve == alongside);
        long[] edges = [.. both.Select(hold => hold.From).Union(both.Select(hold => hold.Until)).Order()];
        var count = Math.Max(0, edges.Length - 1);
        var tree = new TallyTree(count);
        foreach (var hold in both.Where(hold => hold.Curve == curve))
            tree.Add(Array.BinarySearch(edges, hold.From), Array.BinarySearch(edges, hold.Until), hold.Value, 1);
        tree.Settle();
        return Enumerable.Range(0, count).Select(cell => new CurveCell(edges[cell], edges[cell + 1], tree[cell]));
    }

    private readonly record struct HeldValue(int Curve, long From, long Until, double Value);
}
