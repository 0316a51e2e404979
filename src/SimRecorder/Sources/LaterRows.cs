namespace SimRecorder;

/// <summary>
/// The rows of a table from one on, counted with its marks. Its source skips what it can of those before.
/// </summary>
internal sealed class LaterRows(TableView table, long first) : RecordingSource(table.Schema)
{
    public override bool IsComplete => table.IsComplete;

    public override IEnumerable<string> Paths => table.Paths;

    /// <summary>With the timeline of the whole table, for a reader that has had the earlier rows.</summary>
    public static TableView Of(TableView table, long first)
    {
        var later = new LaterRows(table.WithMarks(), first);
        return table.WidenedTo(table.HasMarks ? new MarkedSource(later, countMarks: null) : later);
    }

    /// <summary>The batches without so many of their first rows.</summary>
    public static IEnumerable<RowBatch> Skip(IEnumerable<RowBatch> batches, long rows)
    {
        foreach (var batch in batches)
        {
            var skipped = (int)Math.Min(rows, batch.RowCount);
            rows -= skipped;
            if (skipped < batch.RowCount)
                yield return batch.Buffer.Slice(batch.Start + skipped, batch.RowCount - skipped);
        }
    }

    /// <summary>The part that has a row, and how many of its own come before that.</summary>
    public static (int Part, long Rows) Find<T>(IReadOnlyList<T> parts, Func<T, long> rowsOf, long row)
    {
        var part = 0;
        for (; part < parts.Count && row >= rowsOf(parts[part]); part++)
            row -= rowsOf(parts[part]);
        return (part, row);
    }

    public override long CountRows() => Math.Max(0, table.RowCount - first);

    public override IEnumerable<RowBatch> ReadBatches(Schema columns) =>
        table.With(table.HasMarks ? columns.WithMarks() : columns).ReadFrom(first);
}
