namespace SimRecorder;

/// <summary>
/// What curves need to know of a table's runs besides their rows. It reads only what it is asked for.
/// </summary>
/// <param name="table">The table.</param>
/// <param name="axis">Its time.</param>
/// <param name="columns">The cells that are wanted of each run.</param>
/// <param name="mostTimes">A run with more stretches of times than this has only those of its rows.</param>
internal sealed class CurveRuns(TableView table, TimeAxis axis, string[] columns, int mostTimes)
{
    private readonly RunTimes _survey = new(table, axis, mostTimes);

    public RunRoll Roll => field ??= new(table, columns);

    private Dictionary<string, int> RowsOfRuns => field ??= Roll.Runs.ToDictionary();

    public RunTimeline TimelineOf(string id) => table.Timeline.RunOf(id);

    /// <summary>Null if only its rows show it.</summary>
    public long? EndOf(string id, RunTimeline run) => table.Unfiltered is null ? run.End : _survey.EndOf(id, run);

    /// <summary>A run's recorded times, as far as the rows that are left may not show them.</summary>
    public RecordedTimes? TimesOf(string id, RunTimeline run) =>
        table.Unfiltered is not null ? _survey.TimesOf(id, run)
        : run.HasEmptyTimes ? run.Times
        : null;

    /// <summary>Those of them that no filter or cut has left out.</summary>
    public RecordedTimes? ChosenTimesOf(string id, RunTimeline run)
    {
        if (run.LacksTimes || run.Flaw == Flaw.Cut)
            return null;
        if (!table.Timeline.FilteredBy.Contains(axis.Column.Name))
            return TimesOf(id, run);

        var isListed = table.Unfiltered is not null && RowsOfRuns.ContainsKey(id);
        var times = isListed
            ? Roll.TimesOf((id, RowsOfRuns[id]), _survey, axis, TimeAxis.None + 1, TimeAxis.Never)
            : null;
        return times is null ? null : RecordedTimes.Of(times);
    }
}
