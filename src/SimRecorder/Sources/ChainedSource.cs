namespace SimRecorder;

/// <summary>
/// The rows of some tables with the same columns, one table after another. Any of them may have marks.
/// </summary>
internal sealed class ChainedSource(TableView[] parts, bool keepsMarks = true)
    : RecordingSource(
        keepsMarks && Array.Exists(parts, part => part.HasMarks) ? parts[0].Schema.WithMarks() : parts[0].Schema
    )
{
    public override bool IsComplete => Array.TrueForAll(parts, part => part.IsComplete);

    public override IEnumerable<string> Paths => parts.SelectMany(part => part.Paths).Distinct();

    public override long CountRows() => parts.Sum(part => part.RowCount);

    public override IEnumerable<RowBatch> ReadBatches(Schema columns) =>
        parts.SelectMany(part =>
            part.HasMarks || !columns.HasMarks()
                ? part.With(columns).ReadBatches()
                : StoredMarks.Read(part.Schema, columns, own => part.With(own).ReadBatches())
        );

    internal override long CountWithMarks() => parts.Sum(part => part.WithMarks().RowCount);
}
