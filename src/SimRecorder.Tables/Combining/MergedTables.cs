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

        foreach (var column in Enumerable.Range(0, counts[0]))
            CheckHeadings(tables, column);
        return new MergedTables(tables, counts[0]).Build();
    }

    // Dose 4 and week 4 are not one row.
    private static void CheckHeadings(List<NamedTable> tables, int column)
    {
        var headings = tables.Select(table => table.Header.LastOrDefault()?[column].Content.ToString());
        string[] distinct = [.. headings.OfType<string>().Where(heading => heading.Length > 0).Distinct()];
        if (distinct.Length < 2)
            return;
        var message =
            $"The tables name their rows by different columns: {NameHints.List(distinct)}. "
            + "If those mean the same, give them one label. Otherwise use Stack.";
        throw new ArgumentException(TerminalText.Escape(message), nameof(tables));
    }

    private static Content WithoutNotes(Content name) =>
        name is AnnotatedValue noted ? WithoutNotes(noted.Inner) : name;

    private static IEnumerable<(Content Note, string? Label)> NotesOn(Content name) =>
        name is AnnotatedValue noted ? NotesOn(noted.Inner).Append((noted.Note, noted.Label)) : [];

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
        List<IEnumerable<Cell>> spanners = tables.Exists(table => table.Heading is not null) ? [Spanners()] : [];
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
            table.Heading is { } name ? new(name, Spanner with { MergeGroup = ~index }) : Cell.Empty;
        var spanners = tables.SelectMany((table, index) => Enumerable.Repeat(Over(table, index), ValueColumns(table)));
        return Enumerable.Repeat(Cell.Empty, keyColumns).Concat(spanners);
    }

    private IEnumerable<Cell> Row(int[] match)
    {
        var rows = tables.Select((table, index) => match[index] < 0 ? null : table.Parts.Rows[match[index]]).ToList();
        var present = rows.OfType<IReadOnlyList<Cell>>().ToList();
        var keys = Enumerable.Range(0, keyColumns).Select(column => Key(rows.ConvertAll(row => row?[column]))).ToList();

        // A heading across one whole table goes across them all.
        if (keyColumns > 0 && present.TrueForAll(row => row[0].Style.Merge && row[^1] == row[0]))
            return Enumerable.Repeat(keys[0], FirstColumnOf(tables.Count));
        var values = tables.Zip(rows, (table, row) =>
            row?.Skip(keyColumns) ?? Enumerable.Repeat(Cell.Empty, ValueColumns(table))
        );
        return keys.Concat(values.SelectMany(cells => cells));
    }

    /// <param name="cells">For each table, how it names a row, or null if it lacks that.</param>
    private Cell Key(List<Cell?> cells)
    {
        var present = cells.OfType<Cell>().ToList();
        var first = present.Find(cell => cell.Content != Content.Empty) ?? present[0];
        var name = WithoutNotes(first.Content);
        foreach (var note in present.SelectMany(cell => NotesOn(cell.Content)).Distinct())
        {
            bool Has(int table) => cells[table] is { } cell && NotesOn(cell.Content).Contains(note);
            var holdsForAll =
                note.Label is not null || present.TrueForAll(cell => NotesOn(cell.Content).Contains(note));
            name = Content.Annotated(
                name,
                holdsForAll ? note.Note : NamedTable.Attributed(note.Note, tables, Has),
                note.Label
            );
        }

        return first with
        {
            Content = name,
        };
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
