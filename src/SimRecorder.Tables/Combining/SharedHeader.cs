namespace SimRecorder.Tables;

/// <summary>
/// The header that holds for all of some stacked tables, and what each has below it, such as its sizes.
/// </summary>
/// <param name="Rows">The header.</param>
/// <param name="Own">For each table, the further lines of the headings in its last row.</param>
internal sealed record SharedHeader(List<IEnumerable<Cell>> Rows, List<Content[]> Own)
{
    /// <summary>Null if the tables differ in more than those lines.</summary>
    public static SharedHeader? Of(List<NamedTable> tables)
    {
        var depth = tables[0].Parts.HeaderRows;
        var columns = Enumerable.Range(0, tables[0].ColumnCount).ToList();
        if (tables.Exists(table => table.Parts.HeaderRows != depth))
            return null;

        bool Differ(int row, int column) =>
            tables.DistinctBy(table => table.Parts.Rows[row][column].Content).Count() > 1;
        var differing = columns.FindAll(column => depth > 0 && Differ(depth - 1, column));
        Content Last(NamedTable table, int column) => table.Parts.Rows[depth - 1][column].Content;
        bool SharesFirstLine(int column) =>
            column > 0 && tables.DistinctBy(table => FirstLine(Last(table, column))).Count() == 1;

        var upperDiffers = Enumerable
            .Range(0, Math.Max(0, depth - 1))
            .Any(row => columns.Exists(column => Differ(row, column)));
        if (upperDiffers || !differing.TrueForAll(SharesFirstLine))
            return null;

        Cell Shared(Cell cell, int row, int column) =>
            row == depth - 1 && differing.Contains(column) ? cell with { Content = FirstLine(cell.Content) } : cell;
        Content[] OwnOf(NamedTable table) =>
            [.. columns.Select(column => differing.Contains(column) ? OtherLines(Last(table, column)) : Content.Empty)];
        var rows = tables[0].Header.Select((cells, row) => cells.Select((cell, column) => Shared(cell, row, column)));
        return new([.. rows], tables.ConvertAll(OwnOf));
    }

    private static Content FirstLine(Content heading) =>
        heading is Sequence { OnLines: true, Parts: [var first, ..] } ? first : heading;

    private static Content OtherLines(Content heading) =>
        heading is Sequence { OnLines: true, Parts: [_, .. var rest] } ? Content.Lines(rest) : Content.Empty;
}
