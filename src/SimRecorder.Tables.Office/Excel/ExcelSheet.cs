using System.Globalization;
using DocumentFormat.OpenXml;
using DocumentFormat.OpenXml.Spreadsheet;
using X = DocumentFormat.OpenXml.Spreadsheet;

namespace SimRecorder.Tables;

/// <summary>Draws a layout as a worksheet. Heights are in points.</summary>
internal sealed class ExcelSheet(TableLayout layout, ExcelStyles styles, OpenXmlWriter writer)
{
    private const int MaxColumns = 16_384;
    private const int MaxRows = 1_048_576;
    private const double MaxRowHeight = 409;
    private const double RowPadding = 2;
    private const double NoteShare = 9 / ExcelStyles.TextSize;

    // As multiples of the font's size.
    private const double LineSpacing = 1.37;
    private const double FullWidthSpacing = 1.5;

    private readonly ExcelColumns _columns = new(layout);
    private readonly List<string> _merges = [];

    // Counted from 1, as Excel does.
    private uint _currentRow;

    public void Write()
    {
        CheckSize(layout.ColumnCount, MaxColumns, "columns");
        CheckSize(layout.Title.Count + layout.RowCount + layout.Notes.Count, MaxRows, "rows");
        writer.WriteStartElement(new Worksheet());
        writer.WriteElement(new SheetProperties(new PageSetupProperties { FitToPage = true }));
        writer.WriteElement(new SheetViews(View()));
        writer.WriteElement(new Columns(_columns.InDigits.Select(ColumnOfWidth)));
        WriteRows();
        WriteMerges();
        var orientation =
            layout.Options.Landscape || _columns.IsWide ? OrientationValues.Landscape : OrientationValues.Default;
        writer.WriteElement(
            new PageSetup
            {
                FitToWidth = 1,
                FitToHeight = 0,
                Orientation = orientation,
            }
        );
        writer.WriteEndElement();
    }

    private static void CheckSize(int count, int most, string noun)
    {
        if (count > most)
            throw new InvalidOperationException($"Excel allows {most} {noun}, and this table has {count}. Split it.");
    }

    private static string Letters(int column) =>
        (column < 26 ? "" : Letters((column / 26) - 1)) + (char)('A' + (column % 26));

    private static string Address(long row, int column) => Letters(column) + row.ToString(CultureInfo.InvariantCulture);

    private static Column ColumnOfWidth(double width, int index) =>
        new()
        {
            Min = (uint)index + 1,
            Max = (uint)index + 1,
            Width = Math.Round(width, 2),
            CustomWidth = true,
        };

    private void WriteRows()
    {
        writer.WriteStartElement(new SheetData());
        foreach (var line in layout.Title)
            writer.WriteElement(FullWidthRow(line, layout.TitleAlignment, isNote: false));
        for (var row = 0; row < layout.RowCount; row++)
            writer.WriteElement(TableRow(row));
        foreach (var line in layout.Notes)
            writer.WriteElement(FullWidthRow(line, TextAlignment.Left, isNote: true));
        writer.WriteEndElement();
    }

    private void WriteMerges()
    {
        if (_merges.Count == 0)
            return;
        writer.WriteStartElement(new MergeCells());
        foreach (var range in _merges)
            writer.WriteElement(new MergeCell { Reference = range });
        writer.WriteEndElement();
    }

    // The title and the header stay in sight.
    private SheetView View()
    {
        var view = new SheetView { WorkbookViewId = 0, ShowGridLines = false };
        if (layout.HeaderRows == 0)
            return view;
        var frozenRows = layout.Title.Count + layout.HeaderRows;
        var pane = new Pane
        {
            VerticalSplit = frozenRows,
            TopLeftCell = Address(frozenRows + 1, 0),
            ActivePane = PaneValues.BottomLeft,
            State = PaneStateValues.Frozen,
        };
        view.Append(pane);
        return view;
    }

    private Row NewRow(double height)
    {
        _currentRow++;
        return new Row
        {
            RowIndex = _currentRow,
            Height = Math.Min(MaxRowHeight, height),
            CustomHeight = true,
        };
    }

    private X.Cell NewCell(Row row, int column, ExcelLook look) =>
        row.AppendChild(new X.Cell { CellReference = Address(_currentRow, column), StyleIndex = styles.IdOf(look) });

    // Down and to the right from a cell of the current row.
    private void Merge(int column, int rowSpan, int columnSpan)
    {
        if (rowSpan == 1 && columnSpan == 1)
            return;
        var first = Address(_currentRow, column);
        var last = Address(_currentRow + rowSpan - 1, column + columnSpan - 1);
        _merges.Add($"{first}:{last}");
    }

    private Row FullWidthRow(IReadOnlyList<TextRun> line, TextAlignment alignment, bool isNote)
    {
        var size = Math.Round(_columns.FontSize * (isNote ? NoteShare : 1), 1);
        var row = NewRow(FullWidthSpacing * size * _columns.LinesOf(line, size));
        var look = new ExcelLook(ExcelText.FontOf([line]), size, alignment, VerticalPlacement.Top);
        var cell = NewCell(row, column: 0, look);
        ExcelText.Set(cell, [line], size);
        Merge(column: 0, rowSpan: 1, layout.ColumnCount);
        return row;
    }

    private Row TableRow(int index)
    {
        var lines = layout.CellsAcross(index).Max(LinesPerRow);
        var row = NewRow((LineSpacing * _columns.FontSize * lines) + RowPadding + layout.RowGap(index + 1));
        for (var column = 0; column < layout.ColumnCount; column++)
        {
            var source = layout[index, column];
            var cell = NewCell(row, column, LookOf(source, isOneLine: lines == 1));
            if (!source.StartsAt(index, column))
                continue;
            if (source.Number is { } number)
                cell.CellValue = new CellValue(number.ToString("R", CultureInfo.InvariantCulture));
            else
                ExcelText.Set(cell, source.Lines, _columns.FontSize);
            Merge(column, source.RowSpan, source.ColumnSpan);
        }

        return row;
    }

    private double LinesPerRow(LayoutCell cell) => Math.Ceiling((double)_columns.LinesOf(cell) / cell.RowSpan);

    private ExcelLook LookOf(LayoutCell cell, bool isOneLine)
    {
        // Cells have no margins here, so text at the top would touch the rule above it.
        var vertical = isOneLine && cell.RowSpan == 1 ? VerticalPlacement.Center : cell.Style.VerticalAlignment;
        var (side, indent, padding) = _columns.PlaceOf(cell);
        return new ExcelLook(ExcelText.FontOf(cell.Lines), _columns.FontSize, side, vertical)
        {
            Fill = cell.Style.Fill.Hex,
            Indent = indent,
            Padding = padding,
            NumberFormat = cell.NumberFormat,
            Top = cell.Row == 0 ? RuleWeight.Heavy : RuleWeight.None,
            Bottom = RuleBelow(cell),
        };
    }

    private RuleWeight RuleBelow(LayoutCell cell)
    {
        if (cell.RowEnd == layout.RowCount)
            return RuleWeight.Heavy;
        return layout.HasRule(cell.RowEnd) || layout.HasBorder(cell) ? RuleWeight.Thin : RuleWeight.None;
    }
}
