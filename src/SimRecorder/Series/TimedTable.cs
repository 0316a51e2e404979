namespace SimRecorder;

/// <summary>A table of which it is known how long each row holds. A series is one key in one run.</summary>
internal sealed class TimedTable
{
    private readonly Timeline _timeline;
    private readonly string _call;

    /// <param name="table">The table.</param>
    /// <param name="call">What is asked of it, for messages.</param>
    /// <exception cref="InvalidOperationException">
    /// It has no time, or has lost rows or keys that are needed.
    /// </exception>
    public TimedTable(TableView table, string call)
    {
        (Table, _timeline, _call) = (table, table.Timeline, call);
        Axis = table.Axis(call);
        Keys = table.Keys;
        Questions = new Questions(table, Axis);
        if (_timeline.LostKey is { } lost)
            throw SeriesErrors.LostKey(lost);
        if (RunColumn is not null && !table.Schema.Has(RunColumn))
            throw SeriesErrors.LostKey(RunColumn);

        CheckFilters(_timeline.Kind);
    }

    public TableView Table { get; }

    public TimeAxis Axis { get; }

    public Questions Questions { get; }

    /// <summary>The columns that tell the series of a run apart.</summary>
    public string[] Keys { get; }

    public string? RunColumn => _timeline.RunColumn;

    /// <summary>Whether the rows will count by how long they hold, which a biased sample does not show.</summary>
    private bool WeighsRows { get; set; }

    /// <summary>If set, rows at other times need not be read.</summary>
    private ValueRange? Times { get; set; }

    /// <summary>The same table for statistics over time of some columns.</summary>
    /// <exception cref="InvalidOperationException">The changes of one were not recorded.</exception>
    public TimedTable Weighing(IEnumerable<string> columns)
    {
        if (
            columns.FirstOrDefault(column => _timeline.Unwatched.Contains(column) && Table.IsState(column)) is
            { } unwatched
        )
        {
            throw SeriesErrors.Unwatched(_call, unwatched);
        }

        var weighing = (TimedTable)MemberwiseClone();
        weighing.WeighsRows = true;
        return weighing;
    }

    /// <summary>The same table for questions about one time alone. It skips what it can of the other rows.</summary>
    public TimedTable Around(long place)
    {
        // A refusal comes only once a row is read, and dates or decimals that differ may share a place.
        var run = RunColumn is null ? _timeline.RunOf(Timeline.OnlyRun) : null;
        var isDoubtful =
            run is { Flaw: not Flaw.None } or { Doubts: not Doubts.None }
            || (_timeline.Kind == RowKind.Unsaid && Keys is not []);
        if (isDoubtful || Axis.IsLocal || Axis.Column.Type == typeof(decimal))
            return this;

        // No row from before a census holds at it or after it.
        var censuses = run is { Kind: RowKind.Populations, HasAllTimes: true } ? run.Times : run?.Censuses;
        ScalarValue? from = censuses?.UpTo(place) is { } census ? Axis.ValueAt(Axis.FirstAt(census)) : null;
        var around = (TimedTable)MemberwiseClone();

        // The rows between would show a clock that began again.
        around.Times = new ValueRange(Axis.Column, from, Axis.ValueAt(place)) { KeepsRowsBetween = true };
        return around;
    }

    /// <summary>Reads rows run by run, each with the series of its run, which have yet to take them.</summary>
    /// <param name="columns">The columns that the rows start with. The time, keys and run follow.</param>
    /// <param name="begun">The series of a run's earlier rows, if these go on from them.</param>
    /// <returns>After the last rows of each run, it gives the series once more, with no rows.</returns>
    public IEnumerable<(RunSeries Series, RunRows? Rows)> ReadRuns(IEnumerable<string> columns, RunSeries? begun = null)
    {
        var needed = Select(columns);
        if (Times is not null)
            needed = new TableView(new NearSource(needed, Times)).With(needed.Schema);
        if (begun is not null)
            Questions.GoOn(begun);

        var picker = new RowPicker(needed.Schema);
        var ended = new HashSet<string>();
        var series = begun;
        foreach (var rows in RunRows.Read(needed, Axis, RunColumn))
        {
            if (series?.Run != rows.Run)
            {
                if (series is not null)
                    yield return (series, null);
                if (!ended.Add(rows.Run))
                    throw SeriesErrors.ScatteredRun(RunColumn!, rows.Run);
                series = Begin(rows.Run, needed.Schema);
            }

            yield return (series, rows.WithMarks(series.Reading.Run.Heeds, picker));
        }

        CheckFilters(series?.Reading.Run.Kind ?? _timeline.Kind);
        if (series is not null)
            yield return (series, null);
    }

    /// <summary>Reads how long each row holds.</summary>
    /// <inheritdoc cref="ReadRuns" path="/param"/>
    public IEnumerable<HeldRows> ReadHeld(IEnumerable<string> columns, RunSeries? begun = null)
    {
        foreach (var (series, rows) in ReadRuns(columns, begun))
        {
            if (WeighsRows && series.Reading.Run.IsBiased)
                throw SeriesErrors.Biased(_call);
            if (series.Sweep() is { } ended)
                yield return ended;

            var held = rows is null ? series.Close() : series.Take(rows.Value);
            Questions.Check(series);
            yield return held;
        }
    }

    /// <summary>The table as <see cref="ReadRuns"/> reads it.</summary>
    public TableView Select(IEnumerable<string> columns)
    {
        var roles = new[] { Axis.Column.Name, RunColumn }.OfType<string>();
        return Table.Select(columns.Union(roles).Union(Keys).Union(_timeline.Keys.Where(Table.Schema.Has))).WithMarks();
    }

    private RunSeries Begin(string id, Schema schema)
    {
        var series = Questions.Begin(id, schema, takesAllRows: Table.Unfiltered is null && Times is null);
        CheckFilters(series.Reading.Run.Kind);
        return series;
    }

    // A population's rows say how long they hold without the help of the next, so any of its times may be left out.
    private void CheckFilters(RowKind kind)
    {
        if (_timeline.FilteredBy.FirstOrDefault(Table.IsState) is { } state)
            throw SeriesErrors.FilteredByState(state);
        if (kind != RowKind.Populations && _timeline.FilteredBy.Contains(Axis.Column.Name))
            throw SeriesErrors.FilteredByTime(Axis.Column.Name);
    }
}
