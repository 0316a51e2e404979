namespace SimRecorder.Tables;

/// <summary>Lays out an overview, which has a row about each column of the data.</summary>
internal static class OverviewGrid
{
    private const double RowGap = 6;
    private const int NameColumn = 1;

    private static readonly CellStyle Body = new()
    {
        Alignment = TextAlignment.Left,
        VerticalAlignment = VerticalPlacement.Center,
    };

    public static TableParts Build(SummarySource source, int maxLevels) => Guarded(source, maxLevels, numbers: null);

    /// <summary>The unrounded numbers, which are noted as the table is laid out.</summary>
    public static Recording Numbers(SummarySource source, int maxLevels)
    {
        var numbers = NumberRecords.WithTextKeys("Variable", "Level");
        Guarded(source, maxLevels, numbers);
        return numbers.ToRecording();
    }

    private static TableParts Guarded(SummarySource source, int maxLevels, NumberRecords? numbers) =>
        TooLarge.Guard("an overview, which keeps every number and every distinct text", "Select fewer columns", () =>
            LayOut(source, maxLevels, numbers)
        );

    private static TableParts LayOut(SummarySource source, int maxLevels, NumberRecords? numbers)
    {
        var columns = source.Data.Schema.Columns;
        Variable[] variables = [.. columns.Select(VariableFor)];
        string[] names = [.. columns.Select(column => column.Name)];
        var data = new GroupedData(source, groupBy: [], variables, maxGroups: 1);
        var distinct = Array.ConvertAll(variables, variable => Repeats.DistinctValues(source.Data.View, variable));
        var duplicates = distinct.Any(count => count == data.RowCount) ? 0 : Repeats.DuplicateRows(source.Data.View);
        var hasLabels = names.Any(name => source.Label(name) is not null);

        IEnumerable<Cell> Row(Variable variable, int index)
        {
            var column = variable.Column;
            var name = Content.Lines(column.Name, $"[{column.TypeName}]");
            Content[] label = hasLabels ? [source.Label(column.Name) ?? Content.Empty] : [];
            var description = new ColumnOverview(variable, distinct[index], maxLevels, source.Options, numbers).Cells();
            Content[] cells = [index + 1, name, .. label, .. description];
            return cells.Select((content, i) => new Cell(content, Body with { IsRowHeader = i == NameColumn }));
        }

        return new TableParts(variables.Select(Row).Prepend(Header(hasLabels)))
        {
            HeaderRows = 1,
            RowGaps = GapsBetweenBodyRows(columns.Count),
            Footnotes =
            [
                Content.Concat("Dimensions: ", data.RowCount, " x ", columns.Count),
                Content.Concat("Duplicate rows: ", duplicates),
                .. source.ChangesNote(names),
            ],
            Options = source.Options,
        };
    }

    private static Variable VariableFor(SchemaColumn column) =>
        new(column, isCategorical: !column.IsNumeric) { KeepsValues = column.IsNumeric };

    private static IEnumerable<Cell> Header(bool hasLabels)
    {
        string[] label = hasLabels ? ["Label"] : [];
        string[] headings = ["No", "Variable", .. label, .. ColumnOverview.Headings];
        return headings.Select(heading => new Cell(heading, Body with { Bold = true }));
    }

    // The first gap has the header and one row above it.
    private static Dictionary<int, double> GapsBetweenBodyRows(int rows) =>
        Enumerable.Range(2, rows - 1).ToDictionary(rowsAbove => rowsAbove, _ => RowGap);
}
