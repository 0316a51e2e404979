using W = DocumentFormat.OpenXml.Wordprocessing;

namespace SimRecorder.Tables;

/// <summary>
/// Saves tables for Word and Excel. A file is written whole or not at all, and a missing folder is created.
/// </summary>
public static class OfficeExtensions
{
    /// <summary>Saves a table as a Word document.</summary>
    /// <exception cref="InvalidOperationException">It has more than the 63 columns that Word allows.</exception>
    public static void SaveDocx(this Table table, string path) => new[] { table }.SaveDocx(path);

    /// <summary>Saves several tables as one Word document, in which a wide table has pages that are turned.</summary>
    /// <exception cref="InvalidOperationException">One has more than the 63 columns that Word allows.</exception>
    public static void SaveDocx(this IEnumerable<Table> tables, string path)
    {
        var layouts = Resolve(tables, path, ".docx");
        WholeFile.Write(path, new WordDocument(layouts).Write);
    }

    /// <summary>
    /// The table, with its title and notes, as one element to put in a document of your own. It takes that document's
    /// font.
    /// </summary>
    /// <exception cref="InvalidOperationException">It has more than the 63 columns that Word allows.</exception>
    public static W.Table ToDocxElement(this Table table)
    {
        ArgumentNullException.ThrowIfNull(table);
        var layout = table.Resolve();
        var (width, height) = WordDocument.TextArea(layout.Options.Landscape);
        return new W.Table(new WordTable(WordTable.FitOf(layout), width, height, number: 1).Children());
    }

    /// <summary>
    /// Saves a table as an Excel workbook. Numbers stay numbers, with all their digits behind the rounding, and text is
    /// never a formula.
    /// </summary>
    /// <exception cref="InvalidOperationException">
    /// It has more columns, rows, styles or number formats, or a longer text, than Excel allows.
    /// </exception>
    public static void SaveXlsx(this Table table, string path) => new[] { table }.SaveXlsx(path);

    /// <summary>Saves several tables as the sheets of one Excel workbook.</summary>
    /// <exception cref="InvalidOperationException">
    /// They have more columns, rows, styles or number formats, or a longer text, than Excel allows.
    /// </exception>
    public static void SaveXlsx(this IEnumerable<Table> tables, string path)
    {
        var layouts = Resolve(tables, path, ".xlsx");
        WholeFile.Write(path, stream => ExcelWorkbook.Write(stream, layouts));
    }

    private static List<TableLayout> Resolve(IEnumerable<Table> tables, string path, string extension)
    {
        ArgumentNullException.ThrowIfNull(tables);
        ArgumentException.ThrowIfNullOrWhiteSpace(path);
        if (!path.EndsWith(extension, StringComparison.OrdinalIgnoreCase))
            throw new ArgumentException($"Office goes by the extension, so end the path in {extension}.", nameof(path));

        var layouts = new List<TableLayout>();
        foreach (var table in tables)
        {
            ArgumentNullException.ThrowIfNull(table, nameof(tables));
            layouts.Add(table.Resolve());
        }

        if (layouts.Count == 0)
            throw new ArgumentException("Pass at least one table.", nameof(tables));
        return layouts;
    }
}
