namespace SimRecorder.Tables;

/// <summary>The body of a listing or a summary table: each row's labels, and then its values.</summary>
internal sealed class PivotBody(PivotPage page)
{
    private static readonly CellStyle RowHeader = new() { Alignment = TextAlignment.Left, IsRowHeader = true };
    private static readonly CellStyle StatisticStyle = RowHeader with { Bold = true };
    private static readonly CellStyle ValueStyle = new() { AlignDecimals = true };
    private static readonly CellStyle SummaryColumnStyle = ValueStyle with { Alignment = TextAlignment.Right };
    private static readonly Cell AllLevels = new("All", RowHeader with { Italic = true, Merge = true });

    private readonly PivotSide _side = page.Pivot.Rows;
    private readonly int _labelColumns = page.LabelColumns;

    // For each row variable and row, the run of rows over which its level is merged.
    private readonly int[][] _runs = RunsOf(page);

    public IEnumerable<Cell[]> Rows()
    {
        foreach (var (row, values) in new PivotValues(page, isForTable: true).ByRow().Index())
        {
            var labels = Enumerable.Range(0, _labelColumns).Select(depth => LabelCell(row, depth));
            yield return [.. labels, .. values.Select(ValueCell)];
        }
    }

    private static int[][] RunsOf(PivotPage page)
    {
        // A listing's summary stands outside the labels of the block that it covers.
        var rows = page.Spec.IsListing ? Axis.WithoutKeysOfTotals(page.Rows) : page.Rows;
        return [.. Enumerable.Range(1, page.Pivot.Rows.Depth).Select(depth => Axis.Runs(rows, depth))];
    }

    private Cell LabelCell(int rowIndex, int depth)
    {
        var row = page.Rows[rowIndex];
        if (depth == _labelColumns - 1 && row.Stat is { } stat)
            return new Cell(stat.Label, StatisticStyle);
        if (row.IsTotal && page.Spec.IsListing && depth < row.Key.Length)
            return new Cell(Content.Empty, new() { UnseenKey = _side.LabelOf(row, depth).ToString() });
        if (depth >= _side.Depth || (row.IsTotal && page.Spec.IsListing))
            return Cell.Empty;

        // A summary's key is short. The first variable that it lacks says "All".
        if (depth >= row.Key.Length)
            return depth == row.Key.Length ? AllLevels : Cell.Empty;

        // Each column has merge groups of its own, so that equal levels side by side stay apart.
        var mergeGroup = (_runs[depth][rowIndex] * _labelColumns) + depth;
        return new Cell(_side.LabelOf(row, depth), RowHeader with { Merge = true, MergeGroup = mergeGroup });
    }

    private Cell ValueCell(Content value, int column)
    {
        // Text and dates may start with digits too.
        var style = page.Columns[column].IsTotal ? SummaryColumnStyle : ValueStyle;
        return new(
            value,
            value.Value is null || NumberText.IsNumber(value.Value) ? style : style with { AlignDecimals = false }
        );
    }
}
