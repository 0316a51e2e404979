namespace SimRecorder.Tables;

/// <summary>The header of Table 1. Each grouping variable has a row for its name and one for its levels.</summary>
internal sealed class TableOneHeader(TableOneData table, List<AxisEntry> columns, List<ComparisonColumn> comparisons)
{
    private static readonly CellStyle Merged = new() { Merge = true };
    private static readonly CellStyle Spanner = Merged with { Bold = true, BottomBorder = true };

    private readonly TableOneSpec _spec = table.Spec;

    public IEnumerable<Cell[]> Rows()
    {
        if (_spec.Groups.Length == 0)
            yield return Row([new Cell(WithSize(_spec.TotalLabel, columns))], isLast: true);
        for (var depth = 0; depth < _spec.Groups.Length; depth++)
        {
            yield return Row(NameCells(depth), isLast: false);
            yield return Row(LevelCells(depth), isLast: IsInnermost(depth));
        }
    }

    private bool IsInnermost(int depth) => depth == _spec.Groups.Length - 1;

    private Cell[] Row(IEnumerable<Cell> cells, bool isLast)
    {
        var headings = comparisons.Select(comparison => isLast ? new Cell(comparison.Heading) : Cell.Empty);
        return [Cell.Empty, .. cells, .. headings];
    }

    /// <summary>A grouping variable's name, once over the columns of each parent.</summary>
    private IEnumerable<Cell> NameCells(int depth)
    {
        var name = _spec.Source.Heading(_spec.Groups[depth]);
        var parents = Axis.Runs(columns, depth);
        foreach (var (i, column) in columns.Index())
        {
            var isUnderName = !column.IsOverall && column.Key.Length >= depth;
            yield return isUnderName ? new Cell(name, Spanner with { MergeGroup = parents[i] }) : Cell.Empty;
        }
    }

    private IEnumerable<Cell> LevelCells(int depth)
    {
        foreach (var (index, block) in Axis.Blocks(columns, depth + 1).Index())
        {
            var cell = Cell.Empty;
            if (LabelOf(block[0], depth) is { } label)
                cell = new Cell(WithSize(label, block), Merged with { MergeGroup = index });
            for (var i = 0; i < block.Count; i++)
                yield return cell;
        }
    }

    private Content? LabelOf(AxisEntry column, int depth)
    {
        if (depth < column.Key.Length)
            return table.Data.Levels[depth].Label(column.Key[depth]);

        // The overall total is named in the last row, and any other beside the levels that it adds up.
        var isNamedHere = column.IsOverall ? IsInnermost(depth) : depth == column.Key.Length;
        return isNamedHere ? _spec.TotalLabel : null;
    }

    private Content WithSize(Content label, List<AxisEntry> block)
    {
        if (!_spec.ShowsSizes)
            return label;

        // A total in the block repeats the groups beside it.
        var size = table.RowsIn(block.SelectMany(column => column.Groups).Distinct());
        return Content.Lines(label, Content.Concat("(n=", size, ")"));
    }
}
