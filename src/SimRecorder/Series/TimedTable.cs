namespace SimRecorder;

/// <summary>A table of which it is known how long each row holds. A series is one key in one run.</summary>
internal sealed class TimedTable
{
    private readonly TableView _table;
    private readonly Timeline _timeline;

    /// <param name="table">The table.</param>
    /// <param name="call">What is asked of it, for messages.</param>
    /// <exception cref="InvalidOperationException">
    /// It has no time, or has lost rows or keys that are needed.
    /// </exception>
    public TimedTable(TableView table, string call)
    {
        Axis = AxisOf(table.Schema, call);
        _table = table;
        _timeline = table.Completed();
        Keys = [.. table.Schema.KeyNames.Where(key => key != RunColumn)];
        if (_timeline.LostKey is { } lost)
            throw SeriesErrors.LostKey(lost);
        if (RunColumn is not null && !table.Schema.Has(RunColumn))
            throw SeriesErrors.LostKey(RunColumn);
        CheckFilters(_timeline.Kind);
    }

    public TableView Table => _table;

    /// <summary>If set, rows at other times need not be read.</summary>
    private ValueRange? Times { get; set; }

    public TimeAxis Axis { get; }

    /// <summary>The columns that tell the series of a run apart.</summary>
    public string[] Keys { get; }

    public string? RunColumn => _timeline.RunColumn;

    /// <summary>For a table of one run, its end, unless its own rows show that.</summary>
    public long? StatedEnd => RunColumn is null ? _timeline.RunOf(Timeline.OnlyRun).End : null;

    /// <exception cref="InvalidOperationException">There is no time, or it has no order and distances.</exception>
    public static TimeAxis AxisOf(Schema schema, string call)
    {
        var time = schema.Time ?? throw SeriesErrors.NoTime(call);
        return TimeAxis.Of(time) ?? throw SeriesErrors.NoClock(call, time);
    }

    /// <summary>
    /// The table with the claim that each row holds until its key's next, whatever has been done to it.
    /// </summary>
    public static TableView AsChanges(TableView table) =>
        Claimed(table, RowKind.Changes, run => new(RowKind.Changes) { Start = run.Start, End = run.End });

    /// <summary>
    /// The table with the claim that each time, or for changes each call, had everyone who was there.
    /// </summary>
    public static TableView AsPopulations(TableView table)
    {
        if (table.Timeline.Kind != RowKind.Changes)
        {
            // Only the last member of each time would count.
            var hasKeys = Array.Exists(table.Schema.KeyNames, key => key != table.Timeline.RunColumn);
            return hasKeys ? Claimed(table, RowKind.Populations, AsPopulations) : throw SeriesErrors.NoKeys();
        }

        return table.With(
            table.Timeline.WithEachRun(run =>
                run.Flaw is Flaw.Returned or Flaw.Unidentified ? run with { Flaw = Flaw.None } : run
            )
        );
    }

    /// <summary>The same table for questions about one time alone. It skips what it can of the other rows.</summary>
    public TimedTable Around(long place)
    {
        // A flaw shows only once a row is read, and decimals that differ may share a place.
        var run = RunColumn is null ? _timeline.RunOf(Timeline.OnlyRun) : null;
        if (run is { Flaw: not Flaw.None } || Axis.Column.Type == typeof(decimal))
            return this;

        // No row from before a census holds at it or after it.
        ScalarValue? from = run?.Censuses?.UpTo(place) is { } census ? Axis.ValueAt(census) : null;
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
            needed = new TableView(new NearSource(needed, Times));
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

            yield return (series, rows);
        }

        CheckFilters(series?.Kind ?? _timeline.Kind);
        if (series is not null)
            yield return (series, null);
    }

    /// <summary>Reads how long each row holds.</summary>
    /// <inheritdoc cref="ReadRuns" path="/param[@name='columns']"/>
    public IEnumerable<HeldRows> ReadHeld(IEnumerable<string> columns) =>
        ReadRuns(columns).Select(step => step.Rows is { } rows ? step.Series.Take(rows) : step.Series.Close());

    /// <summary>The table as <see cref="ReadRuns"/> reads it.</summary>
    public TableView Select(IEnumerable<string> columns)
    {
        var marks = new[] { Axis.Column.Name, RunColumn }.OfType<string>();
        return _table.Select(columns.Union(marks).Union(Keys).Union(_timeline.Keys.Where(_table.Schema.Has)));
    }

    private static RunTimeline AsPopulations(RunTimeline run) =>
        run.Kind == RowKind.Populations
            ? run with
            {
                Flaw = Flaw.None,
                End = run.Flaw == Flaw.Cut ? null : run.End,
            }
            : new(RowKind.Populations) { Start = run.Start, End = run.End };

    private static TableView Claimed(TableView table, RowKind kind, Func<RunTimeline, RunTimeline> change)
    {
        var timeline = table.Timeline.WithEachRun(change) with { Kind = kind, FilteredBy = [], LostKey = null };
        var hasRuns = table.RunColumn is not null;
        return table.With(hasRuns ? timeline : timeline with { RunColumn = null, RunIds = [Timeline.OnlyRun] });
    }

    private RunSeries Begin(string id, Schema schema)
    {
        var run = _timeline.RunOf(id);
        CheckFilters(run.Kind);
        var isMended = run.Flaw == Flaw.Keyless && Keys.Length > 0;
        if (run.Flaw != Flaw.None && !isMended)
            throw SeriesErrors.Flawed(run.Flaw, id);
        var absences = run.Absences.Count == 0 ? null : new AbsenceIndex(schema, _timeline.Keys, run.Absences);
        return new RunSeries(id, run, schema, Axis, Keys, absences);
    }

    // A population's rows say how long they hold without the help of the next, so any of its times may be left out.
    private void CheckFilters(RowKind kind)
    {
        if (_timeline.FilteredBy.FirstOrDefault(_table.IsState) is { } state)
            throw SeriesErrors.FilteredByState(state);
        if (kind != RowKind.Populations && _timeline.FilteredBy.Contains(Axis.Column.Name))
            throw SeriesErrors.FilteredByTime(Axis.Column.Name);
    }
}
