namespace SimRecorder.Tables;

/// <summary>Puts a table on LaTeX's pages: as a float, or across them if it is long.</summary>
internal static class LatexRenderer
{
    public const string Preamble =
        "\\usepackage[T1]{fontenc}\n"
        + "\\usepackage{lmodern,booktabs,multirow,longtable,threeparttablex}\n"
        + "\\usepackage[table]{xcolor}\n";

    public static string Render(TableLayout layout)
    {
        var isTurned = layout.Options.Landscape;
        var panels = new PageFit(layout, Typeface.LatinModern).Panels(LatexTable.LeastPageWidth(layout));
        var tables = panels.ConvertAll(panel => new LatexTable(panel));

        // Panels must stay in their order, and a float could leave the pages that are turned.
        var isLong = layout.Options.LongTable || isTurned || tables.Count > 1 || tables[0].IsTooTall;
        var parts = isLong ? AcrossPages(tables, isTurned) : tables[0].AsFloat();
        var text = string.Join('\n', parts.Where(part => part.Length > 0));

        var packages = Preamble.Replace("\n", "", StringComparison.Ordinal);
        var hasOtherLetters = text.Contains(LatexSymbols.Command + "{", StringComparison.Ordinal);
        var definitions = hasOtherLetters ? LatexSymbols.Definition + "\n" : "";
        return $"% Needs {packages}\n{definitions}{text}\n";
    }

    private static string[] AcrossPages(List<LatexTable> tables, bool isTurned) =>
        [
            @"\par\begingroup\makeatletter",
            LatexPages.StartOneColumn,
            isTurned ? LatexPages.StartLandscape : "",
            tables[0].RepeatsKeys ? LatexPages.RepeatKeys : "",
            .. tables.SelectMany(table => table.AsLongTable()),
            isTurned ? LatexPages.EndLandscape : "",
            @"\expandafter\endgroup" + LatexPages.EndOneColumn,
        ];
}
