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
    private bool? _holds;

    /// <param name="form">Gets the controls for the table and its roles.</param>
    /// <param name="input">Has a table.</param>
    public Scope(Form form, Input input)
    {
        Input = input;
        TableName = ChooseTable(form, input);
        var table = input.Table(TableName);
        Roles = Roles.Read(form, table, input.Request);
        _reading = Roles.Time is null ? AsRecorded : ChooseReading(form, table.View.Timeline.Kind, Roles);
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

    /// <summary>What the user has said that the rows are.</summary>
    public Claim Claim =>
        _reading switch
        {
            AsChanges => Claim.Changes,
            AsPopulations => Claim.Populations,
            _ => Claim.None,
        };

    public RowKind Kind => Rows.Data.View.Timeline.Kind;

    /// <summary>Whether a key's row holds through the times at which it has none.</summary>
    public bool Holds =>
        _holds ??= Kind == RowKind.Changes || (Kind == RowKind.Events && Roles.Keys is not [] && !IsLog());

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
        var allowsOthers = !needsHolds || !Holds;
        if (allowsOthers)
            Filters.AddRange(FilterControls.OfOthers(form, Schema));
        FilterControls.NoteUnused(form, allowsOthers ? "it is not a column here" : "changes are filtered by key");
        Rows = Prepared(Input.WholeTable(TableName));
    }

    /// <summary>Those that have been added since an earlier state, or null if it has changed in other ways.</summary>
    public Query? RowsSince(Input earlier) =>
        earlier.Lineage == Input.Lineage ? Prepared(Input.RowsSince(earlier, TableName)) : null;

    private static string ChooseReading(Form form, RowKind kind, Roles roles)
    {
        List<Choice> choices =
        [
            new(AsRecorded, kind == RowKind.Unsaid ? "Are instants" : "As recorded"),
            new(AsChanges, "Hold on"),
        ];
        if (roles.Keys is not [])
            choices.Add(new(AsPopulations, "List everyone"));
        return form.Choose(Panel.Data, "rows", "Rows", choices, AsRecorded);
    }

    private bool IsLog()
    {
        var (table, timeline) = (Rows.Data.View, Rows.Data.View.Timeline);
        var first = timeline.RunOf(timeline.RunIds.FirstOrDefault() ?? Timeline.OnlyRun);
        try
        {
            return first.IsBiased || (first.Doubts.HasFlag(Doubts.MayStop) && CurveReading.IsLog(table));
        }
        catch (InvalidOperationException error) when (SeriesErrors.KindOf(error) is not null)
        {
            return true;
        }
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
