namespace SimRecorder;

/// <summary>Where a <see cref="Recording"/> gets its rows. Derive from it to read another format lazily.</summary>
/// <param name="schema">The columns that the source has.</param>
public abstract class RecordingSource(Schema schema)
{
    /// <summary>The columns that the source has.</summary>
    public Schema Schema { get; } = schema ?? throw new ArgumentNullException(nameof(schema));

    /// <inheritdoc cref="Recording.IsComplete"/>
    public virtual bool IsComplete => true;

    /// <summary>The full paths of the files and folders that it reads.</summary>
    public virtual IEnumerable<string> Paths => [];

    /// <summary>Counts the rows. By default it reads the first column.</summary>
    public virtual long CountRows() => ReadBatches(new Schema(Schema.Columns[0])).Sum(batch => (long)batch.RowCount);

    /// <summary>Reads the same rows, from the first, each time. Several threads may call it at once.</summary>
    /// <param name="columns">
    /// The columns wanted, found by name in <see cref="Schema"/>. It is the schema of the batches.
    /// </param>
    public abstract IEnumerable<RowBatch> ReadBatches(Schema columns);

    /// <summary>
    /// Reads to the end from any row that leaves at least so many, or all there are. By default it starts at the first.
    /// </summary>
    public virtual IEnumerable<RowBatch> ReadEnd(Schema columns, int rows) => ReadBatches(columns);

    /// <summary>For a source that has <see cref="Marks"/>, counts the rows together with those.</summary>
    internal virtual long CountWithMarks() => ReadBatches(new Schema(Marks.Column)).Sum(batch => (long)batch.RowCount);

    /// <summary>Reads at least the rows with a value in a range, and skips what it can of the others.</summary>
    internal virtual IEnumerable<RowBatch> ReadNear(Schema columns, ValueRange range) => ReadBatches(columns);

    /// <summary>Reads the rows from one on, counted from 0, and skips what it can of the work for the others.</summary>
    internal virtual IEnumerable<RowBatch> ReadFrom(Schema columns, long first) =>
        LaterRows.Skip(ReadBatches(columns), first);

    /// <summary>The position in <see cref="Schema"/> of each of these columns.</summary>
    protected int[] IndexesOf(Schema columns)
    {
        ArgumentNullException.ThrowIfNull(columns);
        return [.. columns.Columns.Select(column => Schema.IndexOf(column.Name))];
    }
}
