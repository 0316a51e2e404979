namespace SimRecorder;

/// <summary>Chooses how a table is read into curves.</summary>
internal static class CurveReading
{
    /// <summary>Gives a reader that has read the table.</summary>
    /// <exception cref="InvalidOperationException">
    /// It has to be asked what the rows are, or they are changes that do not show how long they hold.
    /// </exception>
    public static CurveReader Read(TableView table, CurveRequest request)
    {
        var kind = table.Timeline.Kind;
        if (request.IsPlain || kind == RowKind.Unsaid)
        {
            return Fill(
                new PointReader(
                    table,
                    request,
                    !request.IsPlain && HoldsEitherWay(table, request) ? CurveShape.Points : CurveShape.Rows
                )
            );
        }

        if (kind == RowKind.Changes)
            return Fill(new HoldReader(table, request, CurveShape.Changes));

        // A run that has had only populations so far is not the whole of its model.
        var isOfKeys =
            table.Keys is not []
            && (kind == RowKind.Events || RunsOf(table.Timeline).Any(run => run.Kind == RowKind.Events));
        var asPoints =
            !isOfKeys && (kind == RowKind.Populations || IsOneState(table, request))
                ? CurveShape.Points
                : CurveShape.Rows;
        try
        {
            if (isOfKeys || NeedsSeries(table, request))
                return Fill(new HoldReader(table, request, isOfKeys ? CurveShape.Steps : CurveShape.Points));
        }
        catch (InvalidOperationException error) when (SeriesErrors.KindOf(error) is { } refusal)
        {
            // Every row was recorded, so those that are left are still those at their times.
            if (refusal == RefusalKind.Question && !(isOfKeys && IsLog(table)))
                throw;
        }

        return Fill(new PointReader(table, request, asPoints));

        CurveReader Fill(CurveReader reader)
        {
            reader.TryAdd(table);
            return reader;
        }
    }

    /// <summary>Whether its rows were recorded one by one, and no key has rows at two times.</summary>
    public static bool IsLog(TableView table)
    {
        var questions = new Questions(table, table.Axis(CurveRequest.Call));
        return RunsOf(table.Timeline).All(run => run is { Kind: RowKind.Events, Censuses: null })
            && table.Timeline.RunIds.All(id => questions.AttendanceOf(id) is not { HasStayed: true });
    }

    // Without keys there is only ever one, so it is the rows that are counted.
    private static bool IsOneState(TableView table, CurveRequest request) =>
        request.Column is not null
        && table.Timeline is { LostKey: null } timeline
        && !timeline.FilteredBy.Any(table.IsState);

    /// <summary>Otherwise each row is the state of its key at its time, and they need not be told apart.</summary>
    public static bool NeedsSeries(TableView table, CurveRequest request)
    {
        var timeline = table.Timeline;
        if (timeline.Kind == RowKind.Events)
            return table.HasMarks && table.RunColumn is not null && request.Column is not null;

        var arePlain =
            !table.HasMarks
            && RunsOf(timeline).All(run => run is { HasOneCallPerTime: true, Doubts: Doubts.None, Absences: [] });
        return !arePlain && !timeline.FilteredBy.Contains(table.Schema.Time!.Name);
    }

    private static IEnumerable<RunTimeline> RunsOf(Timeline timeline) => timeline.RunIds.Select(timeline.RunOf);

    // Only with several runs does it matter, as those that have ended are then held.
    private static bool HoldsEitherWay(TableView table, CurveRequest request)
    {
        if (table.RunColumn is null || table.Keys is [])
            return table.RunColumn is not null && IsOneState(table, request);

        try
        {
            var questions = new Questions(table, table.Axis(CurveRequest.Call));
            return table.Timeline.RunIds.All(id => questions.AttendanceOf(id) is not { HasGaps: true });
        }
        catch (InvalidOperationException error) when (SeriesErrors.KindOf(error) is not null)
        {
            return false;
        }
    }
}
