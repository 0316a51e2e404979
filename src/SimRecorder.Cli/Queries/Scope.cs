namespace SimRecorder.Cli;

/// <summary>
/// The rows that a view is of: one table, with its roles, and the filters on its keys and parameters.
/// </summary>
internal sealed class Scope
{
    private const string AsChanges = "changes";
    private const string AsPopulations = "populations";
    private const string AsRecorded = "recorded";

    private readonly string _reading;

    /// <param name="form">Gets the controls for the table and its roles.</param>
    /// <param name="input">Has a table.</param>
    /// <param name="isDoubtful">Whether the libraries have refused to say how long its rows hold.</param>
    public Scope(Form form, Input input, bool isDoubtful)
    {
        Input = input;
        TableName = ChooseTable(form, input);
        var table = input.Table(TableName);
        Roles = Roles.Read(form, table, input.Request);
        _reading = Roles.Time is null ? AsRecorded : ChooseReading(form, table.View.Timeline.Kind, isDoubtful);
        Rows = Prepared(input.WholeTable(TableName));
    }

    public Input Input { get; }

    /// <summary>Null for a file.</summary>
    public string? TableName { get; }

    public Roles Roles { get; }

    /// <summary>With the filters that have been offered so far.</summary>
    public Query Rows { get; private set; }

    public List<Filter> Filters { get; } = [];

    /// <summary>The keys, and the replicate, that have a filter.</summary>
    public string[] ChosenKeys { get; private set; } = [];

    public Schema Schema => Rows.Schema;

    public RowKind Kind => Rows.Data.View.Timeline.Kind;

    public bool HasRuns => Rows.Data.View.RunColumn is not null;

    /// <summary>The columns that are neither time, key nor parameter, those after the time first.</summary>
    public List<SchemaColumn> Values =>
        [.. Schema.Columns.Where(column => Rows.Data.View.IsState(column.Name)).OrderBy(IsBeforeTime)];

    /// <summary>Whether a column stands before the time, as parameters do in NetLogo's files and Mesa's.</summary>
    public bool IsBeforeTime(SchemaColumn column) =>
        Roles.Time is { } time && Schema.IndexOf(column.Name) < Schema.IndexOf(time);

    /// <summary>Null if it has no table to choose.</summary>
    public static string? ChooseTable(Form form, Input input)
    {
        if (input.Result?.TableNames is not { } names)
            return null;
        bool IsAsked(string name) => name.Equals(input.Request.Table, StringComparison.OrdinalIgnoreCase);
        var usual = input.Request.Table is { } asked
            ? names.FirstOrDefault(IsAsked) ?? throw new ArgumentException(NameHints.Unknown("table", asked, names))
            : names.FirstOrDefault(name => input.WholeTable(name).Schema.Time is not null) ?? names[0];
        return form.Choose(Panel.Chart, "table", "Table", [.. names.Select(Choice.Of)], usual);
    }

    /// <summary>Offers the filters, and applies them.</summary>
    /// <param name="form">Gets the controls.</param>
    /// <param name="needsHolds">Whether it matters how long changes hold, which a filter on a value would hide.</param>
    public void Filter(Form form, bool needsHolds = true)
    {
        Filters.AddRange(FilterControls.OfParameters(form, Input).Where(filter => Schema.Has(filter.Column)));
        string[] replicate = Input.Result is not null && Schema.Has("Replicate") ? ["Replicate"] : [];
        var keys = FilterControls.OfColumns(form, Schema, replicate.Union(Roles.Keys).Except(Input.Parameters));
        Filters.AddRange(keys);
        ChosenKeys = [.. keys.Select(filter => filter.Column)];
        var allowsOthers = Kind != RowKind.Changes || !needsHolds;
        if (allowsOthers)
            Filters.AddRange(FilterControls.OfOthers(form, Schema));
        FilterControls.NoteUnused(form, allowsOthers ? "it is not a column here" : "changes are filtered by key");
        Rows = Prepared(Input.WholeTable(TableName));
    }

    /// <summary>Those that have been added since an earlier state, or null if it has changed in other ways.</summary>
    public Query? RowsSince(Input earlier) =>
        earlier.Lineage == Input.Lineage ? Prepared(Input.RowsSince(earlier, TableName)) : null;

    private static string ChooseReading(Form form, RowKind kind, bool isDoubtful)
    {
        List<Choice> choices = [new(AsChanges, "Hold on")];
        if (isDoubtful && kind == RowKind.Changes)
            choices.Add(new(AsPopulations, "End if away"));
        else if (kind is RowKind.Unsaid or RowKind.Events)
            choices.Insert(0, new(AsRecorded, "Are instants"));
        else if (!isDoubtful)
            return AsRecorded;
        return form.Choose(Panel.Data, "rows", "Rows", choices, choices[0].Value);
    }

    private Query Prepared(Recording table)
    {
        var code = TableName is null ? Input.Code : Query.Chain(Input.Code, $"Table({Literals.Of(TableName)})");
        var rows = new Query(table, code);
        if (Input.Request.Columns is [_, ..] columns)
            rows = rows.Select(columns);
        rows = Roles.ApplyTo(rows);
        rows = _reading switch
        {
            AsChanges => rows.AsChanges(),
            AsPopulations => rows.AsPopulations(),
            _ => rows,
        };
        return rows.Where(Filters);
    }
}
