namespace SimRecorder.Tables;

/// <summary>A column of Table 1 that compares the groups, with a value for each variable.</summary>
internal sealed record ComparisonColumn(Content Heading, Content[] Values)
{
    /// <summary>For a column of single numbers.</summary>
    public static CellStyle OnPoint { get; } = new() { AlignDecimals = true };

    public CellStyle Style { get; init; } = CellStyle.Default;
}

/// <summary>The columns of Table 1 that compare the innermost groups: the tests, the SMD, and the user's own.</summary>
internal static class TableOneComparisons
{
    private const int SmdDecimals = 3;

    public static List<ComparisonColumn> Columns(TableOneData table, NumberRecords? numbers)
    {
        if (table.Groups.Count < 2)
            return [];

        var spec = table.Spec;
        var arms = table.Groups.Where(key => !table.LacksKey(key.Groups[0])).Select(key => ArmOf(key, table)).ToList();
        var variables = Array.ConvertAll(table.Variables, variable => new ComparedVariable(variable, arms, numbers));
        List<ComparisonColumn> columns = [];
        if (spec.RunsTests && table.Dependence is null)
            columns.AddRange(TableOneTests.Columns(spec, variables));
        if (spec.ShowsSmd)
            columns.Add(new("SMD", Array.ConvertAll(variables, Smd)) { Style = ComparisonColumn.OnPoint });
        if (spec.Comparison is { } comparison && arms.Count > 1)
            columns.AddRange(UsersColumns(comparison, variables));
        return columns;
    }

    private static Arm ArmOf(AxisEntry key, TableOneData table)
    {
        // Text and enums speak for themselves, unlike 2 or true.
        Content Part(int code, int depth)
        {
            var levels = table.Data.Levels[depth];
            var speaks = levels.ValueOf(code) is string or Enum || levels.OwnLabel(code) is not null;
            var name = speaks ? "" : $"{table.Spec.Source.Heading(levels.Column.Name)} = ";
            return Content.Concat(depth == 0 ? "" : " / ", name, levels.Label(code));
        }

        return new Arm(key.Groups[0], Content.Concat(key.Key.Select(Part)));
    }

    private static Content Smd(ComparedVariable variable)
    {
        var difference = StandardizedDifference.Of(variable.GroupsWithValues);
        variable.Note("SMD", difference);
        return double.IsNaN(difference) ? Shown.NotComputable : new ExactNumber(difference, SmdDecimals);
    }

    private static IEnumerable<ComparisonColumn> UsersColumns(GroupComparison compare, ComparedVariable[] variables)
    {
        var byVariable = Array.ConvertAll(variables, variable => compare(variable.Name, variable.Groups).ToList());
        var headings = byVariable[0].ConvertAll(cell => cell.Heading);
        if (!Array.TrueForAll(byVariable, cells => cells.Select(cell => cell.Heading).SequenceEqual(headings)))
        {
            throw new InvalidOperationException(
                "The comparison gives other headings for one variable than for another. "
                    + "Return the same headings for each."
            );
        }

        foreach (var (column, heading) in headings.Index())
        {
            var values = Array.ConvertAll(byVariable, cells => cells[column].Value);
            foreach (var (variable, value) in variables.Zip(values))
                variable.NoteUsers(heading, value);
            yield return new ComparisonColumn(heading, values);
        }
    }
}
