namespace SimRecorder.Cli;

/// <summary>Offers filters, and gives those that are set.</summary>
internal static class FilterControls
{
    private const int MostFilters = 30;
    private const int MostChoices = 100;
    private const string Prefix = "where.";
    private const string Hint = "1, 2, 5 or 1..5";

    private static readonly ColumnField Another = new("filter", "Filter by", Accepts.Any, Panel.Filters);

    public static List<Filter> OfParameters(Form form, Input input) =>
        Of(input.Parameters, name => ParameterText(form, input.Sets, name));

    public static List<Filter> OfColumns(Form form, Schema schema, IEnumerable<string> columns) =>
        Of(columns, name => form.Text(Panel.Filters, SettingOf(name), schema[name].Title, HintFor(schema[name])));

    /// <summary>For any column that has no filter of its own.</summary>
    public static List<Filter> OfOthers(Form form, Schema schema)
    {
        var chosen = form.Column(Another, schema, usual: null, none: "(another)");
        var columns = Unused(form).Where(schema.Has).Union(chosen is null ? [] : [chosen.Name]);
        return OfColumns(form, schema, [.. columns.Where(name => !IsOffered(form, name))]);
    }

    /// <summary>Says so if the address has filters that have not been offered.</summary>
    public static void NoteUnused(Form form, string reason)
    {
        if (Unused(form) is [_, ..] columns)
            form.Notes.Add(TerminalText.Escape($"The filter on {NameHints.List(columns)} is not used: {reason}."));
    }

    private static List<string> Unused(Form form)
    {
        var filters = form.Settings.Names.Where(name => name.StartsWith(Prefix, StringComparison.Ordinal));
        return [.. filters.Select(name => name[Prefix.Length..]).Where(column => !IsOffered(form, column))];
    }

    private static bool IsOffered(Form form, string column) =>
        form.Controls.Exists(control => control.Name == SettingOf(column));

    private static string HintFor(SchemaColumn column) => column.IsNumeric ? Hint : "values, with commas";

    private static List<Filter> Of(IEnumerable<string> columns, Func<string, string?> offer)
    {
        var filters = columns.Take(MostFilters).Select(name => new Filter(name, offer(name) ?? ""));
        return [.. filters.Where(filter => filter.Text != "")];
    }

    private static string? ParameterText(Form form, Recording sets, string name)
    {
        var (setting, label) = (SettingOf(name), sets.Schema[name].Title);
        if (sets.CountDistinct([name], MostChoices) is null)
            return form.Text(Panel.Filters, setting, label, Hint);
        var levels = sets.Select(name).WithRoles(null, name).SortByKey().Texts().Select(row => TextList.Of(row[0]));

        // A bookmark may have a value that has yet to be run, or several.
        var values = levels.Append(form.Settings[setting]).OfType<string>().Distinct();
        return form.Choose(Panel.Filters, setting, label, [new("", "(all)"), .. values.Select(Choice.Of)], "");
    }

    private static string SettingOf(string column) => Prefix + column;
}
