namespace SimRecorder;

/// <summary>Aggregates a table in one pass.</summary>
internal static class TableAggregation
{
    /// <summary>A row per group, sorted.</summary>
    public static RowBuffer Of(TableView table, AggregateRequest request)
    {
        var plan = new AggregatePlan(table, request);
        var window = plan.Axis is null ? TimeWindow.All : TimeWindow.Of(request, plan.Axis);
        return Of(plan, [window])[0];
    }

    /// <summary>The timeline of a table's aggregate, which matters if that is by time.</summary>
    public static Timeline TimelineOf(TableView table, Schema result)
    {
        var source = table.Timeline;
        if (result.Time is null || source.Kind == RowKind.Unsaid)
            return Timeline.Unsaid;

        // A count that is 0 at some time would seem to keep its last value.
        var isComplete = source.Kind == RowKind.Populations && !source.FilteredBy.Any();
        var hasGaps = !isComplete || source.RunIds.Any(id => source.RunOf(id).MayHaveEmptyCensus);
        return new Timeline(new RunTimeline(RowKind.Populations) { Flaw = hasGaps ? Flaw.Gapped : Flaw.None });
    }

    /// <summary>For each window, a row per group.</summary>
    public static RowBuffer[] Of(AggregatePlan plan, TimeWindow[] windows)
    {
        var totals = Array.ConvertAll(windows, window => new WindowTotals(plan, window));
        if (plan.Timed is null)
        {
            foreach (var rows in RunRows.Read(plan.Table.Select(plan.Inputs), plan.Axis, runColumn: null))
            {
                foreach (var window in totals)
                    window.Add(rows);
            }
        }
        else
        {
            foreach (var (series, rows) in plan.Timed.ReadRuns(plan.Inputs))
                Add(totals, series, rows);
        }

        return Array.ConvertAll(totals, window => window.Results());
    }

    private static void Add(WindowTotals[] totals, RunSeries series, RunRows? next)
    {
        var held = next is null ? series.Close() : series.Take(next.Value);
        foreach (var window in totals)
        {
            window.Add(held);
            if (next is { } rows)
                window.Add(rows);
        }
    }
}
