namespace SimRecorder.Tables;

/// <summary>
/// One of several tables that become one. It keeps its own rounding, and its cells merge with no other's.
/// </summary>
/// <param name="Name">Its spanner or heading, if it was given one.</param>
/// <param name="Parts">The table.</param>
internal sealed record NamedTable(Content? Name, TableParts Parts)
{
    public int ColumnCount => Parts.Rows[0].Count;

    public IEnumerable<IReadOnlyList<Cell>> Header => Parts.Rows.Take(Parts.HeaderRows);

    public int FooterStart => Parts.Rows.Count - Parts.FooterRows;

    /// <summary>Its name above its own title and subtitle. Null if it has none of these.</summary>
    public Content? Heading =>
        new[] { Name, Parts.Title, Parts.Subtitle }.OfType<Content>().Distinct().ToList() switch
        {
            [] => null,
            [var only] => only,
            var lines => Content.Lines(lines),
        };

    public static List<NamedTable> All(IEnumerable<(Content Name, TableParts Parts)> tables)
    {
        var given = tables.ToList();
        if (given.Count == 0)
            throw new ArgumentException("Pass at least one table.", nameof(tables));

        Dictionary<(int Table, int Group), int> mergeGroups = [];
        Cell Kept(Cell cell, int table)
        {
            var options = given[table].Parts.Options;
            var content = options == given[0].Parts.Options ? cell.Content : Rounded(cell.Content, options);
            if (!cell.Style.Merge)
                return cell with { Content = content };
            mergeGroups.TryAdd((table, cell.Style.MergeGroup), mergeGroups.Count);
            return new Cell(content, cell.Style with { MergeGroup = mergeGroups[(table, cell.Style.MergeGroup)] });
        }

        NamedTable Named(Content name, TableParts parts, int table)
        {
            var rows = new CellGrid(parts.Rows.Select(row => row.Select(cell => Kept(cell, table))));
            var isBlank = Content.Of(name).IsMissing || name == Content.Empty;
            return new NamedTable(isBlank ? null : name, parts with { Rows = rows });
        }

        return [.. given.Select((each, table) => Named(each.Name, each.Parts, table))];
    }

    /// <summary>A table of these rows, with the first table's options and the notes of all.</summary>
    public static TableParts Joined(List<NamedTable> tables, IEnumerable<IEnumerable<Cell>> rows) =>
        new(rows)
        {
            SourceNotes = Notes(tables, parts => parts.SourceNotes),
            Footnotes = Notes(tables, parts => parts.Footnotes),
            Options = tables[0].Parts.Options,
        };

    /// <summary>A note that starts with the names of the tables that it is about.</summary>
    public static Content Attributed(Content note, List<NamedTable> tables, Func<int, bool> isAbout)
    {
        string NameOf(int table) =>
            (tables[table].Name ?? tables[table].Parts.Title)?.ToString() ?? $"Table {table + 1} of {tables.Count}";
        var names = Enumerable.Range(0, tables.Count).Where(isAbout).Select(NameOf);
        return Content.Concat($"{string.Join(", ", names)}: ", note);
    }

    private static List<Content> Notes(List<NamedTable> tables, Func<TableParts, IReadOnlyList<Content>> notesOf)
    {
        var notes = tables.ConvertAll(table => notesOf(table.Parts));
        Content Shown(Content note) =>
            notes.TrueForAll(own => own.Contains(note))
                ? note
                : Attributed(note, tables, table => notes[table].Contains(note));
        return [.. notes.SelectMany(own => own).Distinct().Select(Shown)];
    }

    private static Content Rounded(Content content, TableOptions options) =>
        content switch
        {
            PlainValue { Raw: var raw } when NumberText.IsFloat(raw) => new FormattedNumber(
                raw,
                NumberText.Rounded(raw, options)
            ),
            AnnotatedValue noted => new AnnotatedValue(Rounded(noted.Inner, options), noted.Note, noted.Label),
            _ => content.MapParts(part => Rounded(part, options)),
        };
}
