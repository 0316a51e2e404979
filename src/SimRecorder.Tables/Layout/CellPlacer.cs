namespace SimRecorder.Tables;

/// <summary>Checks a table's shape, and merges and resolves its cells in reading order.</summary>
internal sealed class CellPlacer(TableParts table, ContentResolver resolver)
{
    private readonly LayoutCell?[,] _covering = new LayoutCell?[table.Rows.Count, table.Rows[0].Count];
    private readonly RunLooks _looks = new();

    private int RowCount => table.Rows.Count;

    private int ColumnCount => table.Rows[0].Count;

    /// <summary>For each place, the cell that covers it.</summary>
    public LayoutCell?[,] PlaceAll()
    {
        Validate();
        for (var row = 0; row < RowCount; row++)
        {
            for (var column = 0; column < ColumnCount; column++)
            {
                if (_covering[row, column] is null)
                    Place(row, column);
            }
        }

        return _covering;
    }

    private static void ValidateGaps(IReadOnlyDictionary<int, double> gaps, int count, string noun)
    {
        foreach (var position in gaps.Keys)
        {
            if (position < 1 || position >= count)
            {
                throw new InvalidOperationException(
                    $"A gap after {position} {noun} is not between two of the table's {count}. "
                        + $"Use a position from 1 to {count - 1}."
                );
            }
        }
    }

    private static InvalidOperationException NotRectangular(Cell cell, LayoutCell placed, int row, int column)
    {
        var message =
            $"The merged cell '{cell.Content}' at row {placed.Row + 1}, column {placed.Column + 1} "
            + $"is not a rectangle: row {row + 1}, column {column + 1} differs. "
            + "Make it the same, or set MergeGroup.";
        return new InvalidOperationException(TerminalText.Escape(message));
    }

    private void Validate()
    {
        if (table.HeaderRows < 0 || table.FooterRows < 0 || (long)table.HeaderRows + table.FooterRows > RowCount)
        {
            throw new InvalidOperationException(
                $"A table of {RowCount} rows cannot have {table.HeaderRows} header rows and {table.FooterRows} "
                    + "footer rows. "
                    + "Correct HeaderRows or FooterRows."
            );
        }

        ValidateGaps(table.RowGaps, RowCount, "rows");
        ValidateGaps(table.ColumnGaps, ColumnCount, "columns");
        foreach (var column in table.ColumnWidths.Keys)
        {
            if (column < 0 || column >= ColumnCount)
            {
                throw new InvalidOperationException(
                    $"There is no column {column} to have a width. Use a position from 0 to {ColumnCount - 1}."
                );
            }
        }
    }

    private void Place(int row, int column)
    {
        var cell = table.Rows[row][column];
        var rowEnd = row + 1;
        var columnEnd = column + 1;
        if (cell.Style.Merge)
        {
            // No format can draw a cell that is partly in the header.
            while (rowEnd < RowCount && !table.HasRule(rowEnd) && Joins(cell, rowEnd, column))
                rowEnd++;
            while (columnEnd < ColumnCount && Joins(cell, row, columnEnd))
                columnEnd++;
        }

        var lines = resolver.Resolve(cell.Content, cell.Style);
        Cover(cell, new LayoutCell(row, column, rowEnd - row, columnEnd - column, cell, lines, _looks));
    }

    private void Cover(Cell cell, LayoutCell placed)
    {
        for (var row = placed.Row; row < placed.RowEnd; row++)
        {
            for (var column = placed.Column; column < placed.ColumnEnd; column++)
            {
                var isKnownToJoin = row == placed.Row || column == placed.Column;
                if (!isKnownToJoin && !Joins(cell, row, column))
                    throw NotRectangular(cell, placed, row, column);
                _covering[row, column] = placed;
            }
        }
    }

    private bool Joins(Cell cell, int row, int column) =>
        _covering[row, column] is null && table.Rows[row][column] == cell;
}
