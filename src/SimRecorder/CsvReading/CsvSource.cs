namespace SimRecorder;

/// <summary>Streams the rows of a CSV file that we wrote, parsing only the columns asked for.</summary>
internal sealed class CsvSource(
    Schema schema,
    CsvLayout layout,
    (int Field, FieldParser Parser)[] parsers,
    long rowCount,
    bool isComplete
) : RecordingSource(schema)
{
    // Long text must not make a batch large.
    private const int MostBytesPerBatch = 8 << 20;
    private const int WidestCellInMessage = 60;
    private const int MostRowsFromEnd = 100_000;

    public CsvLayout Layout => layout;

    public override bool IsComplete => isComplete;

    public override IEnumerable<string> Paths => [layout.Content.Path];

    public override long CountRows() => rowCount;

    public override IEnumerable<RowBatch> ReadBatches(Schema columns) =>
        ParallelCsvReader.Suits(layout, rowCount)
            ? ReadInParallel(columns)
            : Read(columns, layout, rowCount, skipped: 0);

    public override IEnumerable<RowBatch> ReadEnd(Schema columns, int rows)
    {
        if (!layout.Content.IsCompressed && layout.Content.LastRecords(rows) is { } end)
            return Read(columns, layout with { Content = end }, rows, skipped: 0);
        return Read(columns, layout, rowCount, skipped: Math.Max(0, rowCount - rows));
    }

    internal override IEnumerable<RowBatch> ReadFrom(Schema columns, long first)
    {
        if (first >= rowCount)
            return [];
        var (part, before) = layout.Near(first);
        var isNearEnd = rowCount - first < Math.Min(first - before, MostRowsFromEnd);
        return isNearEnd
            ? ReadEnd(columns, (int)(rowCount - first))
            : Read(columns, part, rowCount - before, first - before);
    }

    private (int Field, FieldParser Parser)[] ParsersOf(Schema columns) =>
        Array.ConvertAll(IndexesOf(columns), index => parsers[index]);

    private IEnumerable<RowBatch> ReadInParallel(Schema columns)
    {
        var capacity = RowBuffer.BatchCapacity(columns);
        var (total, isWhole) = (0L, true);
        foreach (var chunk in ParallelCsvReader.Read(layout, columns, ParsersOf(columns)))
        {
            if (chunk is not { } rows || total + rows.RowCount > rowCount)
            {
                isWhole = false;
                break;
            }

            total += rows.RowCount;
            for (var start = 0; start < rows.RowCount; start += capacity)
                yield return rows.Buffer.Slice(start, Math.Min(capacity, rows.RowCount - start));
        }

        if (isWhole && total == rowCount)
            yield break;

        // One pass from the start can take a record of any length, and name the line of a fault.
        foreach (var batch in Read(columns, layout, rowCount, skipped: total))
            yield return batch;
    }

    private IEnumerable<RowBatch> Read(Schema columns, CsvLayout part, long expected, long skipped)
    {
        var wanted = ParsersOf(columns);
        var capacity = (int)Math.Clamp(expected - skipped, 1, RowBuffer.BatchCapacity(columns));
        var buffer = new RowBuffer(columns, capacity);
        using var text = part.Content.Open();
        using var records = new CsvRecords(text, part, columns.TextColumnCount);
        var total = 0L;
        while (total < skipped && records.ReadRow())
            total++;
        while (true)
        {
            var count = Fill(buffer, records, wanted);
            total += count;
            if (count == 0 || total > expected)
                break;
            yield return buffer.Slice(0, count);
        }

        if (total != expected)
        {
            throw layout.Error(
                $"it should have {expected} rows, and has {(total < expected ? total : "more")}. "
                    + "It has been damaged or edited; delete its sidecar to read it as it is."
            );
        }
    }

    private int Fill(RowBuffer buffer, CsvRecords records, (int Field, FieldParser Parser)[] wanted)
    {
        var row = 0;
        var bytes = 0L;
        while (row < buffer.Capacity && bytes < MostBytesPerBatch && records.ReadRow())
        {
            if (FieldParser.ReadAll(wanted, records, buffer, row) is { } faulty)
                throw WrongType(records, wanted[faulty].Field, buffer.Columns[faulty].Column);
            row++;
            bytes += records.Bytes;
        }

        return row;
    }

    private InvalidDataException WrongType(CsvRecords records, int field, SchemaColumn column)
    {
        var cell = TerminalText.Truncate(TerminalText.Escape(records.Text(field)), WidestCellInMessage);
        return layout.Error(
            $"line {records.Line} has '{cell}' in column '{column.Name}', which holds {column.TypeName}. "
                + "Mend that line, or delete the file's sidecar to have the types inferred."
        );
    }
}
