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
        return SourceOf(layout, rows, sidecar);
    }

    /// <summary>The same for a file that has been added to, of which only the new bytes are read.</summary>
    /// <returns>Null if it must be read from its start.</returns>
    public static CsvSource? TryGrow(CsvLayout before, long rowsBefore, CsvContent content, Sidecar sidecar)
    {
        if (content.IsCompressed || rowsBefore == 0)
            return null;

        // The first record is the empty line in the place of the header.
        var (added, records, _) = before.GrownTo(content, rowsBefore).Near(rowsBefore).Part.Content.WholeRecords();
        var rows = rowsBefore + records - 1;
        var layout = before.GrownTo(content with { TextLength = added.TextLength }, rowsBefore);
        return (sidecar.FinalRowCount ?? rows) == rows ? SourceOf(layout, rows, sidecar) : null;
    }

    private static CsvSource SourceOf(CsvLayout layout, long rows, Sidecar sidecar)
    {
        var parsers = sidecar.Schema.Columns.Select(
            (column, index) => (index, FieldParser.Exact(column, sidecar.GuardsFormulas))
        );
        return new CsvSource(sidecar.Schema, layout, [.. parsers], rows, isComplete: sidecar.FinalRowCount is not null);
    }
}
