namespace SimRecorder;

/// <summary>The values of a column from one to another, both included, in the order that the column sorts in.</summary>
internal sealed class ValueRange
{
    private const int Low = 0;
    private const int High = 1;

    private readonly ColumnBuffer _bounds;
    private readonly bool _isEmpty;
    private readonly bool _hasNoLow;

    /// <summary>For bounds of the column's own type. Without the lower, it has all values up to the other.</summary>
    public ValueRange(SchemaColumn column, ScalarValue? from, ScalarValue to)
    {
        _bounds = column.CreateBuffer(2);
        _bounds.Fill(from ?? to, Low, 1);
        _bounds.Fill(to, High, 1);
        _hasNoLow = from is null;
    }

    /// <exception cref="ArgumentException">The bounds are reversed, or do not suit the column.</exception>
    public ValueRange(SchemaColumn column, GivenValue from, GivenValue to)
    {
        from.CheckSuits(column, nameof(from));
        to.CheckSuits(column, nameof(to));
        _bounds = column.CreateBuffer(2);
        var isWhole = NumberLine.Of(column) is { IsWhole: true, IsTime: false };
        if (isWhole)
            _isEmpty = !TrySetWhole(from, Low) | !TrySetWhole(to, High);
        else
            Set(from, to);

        var isInverted = _bounds.Compare(Low, _bounds, High) > 0;
        if (isWhole ? from.Real > to.Real : isInverted)
        {
            var problem = $"The range from {from.Text} to {to.Text} is reversed. Pass the lesser value first.";
            throw new ArgumentException(TerminalText.Escape(problem), nameof(to));
        }
    }

    public SchemaColumn Column => _bounds.Column;

    /// <summary>
    /// Whether a source that skips rows must keep all from the first in the range to the last, so that their order
    /// shows.
    /// </summary>
    public bool KeepsRowsBetween { get; init; }

    /// <summary>For a clock, the same with the times that are at its ends but for rounding.</summary>
    public ValueRange WithSlack()
    {
        if (Column.Type == typeof(decimal) || NumberLine.Of(Column) is not { IsWhole: false } line)
            return this;

        var (from, to) = (line.Real(_bounds.CellAt(Low)), line.Real(_bounds.CellAt(High)));
        ScalarValue Moved(double time, int sign) =>
            line.FromReal(double.IsFinite(time) ? time + (sign * line.SlackAt(time)) : time);
        return new(Column, Moved(from, -1), Moved(to, 1));
    }

    /// <summary>Never for a null or NaN, which sort outside every range.</summary>
    public bool Contains(ColumnBuffer cells, int row) => Overlaps(cells, row, row);

    /// <summary>Whether any value from one cell to another is in the range.</summary>
    public bool Overlaps(ColumnBuffer cells, int least, int greatest) =>
        !_isEmpty
        && (_hasNoLow || cells.Compare(greatest, _bounds, Low) >= 0)
        && cells.Compare(least, _bounds, High) <= 0;

    private void Set(GivenValue from, GivenValue to)
    {
        foreach (var (row, bound) in new[] { from, to }.Index())
        {
            if (bound.TryCopy(_bounds, row))
                continue;
            if (!bound.IsNumber)
            {
                var problem = $"Column '{Column.Name}' holds {Column.TypeName}, and '{bound.Text}' is none. Pass one.";
                throw new ArgumentException(TerminalText.Escape(problem), row == Low ? nameof(from) : nameof(to));
            }

            _bounds.Fill(NumberLine.Of(Column)!.FromReal(bound.Real), row, 1);
        }
    }

    /// <returns>False if the bound leaves no value of the column's type inside.</returns>
    private bool TrySetWhole(GivenValue bound, int row)
    {
        var line = NumberLine.Of(Column)!;
        var inward = row == Low ? Math.Ceiling(bound.Real) : Math.Floor(bound.Real);
        var wanted = bound.Line!.IsWhole ? bound.Line.Whole(bound.Cell) : Int128.CreateSaturating(inward);
        _bounds.Fill(line.FromWhole(wanted), row, 1);
        var nearest = line.Whole(_bounds.CellAt(row));
        return row == Low ? nearest >= wanted : nearest <= wanted;
    }
}
