namespace SimRecorder;

/// <summary>The rows of a table that have a value in a range, and any others that its source cannot skip.</summary>
internal sealed class NearSource(TableView table, ValueRange range) : RecordingSource(table.WithMarks().Schema)
{
    public override IEnumerable<RowBatch> ReadBatches(Schema columns) => table.With(columns).ReadNear(range);
}
