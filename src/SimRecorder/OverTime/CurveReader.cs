using System.Runtime.InteropServices;

namespace SimRecorder;

/// <summary>
/// Reads a table into curves in one pass, and can go on with rows that are added later. Where each run is to give one
/// value, or rows are counted, they are first gathered by run.
/// </summary>
internal abstract class CurveReader
{
    private readonly ColumnNumbers? _numbers;
    private readonly string[] _columns;
    private readonly HashSet<string> _runsWithRows = [];
    private readonly string? _seedColumn;

    // Kept only for an interval.
    private readonly Dictionary<int, HashSet<string?>> _seedsByFamily = [];
    private double[] _ones = [];
    private bool _isStarted;

    /// <exception cref="ArgumentException">The window is reversed, or does not suit the clock.</exception>
    protected CurveReader(TableView table, CurveRequest request, CurveShape shape)
    {
        (Request, Shape) = (request, shape);
        Axis = table.Axis(CurveRequest.Call);
        RunColumn = table.RunColumn;
        HasKeys = table.Keys is not [];
        var (numbered, values) = InNumbers(table);
        _seedColumn = request.Interval is null ? null : table.SeedColumn;
        _columns =
        [
            .. request.By.Prepend(values).Append(Axis.Column.Name).Append(_seedColumn).OfType<string>().Distinct(),
        ];
        _numbers = values is null ? null : ColumnNumbers.For(numbered.Schema[values]);
        Groups = new CurveGroups(numbered.Select(_columns).Schema, request, table.Timeline.IsOfRun);
        if (request.Window is not var (from, to))
            return;

        Range = new ValueRange(Axis.Column, from, to).WithSlack();
        First = Math.Max(First, Axis.PointOf(from, nameof(from)).Ceiling);
        Last = Math.Min(Last, Axis.PointOf(to, nameof(to)).Place);
    }

    public CurveRequest Request { get; }

    public CurveShape Shape { get; }

    public TimeAxis Axis { get; }

    public CurveGroups Groups { get; }

    /// <summary>Null for a table of one run.</summary>
    public string? RunColumn { get; }

    public bool Counts => Request.Column is null;

    /// <summary>The least place in the window.</summary>
    public long First { get; } = TimeAxis.None + 1;

    /// <summary>The greatest.</summary>
    public long Last { get; } = TimeAxis.Never - 1;

    protected bool HasKeys { get; }

    /// <summary>Null without a window.</summary>
    protected ValueRange? Range { get; }

    /// <summary>Takes the table, and after that the rows that have been added to it, or its new runs.</summary>
    /// <returns>False if the earlier rows must now be read in another way.</returns>
    public bool TryAdd(TableView rows)
    {
        if (_isStarted && !CanGoOn(rows))
            return false;

        _isStarted = true;
        rows = InNumbers(rows).Table;
        var runs = new CurveRuns(rows, Axis, Groups.FamilyColumns, Request.MostCells);
        Read(rows, _columns, runs);

        // A run counts as 0 while it has no rows.
        var mayLackRuns = RunColumn is null
            ? _runsWithRows.Count == 0
            : rows.Unfiltered is not null || rows.Timeline.RowlessRuns is not null;
        foreach (var run in Counts && mayLackRuns ? runs.Roll.Runs : [])
        {
            if (!_runsWithRows.Contains(run.Id) && Groups.FamilyOf(runs.Roll.Cells, run.Row) is { } family)
            {
                AddRowless(run.Id, family, runs);
                NoteSeed(family, run.Id);
            }
        }

        return true;
    }

    /// <summary>How many seeds the runs of a family have, if an interval was asked for. Null for one run.</summary>
    public int? SeedsOf(int family) => _seedsByFamily.GetValueOrDefault(family)?.Count;

    /// <summary>The values as they stand if no more rows come. It changes nothing.</summary>
    public abstract CurveValues Finish();

    /// <param name="rows">Some of the table.</param>
    /// <param name="columns">What its batches must start with.</param>
    /// <param name="runs">Its runs.</param>
    protected abstract void Read(TableView rows, string[] columns, CurveRuns runs);

    protected abstract void AddRowless(string id, int family, CurveRuns runs);

    /// <summary>Whether the earlier rows still read as they did, and these in the same way.</summary>
    protected abstract bool CanGoOn(TableView rows);

    /// <returns>False if the run has had rows before.</returns>
    protected bool NoteRun(string id) => _runsWithRows.Add(id);

    /// <summary>The curve of each of some rows of one run. Valid until the next call.</summary>
    protected ReadOnlySpan<int> CurvesOf(RowBatch batch)
    {
        var curves = Groups.Of(batch);
        if (_seedColumn is not null && !curves.IsEmpty)
        {
            NoteSeed(
                Groups.FamilyOf(curves[0]),
                batch.Buffer.Columns[batch.Schema.IndexOf(_seedColumn)].Format(batch.Start)
            );
        }

        return curves;
    }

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

    /// <summary>The one value that a run's rows give.</summary>
    protected double ValueOf(CurveCell cell) => Counts ? cell.Count : cell.Tally.Mean;

    private void NoteSeed(int family, string? seed)
    {
        if (_seedColumn is not null)
            (CollectionsMarshal.GetValueRefOrAddDefault(_seedsByFamily, family, out _) ??= []).Add(seed);
    }

    private (TableView Table, string? Column) InNumbers(TableView table) =>
        Request.Column is { } column ? Seconds.InNumbers(table, table.Schema[column]) : (table, null);
}
