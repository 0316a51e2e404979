using System.Globalization;

namespace SimRecorder;

/// <summary>Bins of a table's time, at whose edges holds are split. Their column's metadata describes them.</summary>
internal sealed class TimeBins
{
    private const string OfKey = "binsOf";
    private const string StartKey = "start";
    private const string CountKey = "count";

    // The place at which each bin but the first begins.
    private readonly long[] _edges;
    private readonly double[] _middles;
    private readonly int _column;
    private readonly RowPicker _picker;
    private readonly List<Hold> _pieces = [];
    private readonly List<int> _binsOfPieces = [];

    /// <param name="schema">That of the rows.</param>
    /// <param name="column">The bins among them.</param>
    /// <param name="axis">The time.</param>
    public TimeBins(Schema schema, int column, TimeAxis axis)
    {
        double Number(string key) => double.Parse(schema.Columns[column].Metadata[key], CultureInfo.InvariantCulture);
        var bins = new Bins(Number(StartKey), Number(BinnedTable.WidthKey), (int)Number(CountKey));
        var scale = axis.Line.IsTime ? TimeSpan.TicksPerSecond : 1;
        long PlaceOf(double edge) =>
            axis.PlaceUpTo(axis.Line.IsWhole ? Math.Round((edge * scale) + (axis.Line.IsTime ? 0 : 0.5)) : edge);
        _edges = [.. Enumerable.Range(1, bins.Count - 1).Select(bin => PlaceOf(bins.StartOf(bin)))];
        _middles = [.. Enumerable.Range(0, bins.Count).Select(bins.MiddleOf)];
        (_column, _picker) = (column, new RowPicker(schema));
    }

    public static bool AreIn(SchemaColumn column, Schema schema) =>
        column.Metadata.TryGetValue(OfKey, out var time) && time == schema.Time?.Name;

    public static SchemaColumn Describe(SchemaColumn column, SchemaColumn time, Bins bins) =>
        column
            .WithMetadata(OfKey, time.Name)
            .WithMetadata(StartKey, bins.Start.ToString(CultureInfo.InvariantCulture))
            .WithMetadata(CountKey, bins.Count.ToString(CultureInfo.InvariantCulture));

    /// <summary>The last time that a row may hold for, in the unit of the bins, which have to reach it.</summary>
    public static double LastHeld(TableView table)
    {
        if (table.AxisOrNull() is not { } axis || TableExtent.Of(table, axis) is not { End: var end })
            return double.NegativeInfinity;
        return axis.Line.IsTime
            ? (double)end / TimeSpan.TicksPerSecond
            : axis.RealAt(end) - (axis.Line.IsWhole ? 1 : 0);
    }

    /// <summary>The middles of the bins from one place to another.</summary>
    public IEnumerable<double> Middles(long first, long last) =>
        first > last ? [] : _middles[BinOf(first)..(BinOf(last) + 1)];

    /// <summary>
    /// Gives each hold as a piece for each of its bins, in a row with that bin. Each is valid until the next.
    /// </summary>
    /// <param name="held">The rows.</param>
    /// <param name="until">Past the end of the run, how far the last rows hold.</param>
    public IEnumerable<HeldRows> Split(HeldRows held, long until)
    {
        foreach (var hold in held.HoldList)
        {
            var last = BinOf(Math.Max(hold.From, Math.Min(hold.Until - 1, Math.Max(until, held.End) - 1)));
            for (var (bin, from) = (BinOf(hold.From), hold.From); bin <= last; bin++)
            {
                _pieces.Add(new Hold(_pieces.Count, from, from = bin == last ? hold.Until : _edges[bin]));
                _picker.Rows.Add(hold.Row);
                _binsOfPieces.Add(bin);
            }

            if (_pieces.Count < BinnedTable.MostBins)
                continue;

            yield return Pieces(held);
            _pieces.Clear();
        }

        yield return Pieces(held);
        _pieces.Clear();
    }

    private int BinOf(long place) => Array.BinarySearch(_edges, place) is var found && found < 0 ? ~found : found + 1;

    private HeldRows Pieces(HeldRows held)
    {
        var rows = _picker.Take(held.Rows.Buffer);
        foreach (var (row, bin) in _binsOfPieces.Index())
            rows.Buffer.Columns[_column].Fill(ScalarValue.Of(_middles[bin]), row, 1);
        _binsOfPieces.Clear();
        return held with { Rows = rows, HoldList = _pieces };
    }
}
