namespace SimRecorder;

/// <summary>What one pass shows of a table's time.</summary>
/// <param name="First">The least time of its rows.</param>
/// <param name="End">The greatest end of its runs.</param>
/// <param name="Runs">The number of runs that have rows.</param>
internal sealed record TableExtent(long First, long End, int Runs)
{
    /// <returns>Null if no row has a time.</returns>
    public static TableExtent? Of(TableView table, TimeAxis axis)
    {
        var timeline = table.Timeline;
        var runColumn = table.RunColumn;
        var survey = new RunTimes(table, axis);
        var (first, end) = (TimeAxis.Never, TimeAxis.None);
        var isCutShort = timeline.FilteredBy.Contains(axis.Column.Name);
        var runs = new HashSet<string>();
        foreach (
            var rows in RunRows.Read(
                table.Select(new[] { axis.Column.Name, runColumn }.OfType<string>()),
                axis,
                runColumn
            )
        )
        {
            if (runs.Add(rows.Run) && !isCutShort && timeline.RunOf(rows.Run) is { Flaw: not Flaw.Cut } run)
            {
                end = Math.Max(
                    end,
                    (table.Unfiltered is null ? run.End : survey.EndOf(rows.Run, run)) ?? TimeAxis.None
                );
            }

            foreach (var time in rows.Times.Span)
            {
                first = time == TimeAxis.None ? first : Math.Min(first, time);
                end = Math.Max(end, time);
            }
        }

        return first == TimeAxis.Never ? null : new(first, end, runs.Count);
    }
}
