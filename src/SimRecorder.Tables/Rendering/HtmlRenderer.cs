using System.Globalization;
using System.Text;

namespace SimRecorder.Tables;

internal sealed class HtmlRenderer(TableLayout layout)
{
    // Every table has these same rules, and what differs is inline, so tables on one page cannot clash.
    // Colours are the page's own.
    private const string Styles =
        "<style>\n"
        + ".simrecorder-table{width:fit-content;max-width:100%;overflow-x:auto;margin:0 0 1em;line-height:1.4}\n"
        + ".simrecorder-table table{border-collapse:collapse;border:0;margin:0;color:inherit;font:inherit;"
        + "font-variant-numeric:tabular-nums}\n"
        + ".simrecorder-table caption{caption-side:top;padding:0 0 .5em;color:inherit;white-space:pre-wrap}\n"
        + ".simrecorder-table tr{background:none;border:0}\n"
        + ".simrecorder-table th,.simrecorder-table td{border:0;padding:.2em .6em;font:inherit;text-align:center;"
        + "vertical-align:top;white-space:pre-wrap}\n"
        + ".simrecorder-table sup,.simrecorder-table sub{line-height:0}\n"
        + ".simrecorder-table svg{display:inline-block;vertical-align:top;fill:currentColor;fill-opacity:.25;"
        + "stroke:currentColor;stroke-opacity:.6}\n"
        + ".simrecorder-table>p{width:0;min-width:100%;margin:.3em 0 0;font-size:.8em;text-align:left;"
        + "white-space:pre-wrap}\n"
        + ".simrecorder-table [data-before]{white-space:pre}\n"
        + ".simrecorder-table [data-before]::before{content:attr(data-before);visibility:hidden}\n"
        + ".simrecorder-table [data-after]::after{content:attr(data-after);visibility:hidden}\n"
        + "</style>\n";

    private readonly StringBuilder _html = new(Styles);

    public static string Fragment(TableLayout layout) => new HtmlRenderer(layout).Render();

    public static string Page(TableLayout layout)
    {
        var title = layout.Title is [{ Count: > 0 } firstLine, ..] ? TextRun.Plain(firstLine) : "Table";
        return "<!DOCTYPE html>\n"
            + "<html lang=\"en\">\n"
            + "<head>\n"
            + "<meta charset=\"utf-8\">\n"
            + "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
            + "<meta name=\"color-scheme\" content=\"light dark\">\n"
            + $"<title>{HtmlText.Escape(title)}</title>\n"
            + (layout.Options.Landscape ? "<style>@page{size:landscape}</style>\n" : "")
            + "</head>\n"
            + "<body style=\"margin:2em;font-family:system-ui,sans-serif\">\n"
            + Fragment(layout)
            + "</body>\n"
            + "</html>\n";
    }

    /// <summary>Raises or lowers some markup.</summary>
    public static string InScript(string markup, TextScript script) =>
        script switch
        {
            TextScript.Superscript => $"<sup>{markup}</sup>",
            TextScript.Subscript => $"<sub>{markup}</sub>",
            _ => markup,
        };

    private static string Name(TextAlignment alignment) => alignment.ToString().ToLowerInvariant();

    private static string Run(TextRun run)
    {
        var text = HtmlText.Escape(run.Text);
        if (run.Italic)
            text = $"<i>{text}</i>";
        if (run.Bold)
            text = $"<b>{text}</b>";
        if (run.Underline)
            text = $"<u>{text}</u>";
        if (run.Color.Hex is { } color)
            text = $"<span style=\"color:#{color}\">{text}</span>";
        return InScript(text, run.Script);
    }

    private string Render()
    {
        _html.Append($"<div class=\"simrecorder-table {HtmlText.NoMathClasses}\"");
        if (layout.Options.FontSize is { } size)
            _html.Append(CultureInfo.InvariantCulture, $" style=\"font-size:{size:0.##}pt\"");
        _html.Append(layout.Label is { } label ? $">\n<table id=\"{label}\">\n" : ">\n<table>\n");
        if (layout.Title.Count > 0)
        {
            _html.Append("<caption style=\"text-align:").Append(Name(layout.TitleAlignment)).Append("\">");
            AddLines(layout.Title);
            _html.Append("</caption>\n");
        }

        var footer = layout.RowCount - layout.FooterRows;
        AddSection("thead", 0, layout.HeaderRows);
        AddSection("tbody", layout.HeaderRows, footer);
        AddSection("tfoot", footer, layout.RowCount);
        _html.Append("</table>\n");
        foreach (var line in layout.Notes)
        {
            _html.Append("<p>");
            AddLines([line]);
            _html.Append("</p>\n");
        }

        return _html.Append("</div>\n").ToString();
    }

    private void AddSection(string tag, int start, int end)
    {
        if (start == end)
            return;
        var topRule = start == 0 ? "border-top:2px solid" : "border-top:1px solid";
        var bottomRule = end == layout.RowCount ? ";border-bottom:2px solid" : "";
        _html.Append(CultureInfo.InvariantCulture, $"<{tag} style=\"{topRule}{bottomRule}\">\n");
        for (var row = start; row < end; row++)
        {
            _html.Append("<tr>");
            foreach (var cell in layout.CellsAcross(row))
            {
                if (cell.Row == row)
                    AddCell(cell);
            }

            _html.Append("</tr>\n");
        }

        _html.Append("</").Append(tag).Append(">\n");
    }

    private void AddCell(LayoutCell cell)
    {
        var scope = HeaderScope(cell);
        _html.Append(scope is null ? "<td" : $"<th scope=\"{scope}\"");
        if (cell.RowSpan > 1)
            _html.Append(CultureInfo.InvariantCulture, $" rowspan=\"{cell.RowSpan}\"");
        if (cell.ColumnSpan > 1)
            _html.Append(CultureInfo.InvariantCulture, $" colspan=\"{cell.ColumnSpan}\"");
        AddStyle(cell);
        _html.Append('>');

        // Inside the padding, so that the borders of two spanners stay apart.
        var hasBorder = layout.HasBorder(cell);
        if (hasBorder)
            _html.Append("<div style=\"border-bottom:1px solid;padding-bottom:.2em\">");
        if (cell.Chart is { } chart)
            SvgChart.Append(_html, chart, layout.LinesBeside(cell));
        else if (layout.PaddingOf(cell) is { } padding && padding.Before.Count + padding.After.Count > 0)
            AddPadded(cell, padding);
        else
            AddLines(cell.Lines);
        if (hasBorder)
            _html.Append("</div>");
        _html.Append(scope is null ? "</td>" : "</th>");
    }

    // The padding is drawn by the styles, so it is neither copied nor read aloud.
    private void AddPadded(LayoutCell cell, DecimalPadding padding)
    {
        _html.Append("<span data-before=\"").Append(HtmlText.Escape(TextRun.Plain(padding.Before)));
        _html.Append("\" data-after=\"").Append(HtmlText.Escape(TextRun.Plain(padding.After))).Append("\">");
        AddLines(cell.Lines);
        _html.Append("</span>");
    }

    // What the cell is the heading of, if anything.
    private string? HeaderScope(LayoutCell cell)
    {
        if (cell.IsBlank)
            return null;
        if (cell.Row < layout.HeaderRows)
            return "col";
        return cell.Style.IsRowHeader ? "row" : null;
    }

    private void AddStyle(LayoutCell cell)
    {
        const string opening = " style=\"";
        var start = _html.Length;
        _html.Append(opening);
        var style = cell.Style;
        if (style.Alignment != TextAlignment.Center)
            _html.Append(style.Alignment == TextAlignment.Left ? "text-align:left;" : "text-align:right;");
        if (style.VerticalAlignment == VerticalPlacement.Center)
            _html.Append("vertical-align:middle;");
        if (style.VerticalAlignment == VerticalPlacement.Bottom)
            _html.Append("vertical-align:bottom;");
        if (style.Fill.Hex is { } fill)
            _html.Append("background:#").Append(fill).Append(';');
        if (cell.ColumnSpan == 1 && layout.ColumnWidth(cell.Column) is { } width)
        {
            _html.Append(
                CultureInfo.InvariantCulture,
                $"box-sizing:content-box;width:{Math.Max(0, width - style.Indent):0.##}pt;"
            );
        }

        AddPadding("left", ".6em", style.Indent + (layout.ColumnGap(cell.Column) / 2));
        AddPadding("right", ".6em", layout.ColumnGap(cell.ColumnEnd) / 2);
        AddPadding("top", ".2em", layout.RowGap(cell.Row) / 2);
        AddPadding("bottom", ".2em", layout.RowGap(cell.RowEnd) / 2);

        var isEmpty = _html.Length == start + opening.Length;
        if (isEmpty)
            _html.Length = start;
        else
            _html.Append('"');
    }

    private void AddPadding(string side, string usual, double points)
    {
        if (points > 0)
            _html.Append(CultureInfo.InvariantCulture, $"padding-{side}:calc({usual} + {points:0.##}pt);");
    }

    private void AddLines(IReadOnlyList<IReadOnlyList<TextRun>> lines)
    {
        for (var i = 0; i < lines.Count; i++)
        {
            if (i > 0)
                _html.Append("<br>");
            foreach (var run in lines[i])
                _html.Append(Run(run));
        }
    }
}
