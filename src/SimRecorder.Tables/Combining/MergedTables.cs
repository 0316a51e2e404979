namespace SimRecorder.Tables;

/// <summary>Puts tables side by side, with the columns that name their rows only once.</summary>
internal sealed class MergedTables(List<NamedTable> tables, int keyColumns)
{
    private const double Gap = 6;

    private static readonly CellStyle Spanner = new()
    {
        Bold = true,
        BottomBorder = true,
        Merge = true,
        VerticalAlignment = VerticalPlacement.Bottom,
    };

    public static TableParts Of(List<NamedTable> tables)
    {
        var counts = tables.ConvertAll(table => table.Parts.KeyColumns);
        if (counts.Distinct().Count() > 1)
        {
            throw new ArgumentException(
                $"The tables name their rows in {string.Join(", ", counts)} columns. Give all the same stub or rows.",
                nameof(tables)
            );
        }

        return new MergedTables(tables, counts[0]).Build();
    }

    // The notes on a row's name hold in whichever table they were made.
    private static Content WithNotesOf(Content name, Content other) =>
        other is AnnotatedValue noted ? Noted(WithNotesOf(name, noted.Inner), noted) : name;

    private static Content Noted(Content name, AnnotatedValue noted) =>
        HasNote(name, noted.Note) ? name : Content.Annotated(name, noted.Note, noted.Label);

    private static bool HasNote(Content name, Content note) =>
        name is AnnotatedValue noted && (noted.Note == note || HasNote(noted.Inner, note));

    private TableParts Build()
    {
        // Headers of different depths meet at their last rows.
        var depth = tables.Max(table => table.Parts.HeaderRows);
        var header = Enumerable
            .Range(0, depth)
            .Select(row => tables.ConvertAll(table => row - depth + table.Parts.HeaderRows).ToArray());
        var body = MatchedRows.Of(tables, keyColumns, table => table.Parts.HeaderRows..table.FooterStart);
        var footer = MatchedRows.Of(tables, keyColumns, table => table.FooterStart..);

        List<int[]> matches = [.. header, .. body, .. footer];
        List<IEnumerable<Cell>> spanners = tables.Exists(table => table.Name is not null) ? [Spanners()] : [];
        return NamedTable.Joined(tables, spanners.Concat(matches.Select(Row))) with
        {
            HeaderRows = spanners.Count + depth,
            FooterRows = footer.Count,
            RowGaps = RowGaps(matches, spanners.Count),
            ColumnGaps = ColumnGaps(),
            ColumnWidths = Moved(parts => parts.ColumnWidths),
        };
    }

    private int ValueColumns(NamedTable table) => table.ColumnCount - keyColumns;

    private int FirstColumnOf(int table) => keyColumns + tables.Take(table).Sum(ValueColumns);

    private IEnumerable<Cell> Spanners()
    {
        Cell Over(NamedTable table, int index) =>
            table.Name is { } name ? new(name, Spanner with { MergeGroup = ~index }) : Cell.Empty;
        var spanners = tables.SelectMany((table, index) => Enumerable.Repeat(Over(table, index), ValueColumns(table)));
        return Enumerable.Repeat(Cell.Empty, keyColumns).Concat(spanners);
    }

    private IEnumerable<Cell> Row(int[] match)
    {
        var rows = tables.Select((table, index) => match[index] < 0 ? null : table.Parts.Rows[match[index]]).ToList();
        var present = rows.OfType<IReadOnlyList<Cell>>().ToList();
        var keys = Enumerable
            .Range(0, keyColumns)
            .Select(column => Key(present.ConvertAll(row => row[column])))
            .ToList();

        // A heading across one whole table goes across them all.
        if (keyColumns > 0 && present.TrueForAll(row => row[0].Style.Merge && row[^1] == row[0]))
            return Enumerable.Repeat(keys[0], FirstColumnOf(tables.Count));
        var values = tables.Zip(rows, (table, row) =>
            row?.Skip(keyColumns) ?? Enumerable.Repeat(Cell.Empty, ValueColumns(table))
        );
        return keys.Concat(values.SelectMany(cells => cells));
    }

    private static Cell Key(List<Cell> cells)
    {
        var first = cells.Find(cell => cell.Content != Content.Empty) ?? cells[0];
        return first with { Content = cells.Select(cell => cell.Content).Aggregate(first.Content, WithNotesOf) };
    }

    private Dictionary<int, double> RowGaps(List<int[]> matches, int offset)
    {
        double Above(int[] match) =>
            tables.Select((table, index) => table.Parts.RowGaps.GetValueOrDefault(match[index])).Max();
        var gaps = matches.Select((match, row) => (Row: offset + row, Gap: Above(match)));
        return gaps.Where(each => each is { Row: > 0, Gap: > 0 }).ToDictionary();
    }

    private Dictionary<int, double> ColumnGaps()
    {
        var gaps = Moved(parts => parts.ColumnGaps);
        foreach (var column in Enumerable.Range(1, tables.Count - 1).Select(FirstColumnOf))
        {
            if (column < FirstColumnOf(tables.Count))
                gaps[column] = Gap;
        }

        return gaps;
    }

    // A setting by column, at the places that the columns have now.
    private Dictionary<int, double> Moved(Func<TableParts, IReadOnlyDictionary<int, double>> setting)
    {
        Dictionary<int, double> moved = [];
        foreach (var (index, table) in tables.Index())
        {
            foreach (var (column, points) in setting(table.Parts))
                moved.TryAdd(column < keyColumns ? column : FirstColumnOf(index) + column - keyColumns, points);
        }

        return moved;
    }
}
