namespace SimRecorder;

/// <summary>
/// Reads a table into curves in one pass, and can go on with rows that are added later. Where each run is to give one
/// value, or rows are counted, they are first gathered by run.
/// </summary>
internal abstract class CurveReader
{
    private readonly ColumnNumbers? _numbers;
    private readonly string[] _columns;
    private double[] _ones = [];
    private bool _isStarted;
    private bool _canGoOn = true;

    /// <exception cref="ArgumentException">The window is reversed, or does not suit the clock.</exception>
    protected CurveReader(TableView table, CurveRequest request)
    {
        Request = request;
        Axis = TimedTable.AxisOf(table.Schema, CurveRequest.Call);
        RunColumn = table.RunColumn;

        var (numbered, values) = InNumbers(table);
        _columns = [.. new[] { values }.OfType<string>().Union(request.By).Union([Axis.Column.Name])];
        _numbers = values is null ? null : ColumnNumbers.For(numbered.Schema[values]);
        var fixedInRuns = RunColumn is null ? [] : table.Timeline.Fixed;
        Groups = new CurveGroups(numbered.Select(_columns).Schema, request.By, fixedInRuns);

        if (request.Window is not var (from, to))
            return;
        Range = new ValueRange(Axis.Column, from, to);
        First = Math.Max(First, Axis.PointOf(from, nameof(from)).Ceiling);
        Last = Math.Min(Last, Axis.PointOf(to, nameof(to)).Place);
    }

    public CurveRequest Request { get; }

    public TimeAxis Axis { get; }

    public CurveGroups Groups { get; }

    /// <summary>Null for a table of one run.</summary>
    public string? RunColumn { get; }

    public bool Counts => Request.Column is null;

    /// <summary>The least place in the window.</summary>
    protected long First { get; } = TimeAxis.None + 1;

    /// <summary>The greatest.</summary>
    protected long Last { get; } = TimeAxis.Never - 1;

    /// <summary>Null without a window.</summary>
    protected ValueRange? Range { get; }

    public static CurveReader For(TableView table, CurveRequest request) =>
        table.Timeline.Kind == RowKind.Changes ? new HoldReader(table, request) : new PointReader(table, request);

    /// <summary>Takes the table, and after that the rows that have been added to it, or its new runs.</summary>
    /// <returns>
    /// False if the earlier rows must now be read in another way, as when a closed file says who left.
    /// </returns>
    public bool TryAdd(TableView rows)
    {
        _canGoOn &= RunColumn is not null || !NeedsTimesOf(rows);
        if (_isStarted && !_canGoOn)
            return false;
        _isStarted = true;
        Read(InNumbers(rows).Table, _columns);
        return true;
    }

    /// <summary>The values as they stand if no more rows come. It changes nothing.</summary>
    public abstract CurveValues Finish();

    /// <param name="rows">Some of the table.</param>
    /// <param name="columns">What its batches must start with.</param>
    protected abstract void Read(TableView rows, string[] columns);

    /// <summary>For a table of one run, whether its timeline has times that bear on earlier rows.</summary>
    protected abstract bool NeedsTimesOf(TableView rows);

    /// <summary>The value of each row, which is 1 where they are counted. Valid until the next call.</summary>
    protected ReadOnlySpan<double> ValuesOf(RowBatch batch, out ReadOnlySpan<bool> nulls)
    {
        if (_numbers is null)
        {
            if (_ones.Length < batch.RowCount)
                _ones = [.. Enumerable.Repeat(1.0, batch.RowCount)];
            nulls = default;
            return _ones.AsSpan(0, batch.RowCount);
        }

        var (cells, start) = _numbers.Read(batch, column: 0);
        nulls = batch.Nulls(0).Contains(true) ? batch.Nulls(0) : default;
        return cells.As<double>().Slice(start, batch.RowCount);
    }

    /// <summary>Has one run's curves give a value each to those of all runs.</summary>
    protected void PassOn(CurveStore run, IEnumerable<int> curves, CurveStore all)
    {
        foreach (var curve in curves)
        {
            foreach (var cell in run.Read(curve))
                all.Add(curve, cell.From, cell.Until, Counts ? cell.Count : cell.Tally.Mean);
        }
    }

    private (TableView Table, string? Column) InNumbers(TableView table) =>
        Request.Column is { } column ? Seconds.InNumbers(table, table.Schema[column]) : (table, null);
}
