namespace SimRecorder.Tables;

/// <summary>Finds what a row needs from the rows above it, which a page break would take from it.</summary>
internal sealed class RowKeys
{
    // More rows than these could not be kept on one page for certain.
    private const int MostRowsKept = 8;

    private readonly TableLayout _layout;
    private readonly int _keyColumns;

    // For each row, the one that it is indented under, or -1.
    private readonly int[] _parents;
    private readonly bool[] _staysWithNext;

    public RowKeys(TableLayout layout)
    {
        _layout = layout;
        _keyColumns = layout.CountKeyColumns();
        _parents = new int[layout.RowCount];
        _staysWithNext = new bool[layout.RowCount];
        var kept = 0;
        for (var row = 0; row < layout.RowCount; row++)
        {
            _parents[row] = ParentOf(row);
            kept = row > layout.HeaderRows && kept < MostRowsKept && LeansOnRowAbove(row) ? kept + 1 : 0;
            if (kept > 0)
                _staysWithNext[row - 1] = true;
        }
    }

    /// <summary>Whether no page should end after a row, as after a group's heading.</summary>
    public bool StaysWithNext(int row) => _staysWithNext[row];

    /// <summary>The headings that a row is indented under, from the outermost.</summary>
    public IEnumerable<LayoutCell> Headings(int row) =>
        row < _layout.RowCount && _parents[row] is >= 0 and var parent
            ? Headings(parent).Append(_layout[parent, 0])
            : [];

    /// <summary>Those, and then its own keys that it does not show, as when they are merged down into it.</summary>
    public List<LayoutCell> Above(int row)
    {
        if (row == _layout.RowCount)
            return [];
        return
        [
            .. Headings(row),
            .. _layout
                .CellsAcross(row)
                .Where(cell => (cell.Row < row && !cell.IsBlank) || cell.Style.UnseenKey is not null),
        ];
    }

    /// <summary>The line that tops a page which starts under these. It is empty for none.</summary>
    public static List<TextRun> Continued(IEnumerable<LayoutCell> keys)
    {
        var comma = TextRun.Unstyled(", ");
        static IEnumerable<TextRun> Name(LayoutCell key) =>
            key.Style.UnseenKey is { } level ? [TextRun.Unstyled(level.Split('\n')[0])] : key.Lines[0];
        List<TextRun> names = [.. keys.SelectMany(key => Name(key).Prepend(comma)).Skip(1)];
        return names.Count == 0 ? [] : [.. names, TextRun.Unstyled(" "), TextRun.Continued];
    }

    private int ParentOf(int row)
    {
        var parent = row - 1;
        while (parent >= _layout.HeaderRows && _layout[parent, 0].Style.Indent >= _layout[row, 0].Style.Indent)
            parent = _parents[parent];
        return parent >= _layout.HeaderRows && !_layout[parent, 0].IsBlank ? parent : -1;
    }

    // The first row of a group does, one below a ruled heading, and a summary, whose own keys are blank.
    private bool LeansOnRowAbove(int row)
    {
        var isBelowHeading = _parents[row] == row - 1 || _layout.HasBorder(_layout[row - 1, 0]);
        return isBelowHeading || (_keyColumns > 0 && _layout[row, 0].IsBlank);
    }
}
