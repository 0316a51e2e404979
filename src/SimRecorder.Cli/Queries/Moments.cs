namespace SimRecorder.Cli;

/// <summary>Gives the rows at the time that a slider stands at, and keeps up with a table that grows.</summary>
internal sealed class Moments
{
    private const int MostRowsKept = 1_000_000;

    private readonly Kept<TimeStops> _stops = new();
    private readonly Kept<Moment> _moment = new();

    /// <summary>Offers the slider.</summary>
    /// <param name="form">Gets the controls.</param>
    /// <param name="scope">The rows.</param>
    /// <param name="offersAll">Whether the rows of all times may be chosen instead.</param>
    /// <returns>Null for all times.</returns>
    public object? ChooseTime(Form form, Scope scope, bool offersAll)
    {
        if (scope.Roles.Time is not { } clock)
            return null;
        var stops = Stops(scope);
        var times = stops.Times;
        if (times.Count == 0 || (offersAll && form.Check(Panel.Below, "all", "All times", !HasCrowds(scope, stops))))
            return null;

        // Without a setting, it stays at the latest that is whole.
        var asked = form.Settings["at"];
        var parsed = asked is null ? null : scope.Schema[clock].Scalar.Parse(asked);
        if (asked is not null && parsed is null)
            form.NoteUnknown("Time", asked);
        var time = parsed ?? times[times.Count > 1 && IsUnfinished(scope, stops) ? ^2 : ^1];
        if (times.BinarySearch(time) is < 0 and var place)
            times.Insert(~place, time);
        var label = scope.Schema[clock].Title;
        form.Controls.Add(
            new(Panel.Below, ControlKind.Slider, "at", label, Cells.Spelled(time))
            {
                Stops = times.ConvertAll(Cells.Spelled),
            }
        );
        return time;
    }

    /// <summary>Some columns of the rows at a time, or of all rows.</summary>
    public Query Rows(Scope scope, object? time, IEnumerable<string> columns)
    {
        var marks = scope.Schema.Columns.Where(column => column.Role != ColumnRole.Value).Select(column => column.Name);
        string[] needed = [.. marks.Union(columns)];
        var selected = scope.Rows.Select(needed);

        // How long changes hold is known only to the whole table.
        if (time is null && scope.Holds)
            return selected;
        var question = $"{selected.Code} {(time is null ? "all" : "one")}";
        var moment = _moment.Get(scope, question, Read, GoOn, serves: kept => Equals(kept.Time, time));
        return moment.Rows is null ? Pick(scope, selected, time) : new Query(moment.Rows, moment.Code);

        Moment Read() => Keep(Pick(scope, selected, time));

        Moment Keep(Query rows)
        {
            var kept = rows.Data.Head(MostRowsKept + 1);
            var isLatest = time is not null && Equals(time, Stops(scope).Times[^1]);
            return new(time, isLatest, kept.RowCount > MostRowsKept ? null : kept, rows.Code);
        }

        Moment? GoOn(Moment earlier, Query added)
        {
            var isLater = Comparer<object>.Default.Compare(time, earlier.Time) > 0;
            var hasAllBefore = Equals(time, earlier.Time) || (isLater && earlier.WasLatest && !scope.HasRuns);
            if (earlier.Rows is null || !hasAllBefore || NeedsAllRows(scope))
                return null;

            // New changes replace their keys' earlier rows. New runs have keys of their own.
            var rows = added.Select(needed);
            if (scope.Holds && !scope.HasRuns)
            {
                var timeline = rows.Data.View.Timeline with { FilteredBy = [] };
                var chained = new TableView(new ChainedSource([earlier.Rows.View, rows.Data.View])).With(timeline);
                return Keep(new Query(new Recording(chained), rows.Code).At(time!));
            }

            var more = Pick(scope, rows, time);
            return Keep(
                AtExactly(scope, new Query(Joined(earlier.Rows, more.Data), ""), time) with
                {
                    Code = more.Code,
                }
            );
        }
    }

    // A run that has ended has no rows at a later time, but its last state.
    private static bool HoldsEndedRuns(Scope scope)
    {
        var (table, timeline) = (scope.Rows.Data.View, scope.Rows.Data.View.Timeline);
        var isWhole =
            timeline.LostKey is null
            && timeline.FilteredBy.All(column => column != scope.Roles.Time && !table.IsState(column));
        return scope.HasRuns
            && scope.Kind == RowKind.Populations
            && isWhole
            && timeline.RunOf(timeline.RunIds.First()).Flaw == Flaw.None;
    }

    // The new rows alone show neither what has to be asked, nor what ends a row that has been given a later time.
    private static bool NeedsAllRows(Scope scope) =>
        scope.Holds
        && !scope.HasRuns
        && scope.Rows.Data.View.Timeline.RunOf(Timeline.OnlyRun)
            is not { Absences: [], Doubts: Doubts.None, Claim: not Claim.Populations };

    private static Query Pick(Scope scope, Query rows, object? time) =>
        time is not null && (scope.Holds || HoldsEndedRuns(scope)) ? rows.At(time) : AtExactly(scope, rows, time);

    private static Query AtExactly(Scope scope, Query rows, object? time) =>
        time is null ? rows : rows.WhereBetween(scope.Roles.Time!, time, time);

    private static bool IsUnfinished(Scope scope, TimeStops stops) =>
        !scope.HasRuns
        && !scope.Holds
        && stops.RowsPerTime > 1
        && scope.Rows.Data.View.Timeline.RunOf(Timeline.OnlyRun).IsOpen;

    // Whether one time has enough rows for a picture.
    private static bool HasCrowds(Scope scope, TimeStops stops) =>
        scope.Holds ? scope.HasRuns || scope.Roles.Keys is not [] : stops.RowsPerTime >= 2;

    private static TimeStops With(TimeStops stops, Query rows)
    {
        stops.Add(rows.Data.View);
        return stops;
    }

    private static Recording Joined(Recording first, Recording second) =>
        new(Copies.Of(second.Schema, first.ReadBatches().Concat(second.ReadBatches())));

    private TimeStops Stops(Scope scope) =>
        _stops.Get(scope, scope.Rows.Code, () => With(new TimeStops(scope.Rows.Data.View), scope.Rows), With);

    /// <param name="Time">Null for all times.</param>
    /// <param name="WasLatest">Whether no row was later.</param>
    /// <param name="Rows">Null if they are too many to keep.</param>
    /// <param name="Code">The C# that gives them.</param>
    private sealed record Moment(object? Time, bool WasLatest, Recording? Rows, string Code);
}
