namespace SimRecorder;

/// <summary>Takes the layout and the types of a file from the sidecar that fits it.</summary>
internal static class OwnCsv
{
    public static CsvSource Describe(CsvContent content, Sidecar sidecar)
    {
        if (sidecar.FinalRowCount is not { } rows)
        {
            var (whole, records, _) = content.WholeRecords();
            content = whole;
            rows = Math.Max(0, records - 1);
        }

        var layout = new CsvLayout(content, sidecar.Separator)
        {
            NameLines = [1],
            HeaderLine = 1,
            Names = [.. sidecar.Schema.Columns.Select(column => column.Name)],
            IsOurs = true,
        };
        var parsers = sidecar.Schema.Columns.Select(
            (column, index) => (index, FieldParser.Exact(column, sidecar.GuardsFormulas))
        );
        return new CsvSource(sidecar.Schema, layout, [.. parsers], rows, isComplete: sidecar.FinalRowCount is not null);
    }
}
