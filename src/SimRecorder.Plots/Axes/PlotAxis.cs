namespace SimRecorder;

/// <summary>The places of a batch's cells along an axis.</summary>
internal readonly ref struct AxisPlaces(ReadOnlySpan<double> places, ReadOnlySpan<bool> nulls)
{
    private readonly ReadOnlySpan<double> _places = places;
    private readonly ReadOnlySpan<bool> _nulls = nulls;

    public double? this[int row] => !_nulls.IsEmpty && _nulls[row] ? null : _places[row];
}

/// <summary>Places the values of a column along an axis.</summary>
internal sealed class PlotAxis
{
    // ScottPlot counts days from here.
    private static readonly long Epoch = DateTime.FromOADate(0).Ticks;

    private readonly ColumnNumbers? _numbers;
    private readonly TimeAxis? _line;
    private readonly string _unit;
    private double[] _places = [];

    public PlotAxis(SchemaColumn column)
    {
        Column = column;
        _line = TimeAxis.Of(column);
        _numbers = column.HasArithmetic ? ColumnNumbers.For(column) : null;
        if (_line is null && _numbers is null)
        {
            var problem =
                $"Column '{column}' cannot go on an axis. Plot a number, such as a count, and pass this column as by.";
            throw new ArgumentException(TerminalText.Escape(problem), nameof(column));
        }

        (TicksPerUnit, UnitName, _unit) = UnitOf(column);
    }

    public SchemaColumn Column { get; }

    public bool IsDate => TicksPerUnit == TimeSpan.TicksPerDay;

    /// <summary>Zero for a column of numbers.</summary>
    public long TicksPerUnit { get; }

    /// <summary>Such as "days", or null for a column of numbers.</summary>
    public string? UnitName { get; }

    /// <summary>The ticks of the date or duration that is placed at zero.</summary>
    public long Origin => IsDate ? Epoch : 0;

    public string Title => Column.Title + _unit;

    /// <summary>An axis for the values of a column, which unlike its times cannot be dates.</summary>
    public static PlotAxis ForValues(SchemaColumn column)
    {
        var axis = new PlotAxis(column);
        if (!axis.IsDate)
            return axis;
        var problem =
            $"Column '{column.Name}' holds dates, which have no mean and no bins. Plot a number or a duration.";
        throw new ArgumentException(TerminalText.Escape(problem), nameof(column));
    }

    /// <summary>Where a time stands, given its place on the clock's <see cref="TimeAxis"/>.</summary>
    public double At(long place) =>
        TicksPerUnit == 0 ? _line!.RealAt(place) : ((double)(place - Origin)) / TicksPerUnit;

    /// <summary>Where a cell stands that is not null.</summary>
    public double At(ColumnBuffer cells, int row)
    {
        if (_line is null)
            return cells.As<bool>()[row] ? 1 : 0;
        var cell = cells.CellAt(row);
        return TicksPerUnit == 0 ? _line.Line.Real(cell) : At(_line.PlaceOf(cell));
    }

    /// <summary>The result is valid until the next call.</summary>
    public AxisPlaces Read(RowBatch batch)
    {
        var column = batch.Schema.IndexOf(Column.Name);
        if (_numbers is not null)
        {
            var (cells, start) = _numbers.Read(batch, column);
            return new(cells.As<double>().Slice(start, batch.RowCount), batch.Nulls(column));
        }

        if (_places.Length < batch.RowCount)
            _places = new double[batch.RowCount];
        for (var row = 0; row < batch.RowCount; row++)
            _places[row] = At(batch.Buffer.Columns[column], batch.Start + row);
        return new(_places, batch.Nulls(column));
    }

    private static (long Ticks, string? Name, string InTitle) UnitOf(SchemaColumn column)
    {
        if (column.HasArithmetic)
            return (0, null, "");
        if (column.Type == typeof(TimeSpan))
            return (TimeSpan.TicksPerSecond, "seconds", " (s)");
        if (column.Type == typeof(TimeOnly))
            return (TimeSpan.TicksPerHour, "hours", " (h)");
        return (TimeSpan.TicksPerDay, "days", column.Type == typeof(DateTimeOffset) ? " (UTC)" : "");
    }
}
