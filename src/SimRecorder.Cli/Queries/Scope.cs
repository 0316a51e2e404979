namespace SimRecorder.Cli;

/// <summary>
/// The rows that a view is of: one table, with its roles, and the filters on its keys and parameters.
/// </summary>
internal sealed class Scope
{
    private const int MostFilters = 30;
    private const int MostChoices = 100;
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

    public Schema Schema => Rows.Schema;

    public RowKind Kind => Rows.Data.View.Timeline.Kind;

    public bool HasRuns => Rows.Data.View.Timeline.RunColumn is { } run && Schema.Has(run);

    /// <summary>The columns that are neither time, key nor parameter, those after the time first.</summary>
    public List<SchemaColumn> Values =>
        [
            .. Schema
                .Columns.Where(column => Rows.Data.View.IsState(column.Name))
                .OrderBy(column => Roles.Time is { } time && Schema.IndexOf(column.Name) < Schema.IndexOf(time)),
        ];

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

    /// <summary>Offers a filter for each parameter of an experiment.</summary>
    public static List<Filter> ChooseParameters(Form form, Input input) =>
        [
            .. input
                .Parameters.Take(MostFilters)
                .Select(name => ChooseParameter(form, input.Sets, name))
                .OfType<Filter>(),
        ];

    /// <summary>Offers the filters, and applies them.</summary>
    public void Filter(Form form)
    {
        Filters.AddRange(ChooseParameters(form, Input).Where(filter => Schema.Has(filter.Column)));
        string[] replicate = Input.Result is not null && Schema.Has("Replicate") ? ["Replicate"] : [];
        foreach (var key in replicate.Union(Roles.Keys).Except(Input.Parameters).Take(MostFilters))
        {
            if (form.Text(Panel.Filters, $"where.{key}", Schema[key].Title, Cli.Filter.Hint) is { } text)
                Filters.Add(new Filter(key, text));
        }

        Rows = Prepared(Input.WholeTable(TableName));
    }

    /// <summary>Those that have been added since an earlier state, or null if it has changed in other ways.</summary>
    public Query? RowsSince(Input earlier) =>
        earlier.Lineage == Input.Lineage ? Prepared(Input.RowsSince(earlier, TableName)) : null;

    private static Filter? ChooseParameter(Form form, Recording sets, string name)
    {
        var (setting, label) = ($"where.{name}", sets.Schema[name].Title);
        string? text;
        if (sets.CountDistinct([name], MostChoices) is null)
        {
            text = form.Text(Panel.Filters, setting, label, Cli.Filter.Hint);
        }
        else
        {
            var levels = sets.Select(name).WithRoles(null, name).SortByKey().Texts().Select(row => TextList.Of(row[0]));

            // A bookmark may have a value that has yet to be run, or several.
            var values = levels.Append(form.Settings[setting]).OfType<string>().Distinct();
            text = form.Choose(Panel.Filters, setting, label, [new("", "(all)"), .. values.Select(Choice.Of)], "");
        }

        return string.IsNullOrEmpty(text) ? null : new Filter(name, text);
    }

    private static string ChooseReading(Form form, RowKind kind, bool isDoubtful)
    {
        List<Choice> choices = [new(AsChanges, "Hold on")];
        if (isDoubtful && kind == RowKind.Changes)
            choices.Add(new(AsPopulations, "End if away"));
        else if (kind == RowKind.Unsaid || (kind == RowKind.Events && !isDoubtful))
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
        return Filters.Aggregate(rows, (filtered, filter) => filter.ApplyTo(filtered));
    }
}
