namespace SimRecorder;

/// <summary>
/// Weighs values by how long they hold in each of a fixed number of equal stretches, which double as the time grows.
/// </summary>
internal sealed class HoldGrid
{
    private const int Cells = 2048;

    private readonly TimeAxis _axis;

    // Ticks are counted from here, as a double would round those of a date.
    private readonly long _origin;
    private Dictionary<int, TallyTree> _curves = [];
    private long _first;
    private long _end;

    // Where the first cell starts, as a multiple of the width.
    private double _offset;

    public HoldGrid(TimeAxis axis, long first, long end)
    {
        _axis = axis;
        _origin = axis.Line.IsWhole ? first : 0;
        (_first, _end) = (first, end);
        var finest = (PositionOf(end) / Cells) - (PositionOf(first) / Cells);
        Width = axis.Line.IsWhole ? 1 : Math.ScaleB(1, Math.ILogB(Math.Max(finest, double.Epsilon)));
        LayOut();
    }

    /// <summary>That of a stretch, in ticks for dates and durations.</summary>
    public double Width { get; private set; }

    /// <summary>Whether each time of the clock has a stretch to itself.</summary>
    public bool IsExact => _axis.Line.IsWhole && Width == 1;

    public void Add(int curve, long from, long until, in Tally value)
    {
        (_first, _end) = (Math.Min(_first, from), Math.Max(_end, until));
        var (start, end) = (PositionOf(from), PositionOf(until));
        if (start < EdgeOf(0) || end >= EdgeOf(Cells))
            LayOut();
        if (!_curves.TryGetValue(curve, out var tree))
            _curves[curve] = tree = new TallyTree(Cells);

        var (firstCell, lastCell) = (CellAt(start), CellAt(end));
        if (firstCell == lastCell)
        {
            AddPart(ref tree[firstCell], value, end - start);
            return;
        }

        AddPart(ref tree[firstCell], value, EdgeOf(firstCell + 1) - start);
        tree.Add(firstCell + 1, lastCell, value.Times(Width));
        AddPart(ref tree[lastCell], value, end - EdgeOf(lastCell));
    }

    public List<CurveCell> CellsOf(int curve)
    {
        var tree = _curves.GetValueOrDefault(curve) ?? new TallyTree(Cells);
        tree.Settle();
        return [.. Enumerable.Range(0, Cells).Select(Read).Where(cell => cell.From < cell.Until)];

        CurveCell Read(int cell)
        {
            var from = Math.Max(_first, PlaceAt(EdgeOf(cell)));
            var until = Math.Min(_end, PlaceAt(EdgeOf(cell + 1)));
            return new CurveCell(from, until, tree[cell], PositionOf(until) - PositionOf(from));
        }
    }

    public HoldGrid Copy()
    {
        var copy = (HoldGrid)MemberwiseClone();
        copy.LayOut();
        return copy;
    }

    private static void AddPart(ref Tally tally, in Tally value, double length)
    {
        if (length > 0)
            tally.Add(value.Times(length));
    }

    // Moves the values to new cells that span all the time so far.
    private void LayOut()
    {
        var (oldWidth, oldOffset) = (Width, _offset);
        while (Math.Floor(PositionOf(_end) / Width) - Math.Floor(PositionOf(_first) / Width) >= Cells)
            Width *= 2;
        _offset = Math.Floor(PositionOf(_first) / Width);
        _curves = _curves.ToDictionary(curve => curve.Key, curve => Moved(curve.Value));

        TallyTree Moved(TallyTree old)
        {
            old.Settle();
            var tree = new TallyTree(Cells);
            foreach (var cell in Enumerable.Range(0, Cells).Where(cell => !old[cell].IsEmpty))
                tree[CellAt((oldOffset + cell) * oldWidth)].Add(old[cell]);
            return tree;
        }
    }

    private int CellAt(double position) => (int)Math.Clamp(Math.Floor(position / Width) - _offset, 0, Cells - 1);

    private double EdgeOf(int cell) => (_offset + cell) * Width;

    private double PositionOf(long place) => _axis.Line.IsWhole ? place - _origin : _axis.RealAt(place);

    private long PlaceAt(double position) =>
        _axis.Line.IsWhole
            ? long.CreateSaturating(_origin + Int128.CreateSaturating(position))
            : _axis.PlaceUpTo(position);
}
