using DocumentFormat.OpenXml;
using DocumentFormat.OpenXml.Wordprocessing;
using static SimRecorder.Tables.WordUnits;

namespace SimRecorder.Tables;

/// <summary>Draws a layout as a WordprocessingML table. Lengths are in twentieths of a point.</summary>
internal sealed class WordTable
{
    private const int MaxColumns = 63;
    private const int BelowTitle = 100;
    private const int AboveNotes = 60;
    private const double NoteShare = 0.8;
    private const double LeastNoteSize = 7;

    // The rest is left for what the estimate of its rows has missed.
    private const double SureShareOfPage = 0.88;

    private readonly PageFit _fit;
    private readonly TableLayout _layout;
    private readonly PagePlan _plan;
    private readonly WordCells _cells;
    private readonly double _pageLines;
    private readonly int _number;

    /// <param name="fit">The table.</param>
    /// <param name="pageWidth">The room across a page.</param>
    /// <param name="pageHeight">The room down it.</param>
    /// <param name="number">Its number, if it has a label.</param>
    public WordTable(PageFit fit, int pageWidth, int pageHeight, int number)
    {
        _fit = fit;
        _layout = fit.Layout;
        _plan = fit.Plan(Points(pageWidth));
        _number = number;
        var lineHeight = Twentieths(_plan.FontSize * PageFit.LineSpacing) + (2 * WordCells.RowMargin);
        _pageLines = SureShareOfPage * pageHeight / lineHeight;
        _cells = new WordCells(fit, _plan, leastWidth: fit.SetsWidths ? 0 : Twentieths(fit.WidthForText));
    }

    /// <exception cref="InvalidOperationException">It has more columns than Word allows.</exception>
    public static PageFit FitOf(TableLayout layout)
    {
        if (layout.ColumnCount <= MaxColumns)
            return new PageFit(layout, Typeface.Calibri);
        throw new InvalidOperationException(
            $"Word allows {MaxColumns} columns, and this table has {layout.ColumnCount}. Split it, or use SaveXlsx."
        );
    }

    /// <summary>The table's properties, its grid and its rows, each made when it is asked for.</summary>
    public IEnumerable<OpenXmlElement> Children()
    {
        yield return new TableProperties(
            new TableWidth { Type = TableWidthUnitValues.Dxa, Width = Text(_cells.Widths.Sum()) },
            new TableJustification { Val = TableRowAlignmentValues.Center }
        );
        yield return new TableGrid(_cells.Widths.Select(width => new GridColumn { Width = Text(width) }));

        // Only rows from the very first can repeat, so the title is one of them.
        if (_layout.Title.Count > 0 || _layout.Label is not null)
            yield return Row(isHeader: true, staysWithNext: true, [Title()]);
        for (var row = 0; row < _layout.HeaderRows; row++)
            yield return Row(isHeader: true, staysWithNext: true, _cells.Across(row, blockStart: 0));
        foreach (var row in Body())
            yield return row;
        if (_layout.Notes.Count > 0)
            yield return Row(isHeader: false, staysWithNext: false, [Notes()]);
    }

    private static TableRow Row(bool isHeader, bool staysWithNext, IEnumerable<TableCell> cells, bool canSplit = false)
    {
        TableRowProperties properties = canSplit ? new() : new(new CantSplit());
        if (isHeader)
            properties.Append(new TableHeader());
        var row = new TableRow([properties, .. cells]);
        foreach (var paragraph in staysWithNext ? row.Descendants<ParagraphProperties>().ToList() : [])
            paragraph.KeepNext = new KeepNext();
        return row;
    }

    private IEnumerable<TableRow> Body()
    {
        var keys = new RowKeys(_layout);
        foreach (var (start, end) in WordBlocks.Of(_fit, _plan, keys, _pageLines))
        {
            if (RowKeys.Continued(keys.Headings(start)) is { Count: > 0 } continued)
                yield return Row(isHeader: false, staysWithNext: true, [_cells.Heading(continued)]);
            for (var row = start; row < end; row++)
            {
                // Word would cut off a row that it may not split and that is taller than a page.
                var isTall = _fit.LinesIn(row, _plan) > _pageLines / 2;
                yield return Row(
                    isHeader: false,
                    staysWithNext: row < end - 1 || PrecedesNotes(row),
                    _cells.Across(row, start),
                    isTall
                );
            }
        }
    }

    private bool PrecedesNotes(int row) => row == _layout.RowCount - 1 && _layout.Notes.Count > 0;

    private TableCell Title()
    {
        var paragraph = WordText.Paragraph(_layout.Title, _layout.TitleAlignment, size: null);
        if (_layout.Label is { } label)
            WordCaption.Number(paragraph, label, _number);
        return _cells.FullWidth(paragraph, top: 0, side: 0, bottom: BelowTitle);
    }

    private TableCell Notes()
    {
        var size = Math.Max(NoteShare * _plan.FontSize, Math.Min(_plan.FontSize, LeastNoteSize));
        return _cells.FullWidth(
            WordText.Paragraph(_layout.Notes, TextAlignment.Left, size),
            top: AboveNotes,
            side: 0,
            bottom: 0
        );
    }
}
