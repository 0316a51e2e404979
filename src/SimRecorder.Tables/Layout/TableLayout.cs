namespace SimRecorder.Tables;

/// <summary>A table with every decision made, which a format has only to draw.</summary>
public sealed class TableLayout
{
    private const int MaxHistogramLines = 4;

    private readonly TableParts _table;
    private readonly LayoutCell?[,] _covering;
    private readonly Dictionary<int, int> _linesInRow = [];
    private readonly Dictionary<int, DecimalColumn> _decimals = [];

    // For each column, its position in the table. A panel has only some.
    private readonly int[] _columns;

    internal TableLayout(TableParts table)
    {
        _table = table;
        _columns = [.. Enumerable.Range(0, table.Rows[0].Count)];
        var notes = new FootnoteList(table);
        var resolver = new ContentResolver(table.Options, notes.LabelOf);
        Title =
        [
            .. TitleLines(table.Title, new CellStyle { Bold = true }, resolver),
            .. TitleLines(table.Subtitle, new CellStyle { Italic = true }, resolver),
        ];
        _covering = new CellPlacer(table, resolver).PlaceAll();
        Notes = notes.Lines();
    }

    /// <summary>A panel: some columns of a table that is too wide for its page. The notes are below the last.</summary>
    internal TableLayout(TableLayout whole, int[] columns, bool isFirst, bool isLast)
    {
        _table = whole._table;
        _columns = columns;
        _covering = whole.CoveringOf(columns);
        IsContinuation = !isFirst;
        Title = isFirst
            ? whole.Title
            :
            [
                [.. whole.Title is [var first, ..] ? first.Append(TextRun.Unstyled(" ")) : [], TextRun.Continued],
            ];
        Notes = isLast ? whole.Notes : [];
    }

    /// <summary>The number of rows.</summary>
    public int RowCount => _table.Rows.Count;

    /// <summary>The number of columns.</summary>
    public int ColumnCount => _columns.Length;

    /// <inheritdoc cref="Table.HeaderRows"/>
    public int HeaderRows => _table.HeaderRows;

    /// <inheritdoc cref="Table.FooterRows"/>
    public int FooterRows => _table.FooterRows;

    /// <summary>The lines of the title and the subtitle.</summary>
    public IReadOnlyList<IReadOnlyList<TextRun>> Title { get; }

    /// <inheritdoc cref="Table.TitleAlignment"/>
    public TextAlignment TitleAlignment => _table.TitleAlignment;

    /// <summary>The lines below the table: source notes, then footnotes with their marks.</summary>
    public IReadOnlyList<IReadOnlyList<TextRun>> Notes { get; }

    /// <inheritdoc cref="Table.Label"/>
    public string? Label => IsContinuation ? null : _table.Label;

    /// <summary>The settings for its page and its font, among others.</summary>
    public TableOptions Options => _table.Options;

    /// <summary>Whether it is a panel after the first.</summary>
    internal bool IsContinuation { get; }

    /// <inheritdoc cref="TableParts.KeyColumns"/>
    internal int CountKeyColumns()
    {
        var count = _table.KeyColumns;
        return _columns.Count(column => column < count);
    }

    /// <summary>The cell that covers a place. A merged cell covers several.</summary>
    public LayoutCell this[int row, int column] => _covering[row, column]!;

    /// <summary>
    /// The cells that cover a row, from left to right, each once. Those from a row above have a smaller
    /// <see cref="LayoutCell.Row"/>.
    /// </summary>
    public IEnumerable<LayoutCell> CellsAcross(int row)
    {
        for (var column = 0; column < ColumnCount; column += this[row, column].ColumnSpan)
            yield return this[row, column];
    }

    /// <summary>The extra space, in points, below so many rows.</summary>
    public double RowGap(int rowsAbove) => _table.RowGaps.GetValueOrDefault(rowsAbove);

    /// <summary>The extra space, in points, to the right of so many columns.</summary>
    public double ColumnGap(int columnsBefore) =>
        columnsBefore > 0 && columnsBefore < ColumnCount
            ? _table.ColumnGaps.GetValueOrDefault(_columns[columnsBefore])
            : 0;

    /// <summary>The width in points that a column has been given, if any.</summary>
    public double? ColumnWidth(int column) =>
        _table.ColumnWidths.TryGetValue(_columns[column], out var width) ? width : null;

    /// <summary>Whether the thin rule of the header or the footer runs below so many rows.</summary>
    public bool HasRule(int rowsAbove) => _table.HasRule(rowsAbove);

    /// <summary>Whether a cell's own border shows, as it does unless a rule of the table runs there.</summary>
    public bool HasBorder(LayoutCell cell)
    {
        ArgumentNullException.ThrowIfNull(cell);
        return cell.Style.BottomBorder && cell.RowEnd < RowCount && !HasRule(cell.RowEnd);
    }

    /// <summary>Whether a cell's own border shows, and runs right below this row.</summary>
    internal bool HasBorderBelow(LayoutCell cell, int row) => HasBorder(cell) && cell.RowEnd == row + 1;

    /// <summary>The cells whose first row this is, from left to right.</summary>
    internal IEnumerable<LayoutCell> CellsStartingIn(int row) => CellsAcross(row).Where(cell => cell.Row == row);

    /// <summary>
    /// Each cell once, by how many columns it covers. Measured in this order, a spanner widens its columns only by what
    /// they still lack.
    /// </summary>
    internal IEnumerable<LayoutCell> CellsNarrowestFirst() =>
        Enumerable.Range(0, RowCount).SelectMany(CellsStartingIn).OrderBy(cell => cell.ColumnSpan);

    /// <summary>
    /// How many lines a histogram may take: those of the text beside it, so that it does not make its row taller.
    /// </summary>
    internal int LinesBeside(LayoutCell cell)
    {
        if (!_linesInRow.TryGetValue(cell.Row, out var lines))
        {
            lines = CellsAcross(cell.Row).Max(other => other.RowSpan == 1 ? other.Lines.Count : 1);
            _linesInRow[cell.Row] = lines;
        }

        return Math.Min(MaxHistogramLines, lines + cell.RowSpan - 1);
    }

    /// <summary>What lines a cell up on its decimal point. Null if it is not to be.</summary>
    internal DecimalPadding? PaddingOf(LayoutCell cell)
    {
        if (!AsksForPoint(cell))
            return null;
        if (!_decimals.TryGetValue(cell.Column, out var column))
        {
            var cells = Enumerable.Range(0, RowCount).Select(row => this[row, cell.Column]).Where(AsksForPoint);
            _decimals[cell.Column] = column = new DecimalColumn(cells, Options.Culture.NumberFormat);
        }

        return column.PaddingOf(cell);
    }

    /// <summary>The alignment that most of a column's own cells have.</summary>
    internal TextAlignment UsualAlignment(int column)
    {
        var cells = Enumerable.Range(0, RowCount).Select(row => this[row, column]);
        var ownCells = cells.Where(cell => cell.ColumnSpan == 1 && !cell.IsBlank);
        var counts = ownCells.CountBy(cell => cell.Style.Alignment);
        return counts.OrderByDescending(count => count.Value).FirstOrDefault().Key;
    }

    private static List<IReadOnlyList<TextRun>> TitleLines(Content? title, CellStyle style, ContentResolver resolver) =>
        title is { IsMissing: false } ? resolver.Resolve(title, style) : [];

    private bool AsksForPoint(LayoutCell cell)
    {
        var isValue = cell.Row >= HeaderRows && !cell.Style.IsRowHeader;
        return cell.ColumnSpan == 1 && (cell.Style.AlignDecimals || (Options.AlignDecimals && isValue));
    }

    private LayoutCell?[,] CoveringOf(int[] columns)
    {
        var covering = new LayoutCell?[RowCount, columns.Length];
        for (var row = 0; row < RowCount; row++)
        {
            foreach (var (place, column) in columns.Index())
            {
                var cell = this[row, column];
                if (cell.Row < row)
                    covering[row, place] = covering[row - 1, place];
                else if (place > 0 && this[row, columns[place - 1]] == cell)
                    covering[row, place] = covering[row, place - 1];
                else
                    covering[row, place] = cell.MovedTo(place, columns.Count(other => this[row, other] == cell));
            }
        }

        return covering;
    }
}
