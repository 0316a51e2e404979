namespace SimRecorder.Tables;

/// <summary>A cell after rounding, merging and labelling.</summary>
public sealed class LayoutCell
{
    // Most cells are one run. Kept as its text and a shared look, a million of them take a third of the memory.
    private readonly string? _text;
    private readonly TextRun? _look;
    private readonly IReadOnlyList<IReadOnlyList<TextRun>>? _lines;

    internal LayoutCell(
        int row,
        int column,
        int rowSpan,
        int columnSpan,
        Cell cell,
        IReadOnlyList<IReadOnlyList<TextRun>> lines,
        RunLooks looks
    )
    {
        Row = row;
        Column = column;
        RowSpan = rowSpan;
        ColumnSpan = columnSpan;
        Style = cell.Style;
        if (lines is [[var run]])
            (_text, _look) = (run.Text, looks.Of(run));
        else
            _lines = lines;
        Chart = (cell.Content as ChartValue)?.Chart;
        if (lines is [var line] && SoleNumber(line) is { Value: not null } number)
        {
            Number = number.Value;
            NumberFormat = _look?.Number!.Format ?? number.Format + SpelledNumber.Literal(TextRun.Plain(line.Skip(1)));
        }
    }

    /// <summary>Its first row, counted from 0.</summary>
    public int Row { get; }

    /// <summary>Its first column, counted from 0.</summary>
    public int Column { get; private set; }

    /// <summary>How many rows it covers.</summary>
    public int RowSpan { get; }

    /// <summary>How many columns it covers.</summary>
    public int ColumnSpan { get; private set; }

    /// <summary>Its alignment, indent, fill and border. The styles of its text are in its runs.</summary>
    public CellStyle Style { get; }

    /// <summary>Its text: at least one line, which may be empty. For a chart, a likeness in block characters.</summary>
    public IReadOnlyList<IReadOnlyList<TextRun>> Lines =>
        _lines
        ??
        [
            [_look! with { Text = _text! }],
        ];

    /// <summary>The chart that it holds, if any.</summary>
    public Chart? Chart { get; }

    /// <summary>Its value, if it holds one number that a spreadsheet can hold too.</summary>
    public double? Number { get; }

    /// <summary>
    /// The spreadsheet format that shows <see cref="Number"/> as the text does, with any footnote mark.
    /// </summary>
    public string? NumberFormat { get; }

    /// <summary>The first row below it.</summary>
    internal int RowEnd => Row + RowSpan;

    /// <summary>The first column to its right.</summary>
    internal int ColumnEnd => Column + ColumnSpan;

    internal bool IsBlank => _lines is [[]];

    /// <summary>How to align <see cref="Lines"/>. Bars in block characters must all start at one edge.</summary>
    internal TextAlignment AlignmentOfLines => Chart?.Kind == ChartKind.Bars ? TextAlignment.Left : Style.Alignment;

    /// <summary>How much of the room that its text leaves is at the left.</summary>
    internal double ShareOfSpareAtLeft => (int)Style.Alignment / 2.0;

    internal bool StartsAt(int row, int column) => Row == row && Column == column;

    /// <summary>The same cell in a layout of fewer columns.</summary>
    internal LayoutCell MovedTo(int column, int columnSpan)
    {
        var moved = (LayoutCell)MemberwiseClone();
        (moved.Column, moved.ColumnSpan) = (column, columnSpan);
        return moved;
    }

    // The number that begins a line, if only raised marks follow it.
    private static SpelledNumber? SoleNumber(IReadOnlyList<TextRun> line)
    {
        if (line is not [{ Number: { } number, Script: TextScript.Normal }, ..])
            return null;
        return line.Skip(1).All(run => run.Script == TextScript.Superscript) ? number : null;
    }
}
