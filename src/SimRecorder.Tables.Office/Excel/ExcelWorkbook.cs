using DocumentFormat.OpenXml.Spreadsheet;
using static System.FormattableString;

namespace SimRecorder.Tables;

/// <summary>Writes a workbook with a sheet for each table.</summary>
internal static class ExcelWorkbook
{
    public static void Write(Stream stream, List<TableLayout> layouts)
    {
        using var package = new OfficePackage(stream);
        var styles = new ExcelStyles();
        var sheets = new Sheets();
        var printTitles = new DefinedNames();
        foreach (var (index, layout) in layouts.Index())
        {
            var number = (uint)index + 1;
            var path = Invariant($"/xl/worksheets/sheet{number}.xml");
            var sheet = new Sheet
            {
                Id = package.WritePart(path, "spreadsheetml.worksheet", writer =>
                    new ExcelSheet(layout, styles, writer).Write()
                ),
                SheetId = number,
                Name = Invariant($"Table {number}"),
            };
            sheets.Append(sheet);
            if (layout.HeaderRows > 0)
                printTitles.Append(HeaderOnEachPage(layout, sheet.Name!, (uint)index));
        }

        package.WritePart("/xl/styles.xml", "spreadsheetml.styles", writer => writer.WriteElement(styles.Build()));
        var workbook = new Workbook(new BookViews(new WorkbookView()), sheets);
        if (printTitles.HasChildren)
            workbook.Append(printTitles);
        package.WriteMain("/xl/workbook.xml", "spreadsheetml.sheet.main", writer => writer.WriteElement(workbook));
    }

    private static DefinedName HeaderOnEachPage(TableLayout layout, string sheet, uint index)
    {
        var rows = Invariant($"'{sheet}'!${layout.Title.Count + 1}:${layout.Title.Count + layout.HeaderRows}");
        return new DefinedName(rows) { Name = "_xlnm.Print_Titles", LocalSheetId = index };
    }
}
