namespace SimRecorder;

/// <summary>Some columns of a source, with their roles. It is what a <see cref="Recording"/> is made of.</summary>
internal sealed class TableView
{
    private readonly RecordingSource _source;

    // Shared by every view of the source.
    private readonly RowCounts _counts;

    public TableView(RecordingSource source)
        : this(source, new RowCounts(source), source.Schema.WithoutMarks()) { }

    private TableView(RecordingSource source, RowCounts counts, Schema schema)
    {
        _source = source;
        _counts = counts;
        Schema = schema;
    }

    public Schema Schema { get; }

    public Timeline Timeline { get; private init; } = Timeline.Unsaid;

    /// <summary>The table before its first filter, whose rows show the times that the timeline may lack.</summary>
    public TableView? Unfiltered { get; private init; }

    /// <summary>The table before a user left out columns, which may show that rows belong together.</summary>
    public TableView? Unselected { get; private set; }

    /// <summary>The filters since then, each with the columns that it is given.</summary>
    public IReadOnlyList<(RowFilter Filter, Schema Inputs)> Filters { get; private init; } = [];

    /// <summary>That of the timeline, unless it has been left out. Null for a table of one run.</summary>
    public string? RunColumn => Timeline.RunColumn is { } name && Schema.Has(name) ? name : null;

    /// <summary>
    /// What tells apart the runs that are independent: their seed, or without that their id. Null for one run.
    /// </summary>
    public string? SeedColumn =>
        RunColumn is not null && Timeline.IsOfRun("Seed") && Schema.Has("Seed") ? "Seed" : RunColumn;

    /// <summary>The columns that tell the series of a run apart.</summary>
    public string[] Keys => Array.FindAll(Schema.KeyNames, key => key != Timeline.RunColumn);

    /// <summary>Whether there may be <see cref="Marks"/> among its rows, for whoever asks for their column.</summary>
    public bool HasMarks => _source.Schema.HasMarks();

    public long RowCount => Counted.Value;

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

    private Lazy<long> Counted => Schema.HasMarks() ? _counts.WithMarks : _counts.Recorded;

    public TableView Select(IEnumerable<string> columns) =>
        With(new Schema(columns.Select(name => name == Marks.Name ? Marks.Column : Schema[name])));

    /// <param name="schema">Columns of the source, perhaps in other roles.</param>
    public TableView With(Schema schema) =>
        new(_source, _counts, schema)
        {
            Timeline = Timeline.For(schema),
            Unfiltered = Unfiltered,
            Unselected = Unselected,
            Filters = Filters,
        };

    public TableView With(Timeline timeline) =>
        new(_source, _counts, Schema)
        {
            Timeline = timeline,
            Unfiltered = Unfiltered,
            Unselected = Unselected,
            Filters = Filters,
        };

    public TableView SelectedFrom(TableView? wider)
    {
        var view = With(Timeline);
        view.Unselected = wider;
        return view;
    }

    /// <summary>The same with its marks as rows, if it has any.</summary>
    public TableView WithMarks() => HasMarks ? With(Schema.WithMarks()) : this;

    /// <summary>The same rows, of which nobody can ask for the marks.</summary>
    public TableView WithoutMarks() => WidenedTo(new ChainedSource([this], keepsMarks: false));

    /// <summary>Whether a column may change within a series, and is not the time.</summary>
    public bool IsState(string column)
    {
        var role = Schema.Has(column) ? Schema[column].Role : ColumnRole.Value;
        return role == ColumnRole.Value && column != Timeline.RunColumn && !Timeline.Fixed.Contains(column);
    }

    /// <summary>A table of the same rows with more columns.</summary>
    public TableView WidenedTo(RecordingSource source) =>
        new(source)
        {
            Timeline = Timeline,
            Unfiltered = Unfiltered,
            Unselected = Unselected,
            Filters = Filters,
        };

    public TableView Where(RowFilter filter) =>
        new(new FilteredSource(this, filter))
        {
            Timeline = Timeline with { FilteredBy = Timeline.FilteredBy.Concat(filter.Tested) },
            Unfiltered = Unfiltered ?? this,
            Unselected = Unselected,
            Filters = [.. Filters, (filter, Select(filter.Inputs).Schema)],
        };

    /// <inheritdoc cref="RecordingSource.ReadNear"/>
    public IEnumerable<RowBatch> ReadNear(ValueRange range) => _source.ReadNear(Schema, range);

    public IEnumerable<RowBatch> ReadBatches()
    {
        long? counted = Counted.IsValueCreated ? Counted.Value : null;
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

    private sealed class RowCounts(RecordingSource source)
    {
        public Lazy<long> Recorded { get; } = new(source.CountRows, LazyThreadSafetyMode.PublicationOnly);

        public Lazy<long> WithMarks { get; } = new(source.CountWithMarks, LazyThreadSafetyMode.PublicationOnly);
    }
}
