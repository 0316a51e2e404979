namespace SimRecorder;

/// <summary>The rows of a table that pass a test, found anew at each reading, and the marks of their keys.</summary>
internal sealed class FilteredSource(TableView table, RowFilter filter) : RecordingSource(table.WithMarks().Schema)
{
    public override bool IsComplete => table.IsComplete;

    public override IEnumerable<string> Paths => table.Paths;

    public override long CountRows() =>
        ReadBatches(new Schema(Schema[filter.Inputs[0]])).Sum(batch => (long)batch.RowCount);

    public override IEnumerable<RowBatch> ReadBatches(Schema columns) => Read(columns, RangeFor(columns));

    internal override IEnumerable<RowBatch> ReadNear(Schema columns, ValueRange range) =>
        Read(columns, RangeFor(columns) ?? range);

    // A departure may lie outside it.
    private ValueRange? RangeFor(Schema columns) => columns.HasMarks() ? null : filter.Range;

    private IEnumerable<RowBatch> Read(Schema columns, ValueRange? range)
    {
        var names = columns.Columns.Select(column => column.Name);
        string[] keys = columns.HasMarks() ? table.Schema.KeyNames : [];
        var needed = table.Select(filter.Inputs.Union(names).Union(keys));
        var picker = new RowPicker(columns, [.. names.Select(needed.Schema.IndexOf)]);

        // A departure has no values to test, so it stays if a row of its key has.
        var kept = columns.HasMarks() ? new KeySet(needed.Schema, Array.ConvertAll(keys, needed.Schema.IndexOf)) : null;
        var testsMarks =
            kept is not null && filter.Inputs is [var only] && !table.IsState(only) && only != table.Schema.Time?.Name;
        foreach (var batch in range is null ? needed.ReadBatches() : needed.ReadNear(range))
        {
            if (kept is null || testsMarks)
                Pick(batch, picker.Rows);
            else
                Pick(batch, picker.Rows, kept);
            yield return picker.Take(batch.Buffer);
        }
    }

    private void Pick(RowBatch batch, List<int> rows)
    {
        var passes = filter.Passes;
        for (var row = batch.Start; row < batch.Start + batch.RowCount; row++)
        {
            if (passes(batch.Buffer, row))
                rows.Add(row);
        }
    }

    private void Pick(RowBatch batch, List<int> rows, KeySet kept)
    {
        var marks = Marks.Of(batch.Buffer);
        for (var row = batch.Start; row < batch.Start + batch.RowCount; row++)
        {
            var hasValues = marks[row].HasValues();
            if (!(hasValues ? filter.Passes(batch.Buffer, row) : kept.Contains(batch.Buffer, row)))
                continue;

            rows.Add(row);
            if (hasValues)
                kept.Add(batch.Buffer, row);
        }
    }
}
