using System.Text;

namespace SimRecorder.Tables;

internal sealed class TextRenderer
{
    private const double PointsPerSpace = 6;
    private const int SpacesBetweenColumns = 2;

    private readonly TableLayout _layout;
    private readonly int[] _widths;
    private readonly StringBuilder _output = new();

    private TextRenderer(TableLayout layout)
    {
        _layout = layout;
        _widths =
        [
            .. Enumerable.Range(0, layout.ColumnCount).Select(column => Spaces(layout.ColumnWidth(column) ?? 0)),
        ];
        foreach (var cell in layout.CellsNarrowestFirst())
            Widen(cell, Texts(cell).Max(TerminalText.Width));
    }

    public static string Render(TableLayout layout) => new TextRenderer(layout).Render();

    private static int Spaces(double points) => (int)Math.Ceiling(points / PointsPerSpace);

    private static string Text(IEnumerable<TextRun> line) => TerminalText.Escape(TextRun.Plain(line));

    private static string Unseen(IEnumerable<TextRun> runs) => new(' ', TerminalText.Width(Text(runs)));

    private static string Aligned(string text, int width, TextAlignment alignment)
    {
        var spare = Math.Max(0, width - TerminalText.Width(text));
        var left = alignment switch
        {
            TextAlignment.Left => 0,
            TextAlignment.Right => spare,
            _ => spare / 2,
        };
        return new string(' ', left) + text + new string(' ', spare - left);
    }

    // How many of the spare rows or lines go above a cell's text.
    private static int SpareAbove(LayoutCell cell, int spare) =>
        cell.Style.VerticalAlignment switch
        {
            VerticalPlacement.Top => 0,
            VerticalPlacement.Bottom => spare,
            _ => spare / 2,
        };

    private string[] Texts(LayoutCell cell)
    {
        var indent = new string(' ', Spaces(cell.Style.Indent));
        if (_layout.PaddingOf(cell) is { } padding)
            return [indent + Unseen(padding.Before) + Text(cell.Lines[0]) + Unseen(padding.After)];
        return [.. cell.Lines.Select(line => indent + Text(line))];
    }

    // The cell's columns share what it lacks, and the last ones take the remainder.
    private void Widen(LayoutCell cell, int needed)
    {
        var lacking = needed - Width(cell.Column, cell.ColumnSpan);
        if (lacking <= 0)
            return;
        for (var i = 0; i < cell.ColumnSpan; i++)
            _widths[cell.Column + i] += (lacking + i) / cell.ColumnSpan;
    }

    private string Render()
    {
        var width = Width(0, _layout.ColumnCount);
        foreach (var line in _layout.Title)
            AddLine(Aligned(Text(line), width, _layout.TitleAlignment));
        AddLine(new string('━', width));
        for (var row = 0; row < _layout.RowCount; row++)
        {
            AddRow(row);
            if (_layout.HasRule(row + 1))
                AddLine(new string('─', width));
            else if (_layout.RowGap(row + 1) >= PointsPerSpace)
                AddLine("");
        }

        AddLine(new string('━', width));
        foreach (var line in _layout.Notes)
            AddLine(Text(line));
        return _output.ToString(0, _output.Length - 1);
    }

    private void AddRow(int row)
    {
        var cells = _layout.CellsAcross(row).ToList();
        var texts = cells.ToDictionary(cell => cell, cell => LinesIn(cell, row));
        var height = Math.Max(1, texts.Values.Max(lines => lines.Length));
        for (var line = 0; line < height; line++)
        {
            AddLine(cells, (cell, width) =>
                Aligned(LineOf(cell, texts[cell], line, height), width, cell.Style.Alignment)
            );
        }

        bool HasBorder(LayoutCell cell) => _layout.HasBorderBelow(cell, row);
        if (cells.Exists(HasBorder))
            AddLine(cells, (cell, width) => new string(HasBorder(cell) ? '─' : ' ', width));
    }

    // A cell that covers several rows has all of its text in one of them.
    private string[] LinesIn(LayoutCell cell, int row) =>
        row == cell.Row + SpareAbove(cell, cell.RowSpan - 1) ? Texts(cell) : [];

    private static string LineOf(LayoutCell cell, string[] lines, int line, int rowHeight)
    {
        var blankAbove = SpareAbove(cell, rowHeight - lines.Length);
        return lines.ElementAtOrDefault(line - blankAbove) ?? "";
    }

    private void AddLine(List<LayoutCell> cells, Func<LayoutCell, int, string> fill)
    {
        string WithGap(LayoutCell cell) =>
            fill(cell, Width(cell.Column, cell.ColumnSpan)) + new string(' ', Gap(cell.ColumnEnd));
        AddLine(string.Concat(cells.Select(WithGap)));
    }

    private void AddLine(string line) => _output.Append(line.AsSpan().TrimEnd(' ')).Append('\n');

    private int Gap(int columnsBefore) => SpacesBetweenColumns + Spaces(_layout.ColumnGap(columnsBefore));

    private int Width(int column, int span)
    {
        var width = _widths[column];
        for (var i = column + 1; i < column + span; i++)
            width += Gap(i) + _widths[i];
        return width;
    }
}
