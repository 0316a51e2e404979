using System.Text;
using static System.FormattableString;

namespace SimRecorder.Tables;

/// <summary>Writes the variable <c>cells</c>, from <c>widths</c> and <c>side</c>. Lengths are in points.</summary>
/// <param name="fit">The table.</param>
/// <param name="plans">Those that it may be set by. None if its columns are as wide as their text.</param>
/// <param name="output">Where to write.</param>
internal sealed class TypstCells(PageFit fit, List<PagePlan> plans, StringBuilder output)
{
    /// <summary>Keeps the borders of two spanners apart.</summary>
    public const double Gutter = 3;

    private const double Inset = 4;
    private const int MostLinesKept = 12;

    private readonly TableLayout _layout = fit.Layout;

    public static string Name(TextAlignment alignment) => alignment.ToString().ToLowerInvariant();

    /// <param name="repeatsKeys">Whether a new page says what its first row continues.</param>
    public void Add(bool repeatsKeys)
    {
        var continued = repeatsKeys ? ChangesOfKeys() : [];
        var gutters = string.Concat(Enumerable.Range(1, Math.Max(1, _layout.ColumnCount - 1)).Select(GutterAfter));
        if (continued.Count > 0)
            AddLine("  let keys = state(\"simrecorder-keys\", none)");
        AddLine("  let cells = table(");
        AddLine(
            Invariant($"    columns: widths, stroke: none, inset: (x: side, y: {Inset}pt), column-gutter: ({gutters}),")
        );
        var hasHeader = _layout.HeaderRows > 0 || continued.Count > 0;
        if (hasHeader)
            AddLine("    table.header(");
        AddLine("    table.hline(stroke: 1pt),");
        AddRows(0, _layout.HeaderRows, continued);
        if (continued.Count > 0)
            AddContinuedRow();
        if (hasHeader)
            AddLine("    ),");
        AddRows(_layout.HeaderRows, _layout.RowCount, continued);
        AddLine("    table.hline(stroke: 1pt),");
        AddLine("  )");
    }

    private static string Name(VerticalPlacement placement) =>
        placement switch
        {
            VerticalPlacement.Top => "top",
            VerticalPlacement.Center => "horizon",
            _ => "bottom",
        };

    private static string Unseen(IReadOnlyList<TextRun> runs) =>
        runs.Count == 0 ? "" : $"#hide[{TypstText.Line(runs)}];";

    // By row: what the row after it continues, where that is not what the row itself does.
    private Dictionary<int, string> ChangesOfKeys()
    {
        var keys = new RowKeys(_layout);
        Dictionary<int, string> changes = [];
        var before = "none";
        for (var row = _layout.HeaderRows; row < _layout.RowCount; row++)
        {
            var line = RowKeys.Continued(keys.Above(row + 1));
            var after = line.Count == 0 ? "none" : TypstText.Lines([line]);
            if (after != before && _layout.CellsStartingIn(row).Any())
                before = changes[row] = after;
        }

        return changes;
    }

    // It is part of the header, so each page reads the state anew. Out of the flow, it widens no column.
    private void AddContinuedRow()
    {
        const string text = "place(left + horizon, dx: side, box(width: 40em, align(left, keys.get())))";
        const string line = $"context if keys.get() != none {{ block(width: 0pt, height: 1em + 6pt, {text}) }}";
        AddLine(Invariant($"    table.cell(colspan: {_layout.ColumnCount}, inset: 0pt, align: left, {line}),"));
    }

    private void AddRows(int start, int end, Dictionary<int, string> continued)
    {
        for (var row = start; row < end; row++)
        {
            var cells = _layout.CellsStartingIn(row).ToList();
            foreach (var cell in cells)
            {
                var update =
                    cell == cells[^1] && continued.TryGetValue(row, out var keys) ? $" + keys.update({keys})" : "";
                AddLine($"    table.cell({Settings(cell)}, {Body(cell)}{update}),");
            }

            if (_layout.HasRule(row + 1))
                AddLine("    table.hline(stroke: 0.5pt),");
        }
    }

    private void AddLine(string line) => output.Append(line).Append('\n');

    // In a table that is fitted, it shrinks with the font.
    private string Length(double points) =>
        plans.Count > 0 ? Invariant($"{points / ColumnNeeds.PointsPerEm:0.##} * size") : Invariant($"{points:0.##}pt");

    private string GutterAfter(int columns) =>
        _layout.ColumnGap(columns) is > 0 and var gap
            ? Invariant($"{Gutter}pt + {Length(gap)}, ")
            : Invariant($"{Gutter}pt, ");

    private string Settings(LayoutCell cell)
    {
        var style = cell.Style;
        var settings = new List<string> { $"align: {Name(style.Alignment)} + {Name(style.VerticalAlignment)}" };
        if (cell.RowSpan > 1)
            settings.Add(Invariant($"rowspan: {cell.RowSpan}"));
        if (cell.ColumnSpan > 1)
            settings.Add(Invariant($"colspan: {cell.ColumnSpan}"));
        if (style.Fill.Hex is { } fill)
            settings.Add($"fill: rgb(\"#{fill}\")");
        if (_layout.HasBorder(cell))
            settings.Add("stroke: (bottom: 0.5pt)");

        // A page may end between rows, but not within one, unless that could be taller than a page.
        var endsRow = cell.RowSpan == 1 && cell.ColumnEnd == _layout.ColumnCount;
        if (endsRow && plans.Count > 0 && fit.LinesIn(cell.Row, plans[0]) <= MostLinesKept)
            settings.Add("breakable: false");

        var above = Inset + (_layout.RowGap(cell.Row) / 2);
        var below = Inset + (_layout.RowGap(cell.RowEnd) / 2);
        var vertical = Invariant($"top: {above:0.##}pt, bottom: {below:0.##}pt");
        if (style.Indent > 0 || above + below > 2 * Inset)
            settings.Add($"inset: (left: side + {Length(style.Indent)}, right: side, {vertical})");
        return string.Join(", ", settings);
    }

    private string Body(LayoutCell cell)
    {
        if (cell.Chart is { } chart)
            return TypstChart.Of(chart, _layout.LinesBeside(cell));
        if (_layout.PaddingOf(cell) is { } padding)
            return $"[{Unseen(padding.Before)}{TypstText.Line(cell.Lines[0])}{Unseen(padding.After)}]";
        if (plans.Count == 0)
            return TypstText.Lines(cell.Lines);
        return TypstText.Lines(
            fit.BoundLines(cell, plans).Select(line => LineBreaks.WithCuts(line, Typeface.LatinModern))
        );
    }
}
