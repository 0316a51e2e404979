namespace SimRecorder;

/// <summary>Some columns of a source, with their roles. It is what a <see cref="Recording"/> is made of.</summary>
internal sealed class TableView
{
    private readonly RecordingSource _source;

    // Shared by every view of the source.
    private readonly Lazy<long> _rowCount;

    public TableView(RecordingSource source)
        : this(source, new Lazy<long>(source.CountRows, LazyThreadSafetyMode.PublicationOnly), source.Schema) { }

    private TableView(RecordingSource source, Lazy<long> rowCount, Schema schema)
    {
        _source = source;
        _rowCount = rowCount;
        Schema = schema;
    }

    public Schema Schema { get; }

    public Timeline Timeline { get; private init; } = Timeline.Unsaid;

    /// <summary>The table before its first filter, whose rows show the times that the timeline may lack.</summary>
    public TableView? Unfiltered { get; private init; }

    /// <summary>That of the timeline, unless it has been left out. Null for a table of one run.</summary>
    public string? RunColumn => Timeline.RunColumn is { } name && Schema.Has(name) ? name : null;

    public long RowCount => _rowCount.Value;

    public bool IsComplete => _source.IsComplete;

    public IEnumerable<string> Paths => _source.Paths;

    /// <summary>The length of an array with an element per row.</summary>
    public int ArrayLength
    {
        get
        {
            if (RowCount <= Array.MaxLength)
                return (int)RowCount;
            throw new InvalidOperationException($"{RowCount} rows are more than an array can hold. Use ReadBatches().");
        }
    }

    public TableView Select(IEnumerable<string> columns) => With(new Schema(columns.Select(name => Schema[name])));

    /// <param name="schema">Columns of the source, perhaps in other roles.</param>
    public TableView With(Schema schema) =>
        new(_source, _rowCount, schema) { Timeline = Timeline.For(schema), Unfiltered = Unfiltered };

    public TableView With(Timeline timeline) =>
        new(_source, _rowCount, Schema) { Timeline = timeline, Unfiltered = Unfiltered };

    /// <summary>The same with a timeline that needs no other table.</summary>
    public TableView WithSettled(Timeline timeline) => new(_source, _rowCount, Schema) { Timeline = timeline };

    /// <summary>A table of the same rows with more columns.</summary>
    public TableView WidenedTo(RecordingSource source) => new(source) { Timeline = Timeline, Unfiltered = Unfiltered };

    /// <param name="source">Some of these rows.</param>
    /// <param name="tested">The columns that choose them.</param>
    public TableView FilteredTo(FilteredSource source, IEnumerable<string> tested) =>
        new(source)
        {
            Timeline = Timeline with { FilteredBy = Timeline.FilteredBy.Concat(tested) },
            Unfiltered = Unfiltered ?? this,
        };

    /// <inheritdoc cref="RecordingSource.ReadNear"/>
    public IEnumerable<RowBatch> ReadNear(ValueRange range) => _source.ReadNear(Schema, range);

    public IEnumerable<RowBatch> ReadBatches()
    {
        long? counted = _rowCount.IsValueCreated ? _rowCount.Value : null;
        var read = 0L;
        foreach (var batch in _source.ReadBatches(Schema))
        {
            read += batch.RowCount;
            if (read > counted)
                break;
            if (batch.RowCount > 0)
                yield return batch;
        }

        if (counted is not null && read != counted)
        {
            throw new InvalidOperationException(
                "This table's rows have changed since they were counted. "
                    + "A condition passed to Where must not read a variable that changes."
            );
        }
    }

    /// <inheritdoc cref="RecordingSource.ReadEnd"/>
    public IEnumerable<RowBatch> ReadEnd(int rows) => _source.ReadEnd(Schema, rows);

    /// <inheritdoc cref="RecordingSource.ReadFrom"/>
    public IEnumerable<RowBatch> ReadFrom(long first) => _source.ReadFrom(Schema, first);

    /// <summary>Copies every row into one full buffer.</summary>
    public RowBuffer Load()
    {
        var rows = new RowBuffer(Schema, ArrayLength);
        var filled = 0;
        foreach (var batch in ReadBatches())
        {
            batch.Buffer.CopyRange(batch.Start, rows, filled, batch.RowCount);
            filled += batch.RowCount;
        }

        return rows;
    }
}
