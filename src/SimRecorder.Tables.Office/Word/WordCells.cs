using DocumentFormat.OpenXml.Wordprocessing;
using static SimRecorder.Tables.WordUnits;

namespace SimRecorder.Tables;

/// <summary>Draws the cells of a Word table. Lengths are in twentieths of a point.</summary>
internal sealed class WordCells
{
    public const int RowMargin = 30;

    // In eighths of a point.
    private const uint HeavyRule = 8;
    private const uint ThinRule = 4;

    private readonly PageFit _fit;
    private readonly TableLayout _layout;
    private readonly PagePlan _plan;

    /// <param name="fit">The table.</param>
    /// <param name="plan">How it is set.</param>
    /// <param name="leastWidth">A narrower table is stretched to this.</param>
    public WordCells(PageFit fit, PagePlan plan, double leastWidth)
    {
        _fit = fit;
        _layout = fit.Layout;
        _plan = plan;
        double[] widths =
        [
            .. plan.Widths.Select((text, column) => Twentieths(text) + SideMargin(column) + SideMargin(column + 1)),
        ];
        var stretch = Math.Max(1, leastWidth / widths.Sum());
        Widths = Array.ConvertAll(widths, width => (int)(width * stretch));
    }

    public int[] Widths { get; }

    // The usual size is left to the document.
    private double? FontSize =>
        _layout.Options.FontSize ?? (_plan.FontSize < PageFit.UsualSize ? _plan.FontSize : null);

    /// <summary>A merged cell is written once for each of its rows, and starts again with a block of them.</summary>
    public IEnumerable<TableCell> Across(int row, int blockStart) =>
        _layout
            .CellsAcross(row)
            .Select(cell =>
            {
                var starts = row == cell.Row || row == blockStart;
                return new TableCell(Properties(cell, row, starts), Paragraph(cell, starts));
            });

    public TableCell Heading(IReadOnlyList<TextRun> line) =>
        FullWidth(WordText.Paragraph([line], TextAlignment.Left, FontSize), RowMargin, SideMargin(0), RowMargin);

    public TableCell FullWidth(Paragraph paragraph, double top, double side, double bottom)
    {
        var properties = Spanning(0, _layout.ColumnCount);
        properties.TableCellMargin = Margins(top, side, bottom, side);
        return new TableCell(properties, paragraph);
    }

    private static T Rule<T>(uint eighths)
        where T : BorderType, new() =>
        new()
        {
            Val = BorderValues.Single,
            Size = eighths,
            Space = 0,
            Color = "auto",
        };

    private static VerticalMerge Merge(bool isFirstRow) =>
        new() { Val = isFirstRow ? MergedCellValues.Restart : MergedCellValues.Continue };

    private static Shading Shading(string fill) =>
        new()
        {
            Val = ShadingPatternValues.Clear,
            Color = "auto",
            Fill = fill,
        };

    private static TableVerticalAlignmentValues Vertical(VerticalPlacement placement) =>
        placement switch
        {
            VerticalPlacement.Top => TableVerticalAlignmentValues.Top,
            VerticalPlacement.Center => TableVerticalAlignmentValues.Center,
            _ => TableVerticalAlignmentValues.Bottom,
        };

    // The cells on either side of a gap share it.
    private static double HalfOf(double gapInPoints) => Twentieths(gapInPoints) / 2;

    private static TableCellMargin Margins(double top, double left, double bottom, double right) =>
        new(
            new TopMargin { Width = Text(top), Type = TableWidthUnitValues.Dxa },
            new LeftMargin { Width = Text(left), Type = TableWidthUnitValues.Dxa },
            new BottomMargin { Width = Text(bottom), Type = TableWidthUnitValues.Dxa },
            new RightMargin { Width = Text(right), Type = TableWidthUnitValues.Dxa }
        );

    private double SideMargin(int columnsBefore) =>
        Twentieths(_plan.Margin) + HalfOf(_layout.ColumnGap(columnsBefore) * _plan.Scale);

    private TableCellProperties Spanning(int column, int span) =>
        new()
        {
            TableCellWidth = new TableCellWidth
            {
                Type = TableWidthUnitValues.Dxa,
                Width = Text(Widths.Skip(column).Take(span).Sum()),
            },
            GridSpan = span > 1 ? new GridSpan { Val = span } : null,
        };

    private TableCellProperties Properties(LayoutCell cell, int row, bool starts)
    {
        var properties = Spanning(cell.Column, cell.ColumnSpan);
        if (cell.RowSpan > 1)
            properties.VerticalMerge = Merge(isFirstRow: starts);
        properties.TableCellBorders = Rules(cell);
        if (cell.Style.Fill.Hex is { } fill)
            properties.Shading = Shading(fill);
        properties.TableCellMargin = Margins(
            top: RowMargin + HalfOf(_layout.RowGap(row)),
            left: SideMargin(cell.Column),
            bottom: RowMargin + HalfOf(_layout.RowGap(row + 1)),
            right: SideMargin(cell.ColumnEnd)
        );
        properties.TableCellVerticalAlignment = new() { Val = Vertical(cell.Style.VerticalAlignment) };
        return properties;
    }

    private TableCellBorders Rules(LayoutCell cell)
    {
        var rules = new TableCellBorders();
        if (cell.Row == 0)
            rules.TopBorder = Rule<TopBorder>(HeavyRule);
        if (cell.RowEnd == _layout.RowCount)
            rules.BottomBorder = Rule<BottomBorder>(HeavyRule);
        else if (_layout.HasRule(cell.RowEnd))
            rules.BottomBorder = Rule<BottomBorder>(ThinRule);
        return rules;
    }

    private Paragraph Paragraph(LayoutCell cell, bool starts)
    {
        var padding = _layout.PaddingOf(cell);
        var alignment = padding is null ? cell.AlignmentOfLines : TextAlignment.Left;
        var paragraph = WordText.Paragraph(starts ? _fit.BoundLines(cell, [_plan]) : [], alignment, FontSize);
        var properties = paragraph.ParagraphProperties!;
        var indent = Twentieths(cell.Style.Indent * _plan.Scale) + (padding is null ? 0 : RoomBefore(cell, padding));
        properties.Indentation = new Indentation { Left = Text(indent), FirstLine = "0" };

        // Word cuts a number that is a hair too wide for its cell. So it may run into the margin.
        if (padding is not null || (cell.Number is not null && alignment == TextAlignment.Left))
            properties.Indentation.Right = Text(-SideMargin(cell.ColumnEnd));

        // On the paragraph, so that the borders of two spanners stay apart.
        if (starts && _layout.HasBorder(cell))
            properties.ParagraphBorders = new ParagraphBorders(Rule<BottomBorder>(ThinRule));
        return paragraph;
    }

    // A decimal tab would go by the reader's locale, and not by the table's.
    private double RoomBefore(LayoutCell cell, DecimalPadding padding)
    {
        double WidthOf(IEnumerable<TextRun> runs) =>
            Twentieths(Typeface.Calibri.WidthOf(runs.Select(run => run with { Italic = false })) * _plan.FontSize);

        var room =
            Widths[cell.Column]
            - SideMargin(cell.Column)
            - SideMargin(cell.ColumnEnd)
            - Twentieths(cell.Style.Indent * _plan.Scale);
        var spare = Math.Max(0, room - WidthOf([.. padding.Before, .. cell.Lines[0], .. padding.After]));
        return WidthOf(padding.Before) + (spare * cell.ShareOfSpareAtLeft);
    }
}
