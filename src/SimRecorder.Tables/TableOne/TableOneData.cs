namespace SimRecorder.Tables;

/// <summary>One variable of Table 1. A column may be several.</summary>
internal sealed record DescribedVariable(string Name, Content Heading, VariableSpec Spec, Variable Values)
{
    /// <summary>Whether it takes just the row of its name.</summary>
    public bool IsYesNo => Spec is { IsYesNo: true, Kind: VariableKind.Categorical, Analysis: null };
}

/// <summary>What Table 1 describes: its variables, read into groups.</summary>
internal sealed class TableOneData
{
    private const int MaxLevels = 1000;

    public TableOneData(TableOneSpec spec)
    {
        var names = NamesOfVariables(spec);
        Validate(spec, names);
        Spec = spec;
        Variables = Array.ConvertAll(names, name => Describe(spec, name));

        // Only p-values and intervals are misled by rows that belong together.
        Dependence =
            (spec.ShowsP || spec.ShowsIntervals) && spec.Groups is not []
                ? DependenceSearch
                    .OfAllRows(spec.Source.Data.View)
                    .Find([.. Variables.Select(each => each.Values.Column.Name).Union(spec.Groups)])
                : null;

        // A variable takes about three rows, and a grouping variable two in the header.
        var expectedRows = (3 * names.Length) + (2 * spec.Groups.Length);
        var maxGroups = CellGrid.MaxCells / expectedRows;
        Data = new GroupedData(spec.Source, spec.Groups, [.. Variables.Select(each => each.Values)], maxGroups);

        ShownGroups = [.. Axis.AllGroups(Data).Where(group => !spec.HidesMissingGroups || !LacksKey(group))];
        var totalDepth = spec.GroupTotals.Select(spec.DepthOf).DefaultIfEmpty().Max();
        Groups = spec.Groups.Length == 0 ? [] : Axis.Keys(Data, .., ShownGroups, spec.Source.IsSorted, totalDepth);
    }

    public TableOneSpec Spec { get; }

    public DescribedVariable[] Variables { get; }

    public GroupedData Data { get; }

    /// <summary>What keeps the tests from being run, or null.</summary>
    public Dependence? Dependence { get; }

    /// <summary>The groups of the data that the table describes.</summary>
    public List<int> ShownGroups { get; }

    /// <summary>The innermost groups, in the table's order. Each covers just one group of the data.</summary>
    public List<AxisEntry> Groups { get; }

    /// <summary>
    /// Whether its rows have a null in a grouping column, and so belong to no arm that could be compared.
    /// </summary>
    public bool LacksKey(int group) =>
        Data.Keys[group].Where((code, depth) => code == Data.Levels[depth].NullCode).Any();

    // Any variable knows a group's number of rows.
    public long RowsIn(IEnumerable<int> groups) => groups.Sum(group => Variables[0].Values.Groups[group].RowCount);

    /// <summary>Says what became of the rows without a group, if that is not plain to see.</summary>
    public Content[] MissingGroupsNote(bool comparesGroups)
    {
        var rows = RowsIn(Axis.AllGroups(Data).Where(LacksKey));
        if (rows == 0 || !(comparesGroups || Spec.HidesMissingGroups))
            return [];

        var lacking = Data.Levels.Where(levels => levels.NullCode >= 0).Select(levels => levels.Column.Name);
        var start = Spec.Source.LeftOut(rows, lacking);
        return [Spec.HidesMissingGroups ? $"{start}." : $"{start} of the comparisons between groups."];
    }

    private static string[] NamesOfVariables(TableOneSpec spec)
    {
        var all = spec.Source.Data.Schema.Columns.Select(column => column.Name);
        List<string> names = [.. spec.Variables.Length > 0 ? spec.Variables : all.Except(spec.Groups)];
        foreach (var (name, column) in spec.Repeats)
        {
            var last = names.FindLastIndex(other => spec.ColumnOf(other).Name == column);
            names.Insert(last < 0 ? names.Count : last + 1, name);
        }

        return [.. names];
    }

    private static void Validate(TableOneSpec spec, string[] variables)
    {
        if (variables.Length == 0)
        {
            throw new InvalidOperationException(
                "Every column is a grouping variable, so there is nothing to describe. Name the variables in TableOne."
            );
        }

        if (spec.HidesTotal && spec.Groups.Length == 0)
        {
            throw new InvalidOperationException(
                "Without groups, the total is the only column. Add GroupBy, or leave HideTotal out."
            );
        }

        if (Array.Find(spec.GroupTotals, name => spec.DepthOf(name) < 1) is { } misplaced)
        {
            throw new InvalidOperationException(
                TerminalText.Escape(
                    $"GroupTotals names '{misplaced}', which is not a grouping variable below the topmost. "
                        + "The topmost has the overall total."
                )
            );
        }
    }

    private static DescribedVariable Describe(TableOneSpec spec, string name)
    {
        var own = spec.For(name);
        var column = spec.ColumnOf(name);
        var isSeenByUser = own.Analysis is not null || own.Test is not null || spec.Comparison is not null;
        var isCategorical = own.Kind == VariableKind.Categorical;
        var values = new Variable(column, isCategorical, spec.Source.LevelsOf(column.Name))
        {
            Statistics = Stat.StatisticsOf(own.Stats ?? []),
            KeepsValues = isSeenByUser || !isCategorical,
            KeepsOrder = isSeenByUser,
            MaxLevels = own.Analysis is null ? MaxLevels : int.MaxValue,
        };
        var heading = own.Label ?? (spec.IsRepeat(name) ? name : spec.Source.Heading(name));
        return new DescribedVariable(name, heading, own, values);
    }
}
