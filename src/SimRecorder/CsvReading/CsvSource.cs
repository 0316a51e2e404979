namespace SimRecorder;

/// <summary>Streams the rows of a CSV file whose types are known, parsing only the columns asked for.</summary>
internal sealed class CsvSource(Schema schema, CsvLayout layout, (int Field, FieldParser Parser)[] parsers, long rowCount, bool isComplete) : RecordingSource(schema)
{
    // Long text must not make a batch large.
    private const int MostBytesPerBatch = 8 << 20;

    public override bool IsComplete => isComplete;

    public override IEnumerable<string> Paths => [layout.Content.Path];

    public override long CountRows() => rowCount;

    public override IEnumerable<RowBatch> ReadBatches(Schema columns)
    {
        var wanted = Array.ConvertAll(IndexesOf(columns), index => parsers[index]);
        var buffer = new RowBuffer(columns, (int)Math.Clamp(rowCount, 1, RowBuffer.BatchCapacity(columns)));
        using var records = new CsvRecords(layout);
        var total = 0L;
        for (int count; (count = Fill(buffer, records, wanted)) > 0 && (total += count) <= rowCount;) yield return buffer.Slice(0, count);
        if (total != rowCount) throw layout.Error($"it should have {rowCount} rows, and has {(total < rowCount ? total : "more")}. It has been damaged or edited; delete its sidecar to read it as it is.");
    }

    private int Fill(RowBuffer buffer, CsvRecords records, (int Field, FieldParser Parser)[] wanted)
    {
        var (row, bytes) = (0, 0L);
        for (; row < buffer.Capacity && bytes < MostBytesPerBatch && records.ReadRow(); row++, bytes += records.Bytes)
        {
            for (var i = 0; i < wanted.Length; i++)
            {
                var (field, parser) = wanted[i];
                if (parser.TryRead(records, field, buffer.Columns[i], row)) continue;
                var column = buffer.Columns[i].Column;
                throw layout.Error(
                    $"line {records.Line} has '{TerminalText.Truncate(TerminalText.Escape(records.Text(field)), 60)}' in column '{column.Name}', which holds {column.TypeName}. "
                    + "Mend that line, or delete the file's sidecar to have the types inferred.");
            }
        }

        return row;
    }
}
