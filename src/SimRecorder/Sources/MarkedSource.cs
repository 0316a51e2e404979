namespace SimRecorder;

/// <summary>
/// Rows among which there are <see cref="Marks"/>. It leaves those out, unless their column is asked for.
/// </summary>
/// <param name="all">Gives the marks' rows too, whichever columns are asked for.</param>
/// <param name="countMarks">Gives their number, if that is known.</param>
internal sealed class MarkedSource(RecordingSource all, Func<long>? countMarks) : RecordingSource(all.Schema)
{
    private const int FirstMargin = 1024;

    private readonly Lazy<long> _marks = new(
        countMarks ?? (() => all.ReadBatches(new Schema(Marks.Column)).Sum(batch => (long)Marks.CountIn(batch))),
        LazyThreadSafetyMode.PublicationOnly
    );

    public override bool IsComplete => all.IsComplete;

    public override IEnumerable<string> Paths => all.Paths;

    /// <summary>The table that a file's rows stand for.</summary>
    /// <param name="stored">The file's rows, as they are.</param>
    /// <param name="marks">How many of them are marks, if that is known.</param>
    public static RecordingSource OfFile(RecordingSource stored, long? marks) => Of(stored, stored.Schema, marks);

    /// <summary>The same for a file that another program has written or saved.</summary>
    public static RecordingSource OfForeignFile(RecordingSource stored) =>
        Of(stored, StoredMarks.Whole(BareMarks.Described(stored)), marks: null);

    public override long CountRows() => all.CountRows() - _marks.Value;

    public override IEnumerable<RowBatch> ReadBatches(Schema columns) => Read(columns, all.ReadBatches);

    public override IEnumerable<RowBatch> ReadEnd(Schema columns, int rows) =>
        columns.HasMarks() ? all.ReadEnd(columns, rows) : ReadLast(columns, rows);

    internal override long CountWithMarks() => all.CountRows();

    internal override IEnumerable<RowBatch> ReadNear(Schema columns, ValueRange range) =>
        Read(columns, needed => all.ReadNear(needed, range));

    internal override IEnumerable<RowBatch> ReadFrom(Schema columns, long first) =>
        columns.HasMarks() || _marks.Value == 0 ? Read(columns, needed => all.ReadFrom(needed, first))
        : first < CountRows() / 2 ? base.ReadFrom(columns, first)
        : ReadLast(columns, Math.Max(0, CountRows() - first));

    private static RecordingSource Of(RecordingSource stored, Schema inFile, long? marks)
    {
        if (StoredMarks.ColumnIn(inFile) is null)
            return stored;

        // One that is still open may yet get some.
        var recorded = StoredMarks.Recorded(inFile);
        return marks == 0 && stored.IsComplete
            ? new FileRows(stored, inFile, recorded)
            : new MarkedSource(
                new FileRows(stored, inFile, recorded.WithMarks()),
                marks is { } known ? () => known : null
            );
    }

    private static IEnumerable<RowBatch> Read(Schema columns, Func<Schema, IEnumerable<RowBatch>> read)
    {
        if (columns.HasMarks())
            return read(columns);

        var picker = new RowPicker(columns);
        return read(columns.WithMarks()).Select(Recorded);

        RowBatch Recorded(RowBatch batch) =>
            Marks.In(batch) is { IsEmpty: false } marks ? picker.TakeRecorded(batch, marks) : batch.InColumns(columns);
    }

    // It is not known where the marks lie, so it looks ever further back from the end.
    private IEnumerable<RowBatch> ReadLast(Schema columns, long rows)
    {
        var (start, found) = (all.CountRows(), 0L);
        for (var length = rows + Math.Min(_marks.Value, FirstMargin); found < rows && start > 0; length *= 8)
        {
            start = Math.Max(0, all.CountRows() - length);
            found = all.ReadFrom(new Schema(Marks.Column), start)
                .Sum(batch => (long)batch.RowCount - Marks.CountIn(batch));
        }

        return LaterRows.Skip(Read(columns, needed => all.ReadFrom(needed, start)), Math.Max(0, found - rows));
    }

    private sealed class FileRows(RecordingSource stored, Schema inFile, Schema schema) : RecordingSource(schema)
    {
        public override bool IsComplete => stored.IsComplete;

        public override IEnumerable<string> Paths => stored.Paths;

        public override long CountRows() => stored.CountRows();

        public override IEnumerable<RowBatch> ReadBatches(Schema columns) =>
            StoredMarks.Read(inFile, columns, stored.ReadBatches);

        public override IEnumerable<RowBatch> ReadEnd(Schema columns, int rows) =>
            StoredMarks.Read(inFile, columns, needed => stored.ReadEnd(needed, rows));

        internal override IEnumerable<RowBatch> ReadNear(Schema columns, ValueRange range) =>
            StoredMarks.Read(inFile, columns, needed => stored.ReadNear(needed, range));

        internal override IEnumerable<RowBatch> ReadFrom(Schema columns, long first) =>
            StoredMarks.Read(inFile, columns, needed => stored.ReadFrom(needed, first));
    }
}
