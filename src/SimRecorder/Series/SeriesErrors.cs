namespace SimRecorder;

/// <summary>Says why it is not known how long a table's rows hold, and what to do about it.</summary>
internal static class SeriesErrors
{
    private const string Mark = "SimRecorder.IsDisorder";
    private const string FlawMark = "SimRecorder.Flaw";
    private const string Override = "To have each row hold until its key's next all the same, call AsChanges().";

    public static InvalidOperationException NoTime(string call) =>
        new(
            $"{call} needs a time, and this table has none. "
                + "Record it WithTimestep or WithTime, or name the column with WithRoles."
        );

    public static InvalidOperationException NoClock(string call, SchemaColumn time) =>
        Refusal(
            $"{call} needs a time of numbers, dates or durations, and '{time.Name}' holds {time.Holds}. "
                + "Name another column with WithRoles."
        );

    public static InvalidOperationException FilteredByState(string column) =>
        Refusal(
            $"This table was filtered by '{column}', so the rows that end each state are gone. "
                + $"Leave the filter out, and use GroupBy(\"{column}\"); or filter the result of At or Resample."
        );

    public static InvalidOperationException FilteredByTime(string column) =>
        Refusal(
            $"This table was filtered by '{column}', so the rows that begin and end its states are gone. "
                + "Leave the filter out, and use During; or filter the result of Resample."
        );

    public static InvalidOperationException LostKey(string column) =>
        Refusal(
            $"The key '{column}' has been left out of this table, so its series cannot be told apart. Keep that column."
        );

    public static InvalidOperationException ChangedKey(string column) =>
        Refusal(
            $"The key '{column}' has changed its type since it was recorded, so it is not known who left. {Override}"
        );

    public static InvalidOperationException Flawed(Flaw flaw, string run)
    {
        var cause = flaw switch
        {
            Flaw.Cut =>
                "Head, Tail or Window has left out rows that begin or end its states. Use During on the whole table.",
            Flaw.Dropped => "the recorder's Where has left out rows that may end a state. "
                + "Add OnChange(), or record all and use GroupBy.",
            Flaw.Returned => "a key was missing from a RecordAll and came back. If it was away, call AsPopulations().",
            Flaw.Unordered =>
                "keys were missing from a RecordAll, and the times were not offered in order. Record in order of time.",
            Flaw.Overflowed => "it has more absences, runs or irregular timesteps than are kept. "
                + "Record a flag such as Alive, and group by it.",
            Flaw.Mixed => "it has rows of different kinds, or runs of different lengths. Write a file for each run.",
            Flaw.Keyless => "a RecordAll had several objects, and no key tells them apart. "
                + "Record it WithKey, or name one with WithRoles.",
            Flaw.Gapped => "it was grouped by time, and has no row for a time without rows. "
                + "Use TimeMean or Duration on the table before that.",
            Flaw.Unidentified => "the recorder's Where has left an object out, and no key says which. "
                + "If there is just one, call AsPopulations().",
            Flaw.Repeated => "its groups come and go, and were recorded twice at one time. Record it with OnChange().",
            _ => "keys have left, and it does not say when, "
                + "as after a crash or a save by another program. Record it again.",
        };
        var subject = run == Timeline.OnlyRun ? "this table" : $"run {run}";
        var refusal = Refusal($"It is not known how long the rows of {subject} hold: {cause} {Override}");
        refusal.Data[FlawMark] = (int)flaw;
        return refusal;
    }

    public static InvalidOperationException Timeless(ColumnBuffer times, int row) =>
        Refusal(
            $"A row has {times.Format(row) ?? "null"} for its '{times.Column.Name}', which is no point in time. "
                + "Record it with a time, or leave such rows out with Where and call AsChanges()."
        );

    public static InvalidOperationException OutOfOrder(string series, string time, string before) =>
        Disorder(
            $"The rows{series} are out of order: time {time} comes after {before}. "
                + "If they are one series, call SortByKey() first. "
                + "If they are of several objects, or of a clock that began again, "
                + "name what tells them apart with WithRoles."
        );

    public static InvalidOperationException NoKeys() =>
        Refusal("AsPopulations needs keys that tell the members apart. Name them with WithRoles first.");

    public static InvalidOperationException ScatteredRun(string column, string run) =>
        Disorder($"The rows of run {run} are not together. With '{column}' as the first key, call SortByKey() first.");

    /// <summary>Whether it is one of these, and not an error of a file or of a user's filter.</summary>
    public static bool IsRefusal(Exception error) => error.Data.Contains(Mark);

    /// <summary>The flaw that it reports, if any.</summary>
    public static Flaw FlawOf(Exception error) => error.Data[FlawMark] is int flaw ? (Flaw)flaw : Flaw.None;

    /// <summary>Whether sorting would mend it.</summary>
    public static bool IsDisorder(Exception error) => error.Data[Mark] is true;

    private static InvalidOperationException Disorder(string message) => Refusal(message, isDisorder: true);

    private static InvalidOperationException Refusal(string message, bool isDisorder = false) =>
        new(TerminalText.Escape(message)) { Data = { [Mark] = isDisorder } };
}
