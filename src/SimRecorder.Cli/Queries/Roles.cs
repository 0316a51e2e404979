namespace SimRecorder.Cli;

/// <summary>A table's time and keys: as recorded, as the user says, or else as guessed.</summary>
/// <param name="Time">Null for none.</param>
/// <param name="Keys">Without the run of an experiment.</param>
internal sealed record Roles(string? Time, string[] Keys)
{
    private const string KeysField = "keys";

    private static readonly ColumnField TimeField = new("time", "Time", Accepts.Scales, Panel.Data);

    /// <exception cref="ArgumentException">The command line or the page names a column that does not suit.</exception>
    public static Roles Read(Form form, Recording table, InputRequest request)
    {
        var (schema, run) = (table.Schema, table.View.Timeline.RunColumn);
        var free = schema.Columns.Where(column => table.View.IsState(column.Name)).ToList();
        var stated = StatedTime(schema, request);
        var guessed = stated is null ? Guesses.Time(table, free) : null;
        var time = form.Column(TimeField, schema, stated ?? guessed, none: "(none)");

        string[] usualKeys = [.. request.Keys is [] ? schema.KeyNames.Where(key => key != run) : request.Keys];
        var guessesKeys = usualKeys is [] && schema.Time is null && time is not null;
        if (guessesKeys)
            usualKeys = Guesses.Keys(free.FindAll(column => column != time));
        var typed = form.Text(
            Panel.Data,
            KeysField,
            "Keys",
            "(none)",
            string.Join(", ", usualKeys.Select(TextList.Of))
        );
        var keys = TextList.Split(typed ?? "").Select(key => schema[key ?? "null"].Name).Distinct();

        var roles = new Roles(time?.Name, [.. keys.Where(key => key != time?.Name && key != run)]);
        if (guessed is not null && form.Settings[TimeField.Name] is null)
            form.Notes.Add(roles.GuessNote(withKeys: guessesKeys && form.Settings[KeysField] is null));
        return roles;
    }

    public Query ApplyTo(Query rows)
    {
        var run = rows.Data.View.Timeline.RunColumn;
        string[] keys = [.. rows.Schema.KeyNames.Where(key => key == run), .. Keys];
        var areSame = rows.Schema.Time?.Name == Time && rows.Schema.KeyNames.ToHashSet().SetEquals(keys);
        return areSame ? rows : rows.WithRoles(Time, keys);
    }

    // A recorded time may be text, which no axis has room for.
    private static SchemaColumn? StatedTime(Schema schema, InputRequest request)
    {
        var time = request.Time is { } name ? schema[name] : schema.Time;
        if (time is null || Form.Suits(time, Accepts.Scales))
            return time;
        if (request.Time is null)
            return null;
        throw new UsageException($"--time needs numbers, dates or durations, and '{time.Name}' holds {time.Holds}.");
    }

    private string GuessNote(bool withKeys)
    {
        var keys = withKeys && Keys is not [] ? $", and {NameHints.List(Keys)} to tell series apart" : "";
        return TerminalText.Escape($"'{Time}' is taken for the time{keys}. That is a guess: see Data.");
    }
}
