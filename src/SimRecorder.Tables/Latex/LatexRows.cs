using System.Text;
using static System.FormattableString;

namespace SimRecorder.Tables;

/// <summary>The columns and rows of a LaTeX table.</summary>
/// <param name="layout">The table.</param>
/// <param name="isFitted">Whether each column has a <see cref="Width"/>, within which its text wraps.</param>
/// <param name="tallRows">Cuts a row that no page could hold.</param>
internal sealed class LatexRows(TableLayout layout, bool isFitted, TallRows tallRows)
{
    /// <summary>The command that gives a column's width, by its position.</summary>
    public const string Width = @"\SimRecorderWidth";

    private readonly TextAlignment[] _columnAlignments =
    [
        .. Enumerable.Range(0, layout.ColumnCount).Select(layout.UsualAlignment),
    ];

    /// <summary>In points, on either side of a column that is not fitted.</summary>
    public double ExtraMargin { get; init; }

    public string Columns =>
        string.Concat(
            _columnAlignments.Select((alignment, column) => Spec(alignment, VerticalPlacement.Top, column, column + 1))
        );

    public string Header => field ??= "\\toprule\n" + Rows(0, layout.HeaderRows, isLong: false);

    public bool HasContinuedRows =>
        Enumerable.Range(layout.HeaderRows, layout.RowCount - layout.HeaderRows).Any(row => Keys.Above(row).Count > 0);

    private RowKeys Keys => field ??= new RowKeys(layout);

    public string Body(bool isLong) => Rows(layout.HeaderRows, layout.RowCount, isLong);

    private static char Letter(TextAlignment alignment) => "lcr"[(int)alignment];

    private static string Justification(TextAlignment alignment) =>
        alignment switch
        {
            TextAlignment.Left => @"\raggedright",
            TextAlignment.Right => @"\raggedleft",
            _ => @"\centering",
        };

    private static string Stacked(IEnumerable<string> lines, CellStyle style)
    {
        var position = "tcb"[(int)style.VerticalAlignment];
        var rows = string.Join(@"\\", lines);
        return $@"\begin{{tabular}}[{position}]{{@{{}}{Letter(style.Alignment)}@{{}}}}{rows}\end{{tabular}}";
    }

    private static string Unseen(IReadOnlyList<TextRun> runs) =>
        runs.Count == 0 ? "" : $@"\hphantom{{{LatexText.Line(runs)}}}";

    // In a table that is fitted, it shrinks with the font.
    private string Length(double points) =>
        isFitted ? Invariant($"{points / ColumnNeeds.PointsPerEm:0.##}em") : Invariant($"{points:0.##}pt");

    // How a column, or a cell across several, is set, and the gap that follows it.
    private string Spec(TextAlignment alignment, VerticalPlacement placement, int start, int end)
    {
        var gap = layout.ColumnGap(end);
        var space = gap > 0 ? $@"@{{\hspace{{\dimexpr2\tabcolsep+{Length(gap)}\relax}}}}" : "";
        var margin = $@"{{\hspace{{{Length(ExtraMargin)}}}}}";
        if (!isFitted)
            return (ExtraMargin > 0 ? $">{margin}{Letter(alignment)}<{margin}" : $"{Letter(alignment)}") + space;

        var widths = Enumerable.Range(start, end - start).Select(column => Invariant($"{Width}{{{column}}}"));
        var width = $@"\dimexpr{string.Join(@"+2\tabcolsep+", widths)}\relax";
        return $@">{{{Justification(alignment)}\arraybackslash}}{"pmb"[(int)placement]}{{{width}}}{space}";
    }

    private string Rows(int start, int end, bool isLong)
    {
        var rows = new StringBuilder();
        var continued = "";
        for (var row = start; row < end; row++)
        {
            var cells = layout.CellsAcross(row).ToList();
            foreach (var part in isLong && isFitted ? tallRows.Parts(row) : [cells.ConvertAll(cell => cell.Lines)])
                rows.AppendJoin(" & ", cells.Zip(part, (cell, lines) => Cell(cell, row, lines))).Append(" \\\\\n");
            if (isLong)
                continued = AddPageHints(rows, row, continued);
            AddRulesBelow(rows, row);
        }

        return rows.ToString();
    }

    /// <returns>What a page that starts after this row would be topped with.</returns>
    private string AddPageHints(StringBuilder rows, int row, string before)
    {
        var continued = LatexText.Line(RowKeys.Continued(Keys.Above(row + 1)));
        var mark = continued == before ? "" : $@"{LatexPages.KeysMark}{{\unexpanded{{{continued}}}}}";
        var hints = mark + (Keys.StaysWithNext(row) ? @"\nobreak" : "");
        if (hints.Length > 0)
            rows.Append(@"\noalign{").Append(hints).Append("}\n");
        return continued;
    }

    private void AddRulesBelow(StringBuilder rows, int row)
    {
        foreach (var cell in layout.CellsAcross(row))
        {
            if (layout.HasBorderBelow(cell, row))
                rows.Append(Invariant($@"\cmidrule(lr){{{cell.Column + 1}-{cell.ColumnEnd}}}")).Append('\n');
        }

        if (layout.HasRule(row + 1))
            rows.Append("\\midrule\n");
        var gap = layout.RowGap(row + 1);
        if (gap > 0)
            rows.Append(Invariant($@"\addlinespace[{gap:0.##}pt]")).Append('\n');
    }

    private string Cell(LayoutCell cell, int row, IReadOnlyList<IReadOnlyList<TextRun>> lines)
    {
        var style = cell.Style;

        // Centred text hangs from the last row, or the fill of the rows below would paint over it.
        var rowOfText = style.VerticalAlignment == VerticalPlacement.Top ? cell.Row : cell.RowEnd - 1;
        var text = row == rowOfText && !cell.IsBlank && lines.Count > 0 ? Indent(style) + Body(cell, lines) : "";
        if (row == rowOfText && cell.RowSpan > 1 && style.VerticalAlignment == VerticalPlacement.Center)
            text = Centered(cell, text);
        if (style.Fill.Hex is { } fill)
            text = $@"\cellcolor[HTML]{{{fill}}}{{{text}}}";

        var placement = isFitted && cell.RowSpan == 1 ? style.VerticalAlignment : VerticalPlacement.Top;
        var suitsColumn = style.Alignment == _columnAlignments[cell.Column] && placement == VerticalPlacement.Top;
        if (cell.ColumnSpan == 1 && (suitsColumn || text.Length == 0))
            return text;
        var spec = Spec(style.Alignment, placement, cell.Column, cell.ColumnEnd);
        return Invariant($@"\multicolumn{{{cell.ColumnSpan}}}{{{spec}}}{{{text}}}");
    }

    private string Centered(LayoutCell cell, string text)
    {
        var (width, justification) = isFitted ? ("=", Justification(cell.Style.Alignment) + " ") : ("*", "");
        return Invariant($@"\multirow{{-{cell.RowSpan}}}{{{width}}}{{{justification}{text}}}");
    }

    private string Indent(CellStyle style)
    {
        if (style.Indent == 0)
            return "";
        return isFitted
            ? $@"\hangindent{Length(style.Indent)}\hangafter0\relax "
            : $@"\hspace{{{Length(style.Indent)}}}";
    }

    private string Paragraphs(IEnumerable<string> lines, CellStyle style) =>
        string.Join($@"\strut\par{Indent(style)}\strut ", lines);

    private string Body(LayoutCell cell, IReadOnlyList<IReadOnlyList<TextRun>> lines)
    {
        if (cell.Chart is { } chart)
        {
            var drawn = LatexChart.Lines(chart, layout.LinesBeside(cell));
            return isFitted && chart.Kind == ChartKind.Bars
                ? Paragraphs(drawn, cell.Style)
                : Stacked(drawn, cell.Style);
        }

        if (layout.PaddingOf(cell) is { } padding)
        {
            var padded = Unseen(padding.Before) + LatexText.Line(lines[0]) + Unseen(padding.After);
            return isFitted ? $@"\mbox{{{padded}}}" : padded;
        }

        if (isFitted)
            return Paragraphs(lines.Select(LatexText.Wrapping), cell.Style);
        return lines is [var only] ? LatexText.Line(only) : Stacked(lines.Select(LatexText.Line), cell.Style);
    }
}
