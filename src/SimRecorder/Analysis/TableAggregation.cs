namespace SimRecorder;

/// <summary>Aggregates a table in one pass.</summary>
internal static class TableAggregation
{
    /// <summary>A row per group, sorted.</summary>
    public static RowBuffer Of(TableView table, AggregateRequest request)
    {
        try
        {
            return Of(new AggregatePlan(table, request, carriesIn: true));
        }
        catch (InvalidOperationException error) when (!request.IsWeighted && HasNoStates(error))
        {
            return Of(new AggregatePlan(table, request));
        }

        RowBuffer Of(AggregatePlan plan) =>
            TableAggregation.Of(plan, [plan.Axis is null ? TimeWindow.All : TimeWindow.Of(request, plan.Axis)])[0];

        // The rows of a log, or those that a filter has left, still have their extremes.
        bool HasNoStates(Exception error) =>
            SeriesErrors.KindOf(error) is { } kind
            && (kind != RefusalKind.Question || table.Timeline.Kind != RowKind.Changes);
    }

    /// <summary>The timeline of a table's aggregate, which matters if that is by time.</summary>
    public static Timeline TimelineOf(TableView table, Schema result)
    {
        var source = table.Timeline;
        if (result.Time is null || source.Kind == RowKind.Unsaid)
            return Timeline.Unsaid;

        // A time without rows has no group of keys or values, whose last rows would then seem to hold.
        var hasAllTimes = result.KeyNames.All(key => source.IsOfRun(key) || DeclaredGroups.HasValues(result[key]));
        var isComplete = source.Kind == RowKind.Populations && !source.FilteredBy.Any();
        var hasGaps = !hasAllTimes && (!isComplete || source.RunIds.Any(id => source.RunOf(id).HasEmptyTimes));
        var run = new RunTimeline(RowKind.Populations)
        {
            HasOneCallPerTime = true,
            IsOpen = source.RunColumn is null && source.RunOf(Timeline.OnlyRun).IsOpen,
            Flaw = hasGaps ? Flaw.Gapped : Flaw.None,
        };

        // The runs stay runs if the rows of each are together.
        var names = result.Columns.Select(column => column.Name).ToList();
        if (!names.TakeWhile(source.IsOfRun).Contains(source.RunColumn))
            return new Timeline(run);

        string[] ofRun = [.. names.Where(source.IsOfRun)];
        return new Timeline(run)
        {
            RunColumn = source.RunColumn,
            RunIds = source.RunIds,
            Parameters = [.. source.Parameters.Intersect(names)],
            Fixed = ofRun,
            OfRun = ofRun,
        };
    }

    /// <inheritdoc cref="Timeline.Units"/>
    public static string[]? UnitsOf(TableView table, Schema result)
    {
        var (timeline, groups) = (table.Timeline, result.KeyNames);
        if (timeline.Units is { } units)
            return [.. units.Intersect(groups)];
        if (table.RunColumn is null)
            return table.Keys.Intersect(groups).ToArray() is [_, ..] keys ? keys : null;
        var finest = new[] { table.SeedColumn!, table.RunColumn }.FirstOrDefault(groups.Contains);
        return finest is null ? Array.FindAll(groups, timeline.IsOfRun) : [finest];
    }

    /// <summary>For each window, a row per group.</summary>
    public static RowBuffer[] Of(AggregatePlan plan, TimeWindow[] windows) =>
        TooLarge.Guard(
            "an aggregate, which keeps every group, and for a median or a quantile every value",
            "Group by fewer values, leave out the quantiles",
            () => AddUp(plan, windows)
        );

    private static RowBuffer[] AddUp(AggregatePlan plan, TimeWindow[] windows)
    {
        var totals = Array.ConvertAll(windows, window => new WindowTotals(plan, window));
        if (plan.Timed is null)
        {
            var axis = windows is [{ IsAll: true }] ? null : plan.Axis;
            foreach (var rows in RunRows.Read(plan.Table.Select(plan.Inputs), axis, runColumn: null))
                Array.ForEach(Near(rows.Times.Span, []), window => window.Add(rows));
        }
        else
        {
            foreach (var held in plan.Timed.ReadHeld(plan.Inputs))
                Array.ForEach(Near((held.Taken?.Times ?? default).Span, held.Holds), window => window.Add(held));
        }

        return Array.ConvertAll(totals, window => window.Results());

        // Of hundreds of windows, a batch of rows is mostly in one or two.
        WindowTotals[] Near(ReadOnlySpan<long> times, ReadOnlySpan<Hold> holds)
        {
            if (totals.Length == 1)
                return totals;
            var (first, last) = (TimeAxis.Never, TimeAxis.None);
            foreach (var time in times)
                (first, last) = (Math.Min(first, time), Math.Max(last, time));
            foreach (var hold in holds)
                (first, last) = (Math.Min(first, hold.From), Math.Max(last, hold.Until));
            return Array.FindAll(totals, window => window.Meets(first, last));
        }
    }
}
