namespace SimRecorder.Cli;

/// <summary>Offers filters, and gives those that are set.</summary>
internal static class FilterControls
{
    private const int MostFilters = 30;
    private const int MostChoices = 100;
    private const string Hint = "1, 2, 5 or 1..5";

    public static List<Filter> OfParameters(Form form, Input input) =>
        Of(input.Parameters, name => ParameterText(form, input.Sets, name));

    public static List<Filter> OfKeys(Form form, Schema schema, IEnumerable<string> keys) =>
        Of(keys, key => form.Text(Panel.Filters, SettingOf(key), schema[key].Title, Hint));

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

    private static string SettingOf(string column) => $"where.{column}";
}
