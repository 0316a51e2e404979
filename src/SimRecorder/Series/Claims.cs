namespace SimRecorder;

/// <summary>The user's word for what a table's rows are.</summary>
internal static class Claims
{
    /// <summary>It overrides whatever has been done to the table, unless that has lost changes for good.</summary>
    /// <exception cref="InvalidOperationException">Populations have no keys.</exception>
    public static TableView Claimed(this TableView table, Claim claim)
    {
        if (claim == Claim.None)
            return table;

        var timeline = table.Timeline.WithEachRun(run => run.Claimed(claim));
        if (claim == Claim.Populations && timeline.Kind == RowKind.Changes)
            return table.With(timeline);

        // Only the last member of each time would count.
        if (claim == Claim.Populations && table.Keys is [])
            throw SeriesErrors.NoKeys();

        var kind = claim == Claim.Changes ? RowKind.Changes : RowKind.Populations;
        timeline = timeline with { Kind = kind, FilteredBy = [], LostKey = null };
        return table.With(
            table.RunColumn is null ? timeline with { RunColumn = null, RunIds = [Timeline.OnlyRun] } : timeline
        );
    }
}
