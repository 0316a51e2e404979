namespace SimRecorder.Tables;

/// <summary>Puts tables below one another.</summary>
internal sealed class StackedTables
{
    private const double Gap = 6;
    private const double Indent = 12;

    private static readonly CellStyle HeadingStyle = new()
    {
        Bold = true,
        Italic = true,
        Alignment = TextAlignment.Left,
        IsRowHeader = true,
    };

    private readonly List<IEnumerable<Cell>> _rows = [];
    private readonly Dictionary<int, double> _gaps = [];

    public static TableParts Of(List<NamedTable> tables)
    {
        var first = tables[0];
        if (tables.Find(table => table.ColumnCount != first.ColumnCount) is { } other)
        {
            throw new ArgumentException(
                $"Table {tables.IndexOf(other) + 1} has {other.ColumnCount} columns, "
                    + $"and the first has {first.ColumnCount}. "
                    + "Give them the same columns, or use Merge.",
                nameof(tables)
            );
        }

        // A header that differs, if only in a group's size, must not stand over another table's numbers.
        var shared = SharedHeader.Of(tables);
        var stack = new StackedTables();
        stack._rows.AddRange(shared?.Rows ?? []);
        foreach (var (index, table) in tables.Index())
        {
            stack.AddHeading(table, index, shared?.Own[index] ?? []);
            stack.AddRows(table, withHeader: shared is null);
        }

        return NamedTable.Joined(tables, stack._rows) with
        {
            HeaderRows = shared?.Rows.Count ?? 0,
            RowGaps = stack._gaps,
            ColumnGaps = first.Parts.ColumnGaps,
            ColumnWidths = first.Parts.ColumnWidths,
        };
    }

    private static Cell Indented(Cell cell) =>
        cell with
        {
            Style = cell.Style with { Indent = cell.Style.Indent + Indent },
        };

    private static Cell Ruled(Cell cell) => cell with { Style = cell.Style with { BottomBorder = true } };

    private void AddHeading(NamedTable table, int index, Content[] ownHeadings)
    {
        if (index > 0 && _rows.Count > 0)
            _gaps[_rows.Count] = Gap;
        if (Array.Exists(ownHeadings, heading => heading != Content.Empty))
        {
            var own = ownHeadings.Skip(1).Select(heading => new Cell(heading));
            _rows.Add(own.Prepend(new Cell(table.Heading ?? Content.Empty, HeadingStyle)));
        }
        else if (table.Heading is { } heading)
        {
            var across = new Cell(heading, HeadingStyle with { Merge = true, MergeGroup = ~index });
            _rows.Add(Enumerable.Repeat(across, table.ColumnCount));
        }
    }

    private void AddRows(NamedTable table, bool withHeader)
    {
        var parts = table.Parts;
        for (var row = withHeader ? 0 : parts.HeaderRows; row < parts.Rows.Count; row++)
        {
            if (parts.RowGaps.TryGetValue(row, out var gap) && _rows.Count > 0)
                _gaps[_rows.Count] = gap;
            var cells = parts.Rows[row];
            var indents =
                table.Heading is not null
                && (cells[0].Style.Alignment == TextAlignment.Left || cells[0].Content == Content.Empty);
            var shown = cells.Select((cell, column) => indents && IsPartOfFirst(cells, column) ? Indented(cell) : cell);
            _rows.Add(row == parts.HeaderRows - 1 ? shown.Select(Ruled) : shown);
        }
    }

    private static bool IsPartOfFirst(IReadOnlyList<Cell> row, int column) =>
        column == 0 || (row[0].Style.Merge && row[column] == row[0]);
}
