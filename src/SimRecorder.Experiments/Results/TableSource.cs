namespace SimRecorder;

/// <summary>One table of an experiment. It opens each run's file only when it reaches it.</summary>
internal sealed class TableSource(Schema schema, RunFiles table, bool isComplete) : RecordingSource(schema)
{
    public override bool IsComplete => isComplete;

    public override IEnumerable<string> Paths => table.Paths.Prepend(table.Store.Folder.TableFolder(table.Name));

    public static TableView Of(RunFiles table, bool isComplete)
    {
        // Every file now, as the count of rows comes from the manifest.
        table.CheckAll();
        var first = table.Describe(table.Files[0]);
        var schema = new Schema(first.Schema.Columns.Select(WithPlannedLevels));
        var marks = table.Files.Sum(file => file.Marks);
        RecordingSource source = new TableSource(marks > 0 ? schema.WithMarks() : schema, table, isComplete);
        return new TableView(marks > 0 ? new MarkedSource(source, () => marks) : source).With(
            table.TimelineOfAll(first.Timeline, schema)
        );

        // An enum among the parameters may have more levels than the first file knew of.
        SchemaColumn WithPlannedLevels(SchemaColumn column, int index)
        {
            var planned = table.Plan.Schema.Columns;
            return index < planned.Count && column.Type == typeof(string) ? planned[index] : column;
        }
    }

    public override long CountRows() => table.Files.Sum(file => file.Rows);

    public override IEnumerable<RowBatch> ReadBatches(Schema columns) => Read(0, columns, file => file.ReadBatches());

    public override IEnumerable<RowBatch> ReadEnd(Schema columns, int rows)
    {
        var firstFile = TableEnd.FirstPart(table.Files, file => file.Rows, rows);
        return Read(firstFile, columns, file => file.ReadEnd(rows));
    }

    internal override IEnumerable<RowBatch> ReadNear(Schema columns, ValueRange range) =>
        Read(0, columns, file => file.ReadNear(range));

    internal override IEnumerable<RowBatch> ReadFrom(Schema columns, long first)
    {
        var (firstFile, skipped) = LaterRows.Find(table.Files, file => file.Rows, first);
        return LaterRows.Skip(Read(firstFile, columns, file => file.ReadBatches()), skipped);
    }

    private IEnumerable<RowBatch> Read(int firstFile, Schema columns, Func<TableView, IEnumerable<RowBatch>> read) =>
        RunWindow.Over(table, table.Files.Skip(firstFile)).SelectMany(window => window.Read(columns, read));
}
