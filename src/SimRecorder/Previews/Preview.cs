namespace SimRecorder;

/// <summary>The head and tail of a table as short, harmless text.</summary>
internal sealed class Preview
{
    private const int MostColumns = 40;
    private const int EdgeRows = 5;
    private const int MaxCellWidth = 36;

    private readonly TableView _table;

    public Preview(TableView table)
    {
        _table = table;
        var shown = table.Select(table.Schema.Columns.Take(MostColumns).Select(column => column.Name));
        Columns = shown.Schema.Columns;
        if (table.RowCount <= 2 * EdgeRows)
        {
            Rows = Cells(shown);
        }
        else
        {
            string?[] gap = [.. Columns.Select(_ => "...")];
            Rows = [.. Cells(shown.Head(EdgeRows)), gap, .. Cells(shown.Tail(EdgeRows))];
        }
    }

    public IReadOnlyList<SchemaColumn> Columns { get; }

    /// <summary>With null for a null cell.</summary>
    public List<string?[]> Rows { get; }

    public static string Fit(string text) => TerminalText.Truncate(TerminalText.Escape(text), MaxCellWidth);

    public string Size(int columnsShown)
    {
        var columns = _table.Schema.Columns.Count;
        var size = $"{Words.Count(_table.RowCount, "row")}, {Words.Count(columns, "column")}";
        if (columnsShown < columns)
            size += $" ({columns - columnsShown} not shown)";
        if (!_table.IsComplete)
            size += "; incomplete, so rows may be missing";

        // An estimate without it would pass for that of all runs.
        var showsAll = columnsShown == columns && _table.RowCount <= 2 * EdgeRows;
        if (!showsAll && EstimateCaveats.MissingIn(_table) is { } missing)
            size += $"; {missing}";
        return string.Join('\n', EstimateCaveats.ReasonsIn(_table).Select(TerminalText.Escape).Prepend(size));
    }

    private static List<string?[]> Cells(TableView part)
    {
        var rows = new List<string?[]>();
        foreach (var batch in part.ReadBatches())
        {
            for (var row = 0; row < batch.RowCount; row++)
                rows.Add(CellsOfRow(batch, row));
        }

        return rows;
    }

    private static string?[] CellsOfRow(RowBatch batch, int row)
    {
        var cells = new string?[batch.Schema.Columns.Count];
        for (var column = 0; column < cells.Length; column++)
            cells[column] = batch.GetText(row, column) is { } text ? Fit(text) : null;
        return cells;
    }
}
