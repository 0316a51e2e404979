namespace SimRecorder.Tables;

/// <summary>
/// The header of a listing or a summary table. Each column variable has a row for its name and one for its levels. A
/// last row names the variable in the cells. Whichever row comes last also names the row variables and the summaries.
/// </summary>
internal sealed class PivotHeader(PivotPage page)
{
    private static readonly CellStyle Spanner = new() { Bold = true, Merge = true };
    private static readonly CellStyle RowVariableStyle = new() { Bold = true, Alignment = TextAlignment.Left };
    private static readonly CellStyle SummaryStyle = new() { Bold = true, Alignment = TextAlignment.Right };

    private readonly PivotSpec _spec = page.Spec;
    private readonly PivotSide _side = page.Pivot.Columns;

    // A summary column stands outside the headings of the block that it covers.
    private readonly List<AxisEntry> _columns = Axis.WithoutKeysOfTotals(page.Columns);

    private IEnumerable<Cell> BlankLabels => Enumerable.Repeat(Cell.Empty, page.LabelColumns);

    public IEnumerable<Cell[]> Rows()
    {
        var endsWithLevels = _spec.HidesVariable && _side.Depth > 0;
        for (var depth = 0; depth < _side.Depth; depth++)
        {
            yield return [.. BlankLabels, .. NameCells(depth)];
            var isLast = endsWithLevels && depth == _side.Depth - 1;
            yield return isLast ? LastRow(LevelCells(depth)) : [.. BlankLabels, .. LevelCells(depth)];
        }

        if (endsWithLevels)
            yield break;

        // A blank last row is left out, unless the table would then have no row at all.
        var variable = _spec.HidesVariable ? Cell.Empty : new Cell(_spec.Source.Heading(_spec.Variable), Spanner);
        var last = LastRow(_columns.Select(_ => variable));
        if (page.Rows.Count == 0 || Array.Exists(last, cell => cell != Cell.Empty))
            yield return last;
    }

    private Cell[] LastRow(IEnumerable<Cell> cells)
    {
        var names = _spec.Rows.Groups.Select(name => new Cell(_spec.Source.Heading(name), RowVariableStyle));
        var headings = _columns.Zip(cells, (column, cell) =>
            column.IsTotal ? new Cell(column.Stat!.Label, SummaryStyle) : cell
        );
        return [.. names.Concat(BlankLabels).Take(page.LabelColumns), .. headings];
    }

    /// <summary>
    /// A column variable's name, once over the columns of each parent, and ruled if they are several.
    /// </summary>
    private IEnumerable<Cell> NameCells(int depth)
    {
        var name = _spec.Source.Heading(_spec.Columns.Groups[depth]);
        var parents = Axis.Runs(_columns, depth);
        bool IsSibling(int other, int column) =>
            other >= 0 && other < _columns.Count && !_columns[other].IsTotal && parents[other] == parents[column];

        for (var i = 0; i < _columns.Count; i++)
        {
            var hasSibling = IsSibling(i - 1, i) || IsSibling(i + 1, i);
            var style = Spanner with { MergeGroup = parents[i], BottomBorder = hasSibling };
            yield return _columns[i].IsTotal ? Cell.Empty : new Cell(name, style);
        }
    }

    private IEnumerable<Cell> LevelCells(int depth)
    {
        var runs = Axis.Runs(_columns, depth + 1);
        foreach (var (i, column) in _columns.Index())
        {
            var style = new CellStyle { Merge = true, MergeGroup = runs[i] };
            yield return depth < column.Key.Length ? new Cell(_side.LabelOf(column, depth), style) : Cell.Empty;
        }
    }
}
