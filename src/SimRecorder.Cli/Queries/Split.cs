namespace SimRecorder.Cli;

/// <summary>Chooses the columns whose values get a curve or a series each.</summary>
internal static class Split
{
    /// <summary>As many as seven colours and three patterns tell apart.</summary>
    public const int MostSeries = 21;

    private static readonly ColumnField Field = new("by", "Split by");

    public static List<string> Choose(Form form, Scope scope)
    {
        var by = form.Column(Field, scope.Schema, usual: null, none: "(nothing)");
        var (sets, varying) = SetsIn(scope.Input, scope.Filters);
        varying.RemoveAll(name => !scope.Schema.Has(name));
        var splitsSets = varying.Count > 0 && form.Check(Panel.Chart, "sets", "Each parameter set", sets <= MostSeries);
        List<string> columns = [.. (splitsSets ? varying : []).Union(by is null ? [] : [by.Name])];
        if (varying.Except(columns).ToList() is [_, ..] pooled)
            form.Notes.Add(TerminalText.Escape($"Runs that differ in {NameHints.List(pooled)} are pooled."));
        return columns;
    }

    /// <summary>How many parameter sets pass the filters, and the parameters in which they differ.</summary>
    public static (long Count, List<string> Varying) SetsIn(Input input, IEnumerable<Filter> filters)
    {
        if (input.Result is null)
            return (1, []);
        var own = filters.Where(filter => input.Parameters.Contains(filter.Column));
        var sets = new Query(input.Sets, "").Where(own).Data;
        return (sets.RowCount, [.. input.Parameters.Where(name => sets.CountDistinct([name], most: 1) is null)]);
    }
}
