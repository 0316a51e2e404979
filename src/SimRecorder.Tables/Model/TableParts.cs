using System.Collections.ObjectModel;
using System.Text.RegularExpressions;

namespace SimRecorder.Tables;

/// <summary>
/// What the builders make and the layout reads: all of a <see cref="Table"/> but its post-processors.
/// </summary>
internal sealed partial record TableParts
{
    public TableParts(IEnumerable<IEnumerable<Cell>> rows) => Rows = new CellGrid(rows);

    public IReadOnlyList<IReadOnlyList<Cell>> Rows
    {
        get;
        init => field = value as CellGrid ?? new CellGrid(value);
    }

    public int HeaderRows { get; init; }

    public int FooterRows { get; init; }

    public Content? Title { get; init; }

    public Content? Subtitle { get; init; }

    public TextAlignment TitleAlignment { get; init; } = TextAlignment.Center;

    public IReadOnlyList<Content> SourceNotes
    {
        get;
        init => field = [.. value];
    } = [];

    public IReadOnlyList<Content> Footnotes
    {
        get;
        init => field = [.. value];
    } = [];

    public IReadOnlyDictionary<int, double> RowGaps
    {
        get;
        init => field = Checked(value);
    } = ReadOnlyDictionary<int, double>.Empty;

    public IReadOnlyDictionary<int, double> ColumnGaps
    {
        get;
        init => field = Checked(value);
    } = ReadOnlyDictionary<int, double>.Empty;

    public IReadOnlyDictionary<int, double> ColumnWidths
    {
        get;
        init => field = Checked(value);
    } = ReadOnlyDictionary<int, double>.Empty;

    public string? Label
    {
        get;
        init => field = value is null || LabelPattern.IsMatch(value) ? value : throw BadLabel(value);
    }

    public TableOptions Options
    {
        get;
        init => field = value ?? throw new ArgumentNullException(nameof(Options));
    } = new();

    /// <summary>The columns at the left that name the rows, up to the last that has a row header.</summary>
    public int KeyColumns => Rows.Skip(HeaderRows).Select(KeyColumnsIn).DefaultIfEmpty().Max();

    // What all formats can refer to. Word's limit on length is the least.
    [GeneratedRegex(@"\A[A-Za-z]([A-Za-z0-9_:.-]{0,38}[A-Za-z0-9])?\z")]
    private static partial Regex LabelPattern { get; }

    /// <summary>Whether the thin rule of the header or the footer runs below so many rows.</summary>
    public bool HasRule(int rowsAbove) =>
        rowsAbove > 0 && rowsAbove < Rows.Count && (rowsAbove == HeaderRows || rowsAbove == Rows.Count - FooterRows);

    private static int KeyColumnsIn(IReadOnlyList<Cell> row)
    {
        // A row group's heading may be merged across the whole table.
        bool IsKey(int column) =>
            row[column].Style.IsRowHeader && !(row[0].Style.Merge && column > 0 && row[column] == row[0]);
        var count = row.Count;
        while (count > 0 && !IsKey(count - 1))
            count--;
        return count;
    }

    private static ArgumentException BadLabel(string label) =>
        new(
            TerminalText.Escape($"'{label}' cannot be referred to in every format. ")
                + "Use up to 40 ASCII letters and digits, with a letter first and perhaps _ : . or - between them.",
            nameof(label)
        );

    private static ReadOnlyDictionary<int, double> Checked(IReadOnlyDictionary<int, double> gaps) =>
        gaps.ToDictionary(gap => gap.Key, gap => CellStyle.CheckPoints(gap.Value)).AsReadOnly();
}
