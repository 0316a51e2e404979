namespace SimRecorder.Tables;

/// <summary>
/// The widths of a sheet's columns, and where text stands in them. Lengths are in ems of the table's font.
/// </summary>
internal sealed class ExcelColumns
{
    // A cell has no margin, so text at its edge would touch the next column's. An indent keeps it away.
    private const double IndentStep = 0.65;
    private const double Margins = (2 * IndentStep) + 0.4;
    private const double EmsPerDigit = 0.48;
    private const double MostDigits = 255;
    private const double WidestUpright = 600;
    private const double WidestForText = 18;

    private readonly TableLayout _layout;
    private readonly double[] _widths;
    private readonly Typeface _typeface = Typeface.Calibri;

    public ExcelColumns(TableLayout layout)
    {
        _layout = layout;
        var needs = new ColumnNeeds(layout, _typeface)[Tightness.Lines];
        double Gaps(int column) => (layout.ColumnGap(column) + layout.ColumnGap(column + 1)) / 2 / FontSize;
        double WidthOf(double text, int column) =>
            (layout.ColumnWidth(column) / FontSize ?? text) + Margins + Gaps(column);
        double[] widths = [.. needs.Select(WidthOf)];

        // A title or a note widens a narrow table.
        var longest = layout.Title.Concat(layout.Notes).Select(_typeface.WidthOf).DefaultIfEmpty().Max() + Margins;
        var hasOwnWidths = Enumerable
            .Range(0, layout.ColumnCount)
            .Any(column => layout.ColumnWidth(column) is not null);
        var stretch = hasOwnWidths ? 1 : Math.Max(1, Math.Min(WidestForText, longest) / widths.Sum());
        _widths = Array.ConvertAll(widths, width => width * stretch);
    }

    public double FontSize => _layout.Options.FontSize ?? ExcelStyles.TextSize;

    /// <summary>As Excel measures them, in digits of its own font.</summary>
    public IEnumerable<double> InDigits => _widths.Select(width => Math.Min(MostDigits, width * Scale / EmsPerDigit));

    /// <summary>Whether it would have to be printed far smaller to fit an upright page.</summary>
    public bool IsWide => _widths.Sum() * FontSize > WidestUpright;

    private double Scale => FontSize / ExcelStyles.TextSize;

    /// <summary>How many lines a cell's text wraps to.</summary>
    public int LinesOf(LayoutCell cell) =>
        LinesOf(cell.Lines, RoomFor(cell) - (cell.Style.Indent / ColumnNeeds.PointsPerEm));

    /// <summary>The same for a line across the table, in a font of this size.</summary>
    public int LinesOf(IReadOnlyList<TextRun> line, double size) =>
        LinesOf([line], (_widths.Sum() - Margins) * FontSize / size);

    /// <summary>The side that a cell's text keeps to, its indent from the left, and what follows it unseen.</summary>
    public (TextAlignment Side, uint Indent, string Padding) PlaceOf(LayoutCell cell)
    {
        // LibreOffice loses some indents from the right.
        var alignment = cell.AlignmentOfLines;
        if (_layout.PaddingOf(cell) is not { } padding)
        {
            return (
                alignment,
                alignment == TextAlignment.Left ? 1 + Steps(cell.Style.Indent / ColumnNeeds.PointsPerEm) : 0,
                ""
            );
        }

        // Only the right can be padded, since Excel puts a minus before all else.
        TextRun[] padded = [.. padding.Before, .. cell.Lines[0], .. padding.After];
        var spare =
            RoomFor(cell)
            + Margins
            - _typeface.WidthOf(padded.Select(run => run with { Bold = false, Italic = false }));
        var atRight = Math.Clamp(spare * (1 - cell.ShareOfSpareAtLeft), 0, Math.Max(0, spare - IndentStep));
        return (TextAlignment.Right, 0, TextRun.Plain(padding.After) + new string('0', (int)(atRight / EmsPerDigit)));
    }

    private uint Steps(double width) => (uint)(width * Scale / IndentStep);

    private double RoomFor(LayoutCell cell) => _widths.Skip(cell.Column).Take(cell.ColumnSpan).Sum() - Margins;

    private int LinesOf(IReadOnlyList<IReadOnlyList<TextRun>> lines, double room) =>
        lines.Sum(line => Math.Max(1, (int)Math.Ceiling(_typeface.WidthOf(line) / Math.Max(1, room))));
}
