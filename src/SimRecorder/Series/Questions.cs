namespace SimRecorder;

/// <summary>
/// Settles how each run of a table is to be read, or asks. Only three things are ever asked about: gaps in a table that
/// does not say, a key that came back, and keys that stopped.
/// </summary>
/// <param name="table">The table.</param>
/// <param name="axis">Its time.</param>
internal sealed class Questions(TableView table, TimeAxis axis)
{
    private readonly string[] _keys = table.Keys;
    private Dictionary<string, Attendance>? _ofEachTime;
    private Dictionary<string, Attendance>? _ofCensuses;

    public RunTimes Times { get; } = new(table, axis);

    /// <summary>Throws if the timeline alone shows that a run cannot be read.</summary>
    public void Check(string id, RunTimeline run)
    {
        if (run.Flaw != Flaw.None && !(run.Flaw == Flaw.Keyless && _keys is not []))
            throw SeriesErrors.Flawed(run.Flaw, id);

        // A recorder's own marks show its empty populations.
        var hasOwnMarks = table.HasMarks && !Times.Whole.Timeline.FilteredBy.Any();
        if (run is { Kind: RowKind.Populations, LacksTimes: true } && !hasOwnMarks)
            throw SeriesErrors.Flawed(Flaw.Overflowed, id);
        if (run is { Claim: Claim.Populations, LacksLists: true })
            throw SeriesErrors.NoLists(id);
        if (run.Doubts.HasFlag(Doubts.Returned))
            throw SeriesErrors.Returned(id);
        if (run.Doubts.HasFlag(Doubts.Stopped) && run.Claim == Claim.None)
            throw SeriesErrors.Stopped(id);
    }

    /// <summary>Begins the series of a run.</summary>
    /// <param name="id">The run.</param>
    /// <param name="schema">That of the rows.</param>
    /// <param name="takesAllRows">Whether they will be given all rows that were recorded.</param>
    public RunSeries Begin(string id, Schema schema, bool takesAllRows)
    {
        var run = Settled(id, table.Timeline.RunOf(id));
        Check(id, run);
        var needsRows = _keys is not [] && (run.Kind == RowKind.Unsaid || run.Doubts.HasFlag(Doubts.MayReturn));
        if (needsRows && !takesAllRows && AtCensusesOf(id) is { } attendance)
        {
            Check(id, run, attendance);
        }

        var absences = run.Absences.Where(away => run.Heeds(away.Cause)).ToList();
        return new RunSeries(id, ReadingOf(id, run, table.Unfiltered is not null), schema, axis, _keys)
        {
            Attendance = needsRows && takesAllRows ? new(schema, Array.ConvertAll(_keys, schema.IndexOf)) : null,
            Absences = absences is [] ? null : new AbsenceIndex(schema, table.Timeline.Keys, absences),
        };
    }

    /// <summary>Has the series of a run that has grown go by its timeline of now.</summary>
    public void GoOn(RunSeries series)
    {
        var run = table.Timeline.RunOf(series.Run);
        Check(series.Run, run);
        series.Reading = ReadingOf(series.Run, run, table.Unfiltered is not null);
    }

    /// <summary>Throws if the rows that some series have taken so far raise a question.</summary>
    public static void Check(RunSeries series)
    {
        if (series.Attendance is { } attendance)
            Check(series.Run, series.Reading.Run, attendance);
    }

    /// <summary>What a run's keys have done, if each of its times is taken to list everyone.</summary>
    public Attendance? AttendanceOf(string id) => (_ofEachTime ??= Survey(ofEachTime: true)).GetValueOrDefault(id);

    /// <summary>The timeline with all that the rows show, for a copy that may no longer show it.</summary>
    public RunTimeline SettledForCopy(string id, RunTimeline run)
    {
        try
        {
            run = Settled(id, run);
            if (!run.Doubts.HasFlag(Doubts.MayReturn) || _keys is [] || run.Flaw != Flaw.None)
                return run;

            var hasReturned = AtCensusesOf(id) is { HasReturned: true };
            return run with { Doubts = (run.Doubts & ~Doubts.MayReturn) | (hasReturned ? Doubts.Returned : 0) };
        }
        catch (InvalidOperationException error) when (SeriesErrors.KindOf(error) is not null)
        {
            // Such as rows out of order, which a copy may have.
            return run;
        }
    }

    private Attendance? AtCensusesOf(string id) => (_ofCensuses ??= Survey(ofEachTime: false)).GetValueOrDefault(id);

    // With what the rows show of keys that stopped.
    private RunTimeline Settled(string id, RunTimeline run)
    {
        if (run.Doubts.HasFlag(Doubts.MayStop) && _keys is not [] && run.Flaw == Flaw.None)
        {
            var hasStopped = AttendanceOf(id) is { HasStopped: true, HasReturnedToLeave: false };
            run = run with { Doubts = (run.Doubts & ~Doubts.MayStop) | (hasStopped ? Doubts.Stopped : 0) };
        }

        return run is { Kind: RowKind.Events, Claim: Claim.Populations, Doubts: Doubts.Stopped }
            ? run with
            {
                Kind = RowKind.Populations,
                Doubts = Doubts.None,
                Censuses = null,
            }
            : run;
    }

    private static void Check(string id, RunTimeline run, Attendance attendance)
    {
        if (run.Kind == RowKind.Unsaid && attendance.HasGaps)
            throw SeriesErrors.HasGaps(id);
        if (attendance.HasReturned)
            throw SeriesErrors.Returned(id);
    }

    private RunReading ReadingOf(string id, RunTimeline run, bool isFiltered)
    {
        if (isFiltered)
            run = run with { End = Times.EndOf(id, run) };

        // A table that does not say, and has no gaps, reads the same either way.
        if (run.Kind != RowKind.Populations && !(run.Kind == RowKind.Unsaid && _keys is not []))
            return new(run, run.Censuses?.After(run.Start ?? TimeAxis.None) < TimeAxis.Never ? run.Censuses : null);

        var followsRows = run is { IsInOrder: true, HasAllTimes: false } && !isFiltered;
        return new(run, followsRows ? run.Times : Times.TimesOf(id, run), followsRows);
    }

    // Of all keys, as a filter may have left out those that settle it.
    private Dictionary<string, Attendance> Survey(bool ofEachTime)
    {
        var whole = Array.TrueForAll(_keys, Times.Whole.Schema.Has) ? Times.Whole : table;
        var rows = whole.Select(new[] { axis.Column.Name, table.RunColumn }.OfType<string>().Concat(_keys)).WithMarks();
        var picker = new RowPicker(rows.Schema);
        var found = new Dictionary<string, Attendance>();
        RunSeries? series = null;
        foreach (var part in RunRows.Read(rows, axis, table.RunColumn))
        {
            if (series?.Run != part.Run)
            {
                series?.Close();
                var run = table.Timeline.RunOf(part.Run);
                run = ofEachTime ? run with { Kind = RowKind.Populations } : run;
                series = new(part.Run, ReadingOf(part.Run, run, whole.Unfiltered is not null), rows.Schema, axis, _keys)
                {
                    Attendance = found[part.Run] = new(rows.Schema, Array.ConvertAll(_keys, rows.Schema.IndexOf)),
                };
            }

            // Nothing can undo that.
            if (series.Attendance!.HasReturned)
            {
                if (table.RunColumn is null)
                    break;
                continue;
            }

            series.Sweep();
            series.Take(part.WithMarks(series.Reading.Run.Heeds, picker));
        }

        series?.Close();
        return found;
    }
}
