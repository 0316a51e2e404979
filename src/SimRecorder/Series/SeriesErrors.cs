namespace SimRecorder;

/// <summary>Why a call over time has been refused.</summary>
internal enum RefusalKind
{
    /// <summary>The table has lost something that is needed.</summary>
    Loss,

    /// <summary>What is asked for was never recorded.</summary>
    Unrecorded,

    /// <summary>Sorting would mend it.</summary>
    Disorder,

    /// <summary><c>AsPopulations</c> or <c>AsChanges</c> would settle it.</summary>
    Question,
}

/// <summary>Says why it is not known how long a table's rows hold, and what to do about it.</summary>
internal static class SeriesErrors
{
    private const string Key = "SimRecorder.Refusal";
    private const string Override = "To have each row hold until its key's next all the same, call AsChanges().";

    public static InvalidOperationException NoTime(string call) =>
        new(
            $"{call} needs a time, and this table has none. "
                + "Record it WithTimestep or WithTime, or name the column with WithRoles."
        );

    public static InvalidOperationException NoClock(string call, SchemaColumn time) =>
        Of(
            $"{call} needs a time of numbers, dates or durations, and '{time.Name}' holds {time.Holds}. "
                + "Name another column with WithRoles."
        );

    public static InvalidOperationException HasGaps(string run) =>
        Of(
            $"Some key lacks a row at some time, and {Subject(run)} does not say why. "
                + "If each time lists everyone who is there, call AsPopulations(). "
                + "If a row holds until its key's next, call AsChanges().",
            RefusalKind.Question
        );

    public static InvalidOperationException Returned(string run) =>
        Of(
            $"In {Subject(run)}, a key was missing from a RecordAll and came back. "
                + "If it was away, call AsPopulations(). If it was only left out, call AsChanges().",
            RefusalKind.Question
        );

    public static InvalidOperationException Stopped(string run) =>
        Of(
            $"In {Subject(run)}, keys stopped being passed to Record, and Forget was never called. "
                + "If they had left, call AsPopulations(). If they hold their last rows, call AsChanges(). "
                + "If the rows are a log of events, they have counts and means, but no duration.",
            RefusalKind.Question
        );

    public static InvalidOperationException NoLists(string run) =>
        Of(
            $"AsPopulations needs to know who was passed at each time, and {Subject(run)} has kept only changes. "
                + "Call Forget for those who leave, or AsPopulations() on the recorder's builder.",
            RefusalKind.Unrecorded
        );

    public static InvalidOperationException Biased(string call) =>
        Of(
            $"{call} needs to know how long each state lasted, and Every has kept only the first event of each "
                + "interval. Record OnChange() instead. Resample then gives a regular sample.",
            RefusalKind.Unrecorded
        );

    public static InvalidOperationException Unwatched(string call, string column) =>
        Of(
            $"{call} needs every change of '{column}', and OnChange did not watch it. "
                + $"Name it in OnChange too, or use GroupBy(\"{column}\").",
            RefusalKind.Unrecorded
        );

    public static InvalidOperationException FilteredByState(string column) =>
        Of(
            $"This table was filtered by '{column}', so the rows that end each state are gone. "
                + $"Leave the filter out, and use GroupBy(\"{column}\"); or filter the result of At or Resample."
        );

    public static InvalidOperationException FilteredByTime(string column) =>
        Of(
            $"This table was filtered by '{column}', so the rows that begin and end its states are gone. "
                + "Leave the filter out, and use During; or filter the result of Resample."
        );

    public static InvalidOperationException LostKey(string column) =>
        Of(
            $"The key '{column}' has been left out of this table, so its series cannot be told apart. Keep that column."
        );

    public static InvalidOperationException ChangedKey(string column) =>
        Of(
            $"The key '{column}' has changed its type since it was recorded, so it is not known who left. "
                + "Keep its type."
        );

    public static InvalidOperationException Flawed(Flaw flaw, string run)
    {
        var cause = flaw switch
        {
            Flaw.Cut =>
                "Head, Tail or Window has left out rows that begin or end its states. Use During on the whole table.",
            Flaw.Unordered =>
                "keys were missing from a RecordAll, and the times were not offered in order. Record in order of time.",
            Flaw.Overflowed => "it has more runs, or more irregular times, than a timeline keeps. "
                + "Record it with OnChange(), and keep its runs in their experiment.",
            Flaw.Mixed => "it has rows of different kinds, or runs of different lengths. Write a file for each run.",
            Flaw.Keyless => "a time had several objects, and no key tells them apart. "
                + "Record it WithKey, or name one with WithRoles.",
            Flaw.Gapped => "its groups come and go, and a time had none or was aggregated twice at one time. "
                + "Use TimeMean or Duration on the table before that, or record it with OnChange().",
            Flaw.RepeatedHour => "its file does not tell apart the two hours at which the clocks went back. "
                + "Record with a clock of DateTimeOffset, or in UTC.",
            _ => "keys have left, and it no longer says which or when, "
                + "as after a save by another program or a change of roles. Use the table as it was recorded.",
        };
        var otherwise = flaw == Flaw.RepeatedHour ? "" : $" {Override}";
        return Of($"It is not known how long the rows of {Subject(run)} hold: {cause}{otherwise}");
    }

    public static InvalidOperationException Timeless(ColumnBuffer times, int row) =>
        Of(
            $"A row has {times.Format(row) ?? "null"} for its '{times.Column.Name}', which is no point in time. "
                + "Record it with a time, or leave such rows out with Where and call AsChanges()."
        );

    public static InvalidOperationException OutOfOrder(string series, string time, string before) =>
        Of(
            $"The rows{series} are out of order: time {time} comes after {before}. "
                + "If they are one series, call SortByKey() first. "
                + "If they are of several objects, or of a clock that began again, "
                + "name what tells them apart with WithRoles.",
            RefusalKind.Disorder
        );

    public static InvalidOperationException NoKeys() =>
        Of("AsPopulations needs keys that tell the members apart. Name them with WithRoles first.");

    public static InvalidOperationException ScatteredRun(string column, string run) =>
        Of(
            $"The rows of run {run} are not together. With '{column}' as the first key, call SortByKey() first.",
            RefusalKind.Disorder
        );

    /// <summary>Null unless it is one of these, and not an error of a file or of a user's filter.</summary>
    public static RefusalKind? KindOf(Exception error) => error.Data[Key] is int kind ? (RefusalKind)kind : null;

    private static string Subject(string run) => run == Timeline.OnlyRun ? "this table" : $"run {run}";

    private static InvalidOperationException Of(string message, RefusalKind kind = RefusalKind.Loss) =>
        new(TerminalText.Escape(message)) { Data = { [Key] = (int)kind } };
}
