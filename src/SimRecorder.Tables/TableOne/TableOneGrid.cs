namespace SimRecorder.Tables;

/// <summary>Lays out Table 1: the labels, the total, the groups with their totals, and the comparisons.</summary>
internal static class TableOneGrid
{
    public static TableParts Build(TableOneSpec spec) => LayOut(spec, numbers: null);

    /// <summary>The unrounded numbers, which are noted as the table is laid out.</summary>
    public static Recording Numbers(TableOneSpec spec)
    {
        var numbers = NumberRecords.WithTextKeys("Variable", "Level", "Group");
        LayOut(spec, numbers);
        return numbers.ToRecording();
    }

    private static TableParts LayOut(TableOneSpec spec, NumberRecords? numbers)
    {
        var table = new TableOneData(spec);
        var columns = DescribedColumns(table);

        // A variable has a row for its name, and one for each level or at least one for its numbers.
        var leastRows = table.Variables.Sum(variable => 1L + (variable.Values.Levels?.Count ?? 1));
        CellGrid.CheckSize(leastRows, columns.Count + 1);

        var comparisons = TableOneComparisons.Columns(table, numbers);
        var header = new TableOneHeader(table, columns, comparisons).Rows().ToList();
        var body = new TableOneBody(table, columns, comparisons, numbers).Rows();

        // Its percentages are shares of the rows, and mislead as its means do.
        var note = spec.Source.ChangesNote(table.Variables.Select(variable => variable.Values.Column.Name));
        return new TableParts(header.Concat(body))
        {
            HeaderRows = header.Count,
            Footnotes =
            [
                .. table.MissingGroupsNote(comparesGroups: comparisons.Count > 0),
                .. table.Dependence is { } dependence ? [dependence.Refusal] : Array.Empty<Content>(),
                .. note,
            ],
            Options = spec.Source.Options,
        };
    }

    /// <summary>The overall total, and then the groups with their totals.</summary>
    private static List<AxisEntry> DescribedColumns(TableOneData table)
    {
        var spec = table.Spec;
        var columns = table.Groups;
        var innermostFirst = spec.GroupTotals.Select(spec.DepthOf).Distinct().OrderDescending();
        foreach (var depth in innermostFirst)
            columns = [.. WithTotals(columns, depth)];
        if (spec.HidesTotal)
            return columns;

        var overall = new AxisEntry([], table.ShownGroups) { IsTotal = true };
        return [overall, .. columns];
    }

    private static IEnumerable<AxisEntry> WithTotals(List<AxisEntry> columns, int depth)
    {
        foreach (var block in Axis.Blocks(columns, depth))
        {
            foreach (var column in block)
                yield return column;

            // The total of a single group would only repeat it.
            if (block.Count(column => !column.IsTotal) > 1)
                yield return Axis.TotalOf(block, depth);
        }
    }
}
