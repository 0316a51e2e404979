using System.Diagnostics.CodeAnalysis;

namespace SimRecorder;

/// <summary>An immutable table: a schema, and rows that can be read repeatedly and from any thread.</summary>
[TypeFormatterSource]
public sealed partial class Recording : IShownAsHtml
{
    /// <summary>A table that reads its rows from a source each time they are needed.</summary>
    public Recording(RecordingSource source)
    {
        ArgumentNullException.ThrowIfNull(source);
        View = new TableView(source);
    }

    internal Recording(TableView view) => View = view;

    /// <summary>The columns.</summary>
    public Schema Schema => View.Schema;

    /// <summary>The number of rows.</summary>
    public long RowCount => View.RowCount;

    /// <summary>
    /// False for rows read from a file that was not closed in order, and so may lack the last rows that were recorded.
    /// It does not say that the model succeeded.
    /// </summary>
    public bool IsComplete => View.IsComplete;

    internal TableView View { get; }

    /// <summary>
    /// A table with a row for each object, mapped as <see cref="Recorder.For{T}"/> would. Anonymous types work too.
    /// </summary>
    /// <exception cref="MappingException">
    /// A member cannot be a column. Select what you need into an anonymous type.
    /// </exception>
    public static Recording From<[DynamicallyAccessedMembers(TypeMembers.Kept)] T>(IEnumerable<T> items)
    {
        using var recorder = Recorder.For<T>().Build();
        recorder.RecordAll(items);
        return recorder.ToRecording();
    }

    /// <summary>A table in memory with a copy of these batches.</summary>
    /// <exception cref="ArgumentException">A batch has another schema.</exception>
    public static Recording FromBatches(Schema schema, IEnumerable<RowBatch> batches)
    {
        ArgumentNullException.ThrowIfNull(schema);
        ArgumentNullException.ThrowIfNull(batches);
        var store = new RowStore(schema);
        foreach (var batch in batches)
        {
            if (batch.Schema != schema)
                throw new ArgumentException("Create each batch with the schema that is passed here.", nameof(batches));
            store.Append(batch);
        }

        return new Recording(store.Snapshot());
    }

    /// <summary>A copy of one column.</summary>
    /// <typeparam name="T">
    /// Its declared type, such as <c>int</c>, <c>double?</c> or the enum. The nullable form always serves, the plain
    /// form when no cell is null, and <c>object</c> for any column. An enum can be read as text, and text as an enum.
    /// Numbers whose type was inferred from a file can be read as any numeric type that holds them.
    /// </typeparam>
    /// <exception cref="ArgumentException">No column has that name.</exception>
    /// <exception cref="InvalidCastException">The column cannot be read as that type.</exception>
    public T[] Column<T>(string name) => ColumnReader.Read<T>(View.Select([name]));

    /// <summary>
    /// Each row as a record, class or struct, made by a constructor and setters as the rows are read. Members take the
    /// columns that they would be recorded in; other columns are not read.
    /// </summary>
    /// <param name="mapping">The calls that the type was recorded with, and the inverse of each converter.</param>
    /// <exception cref="MappingException">
    /// A column is missing or of an unfit type, or a member cannot be set.
    /// </exception>
    /// <exception cref="InvalidCastException">While reading: a member cannot hold a cell, such as a null.</exception>
    public IEnumerable<T> Rows<
        [DynamicallyAccessedMembers(TypeMembers.Kept | DynamicallyAccessedMemberTypes.AllConstructors)] T
    >(Func<RecorderBuilder<T>, RecorderBuilder<T>>? mapping = null)
    {
        var reader = mapping is null ? ObjectReader<T>.Plain : new(mapping(Recorder.For<T>()).Setup.SettledMapping());
        return reader.Read(View);
    }

    /// <summary>Just these columns, in this order. No rows are read or copied.</summary>
    /// <exception cref="ArgumentException">A name is unknown or repeated, or none is given.</exception>
    public Recording Select(params IEnumerable<string> columns)
    {
        ArgumentNullException.ThrowIfNull(columns);
        var view = View.Select(columns);
        var lostKey = view.Timeline.LostKey ?? Array.Find(Schema.KeyNames, key => !view.Schema.Has(key));
        return new Recording(view.With(view.Timeline with { LostKey = lostKey }).SelectedFrom(View.Unselected ?? View));
    }

    /// <summary>
    /// The rows whose cell in one column passes a test. Lazy: only the columns that are needed are read, when they are
    /// needed.
    /// </summary>
    /// <typeparam name="T">
    /// A type that <see cref="Column{T}"/> takes. If it cannot be null, rows with a null are left out.
    /// </typeparam>
    /// <param name="column">The column to test.</param>
    /// <param name="condition">Runs at each reading, and must give the same answers each time.</param>
    public Recording Where<T>(string column, Func<T, bool> condition)
    {
        ArgumentNullException.ThrowIfNull(condition);
        CellReader<T>.CheckType(Schema[column]);
        return new Recording(View.Where(new RowFilter([Schema[column].Name], Passes)));

        bool Passes(RowBuffer rows, int row)
        {
            var cells = rows.Columns[0];
            if (!CellReader<T>.AllowsNull && cells.IsNull(row))
                return false;
            return condition(CellReader<T>.Read(cells, row));
        }
    }

    /// <summary>The rows that pass a test of any of their cells. Lazy, but it reads every column.</summary>
    /// <param name="condition">Runs at each reading, and must give the same answers each time.</param>
    public Recording Where(Func<RecordedRow, bool> condition)
    {
        ArgumentNullException.ThrowIfNull(condition);
        string[] all = [.. Schema.Columns.Select(column => column.Name)];
        var wasRead = new bool[all.Length];
        var filter = new RowFilter(all, (rows, row) => condition(new RecordedRow(rows, row, wasRead)));
        return new Recording(View.Where(filter with { Tested = all.Where((_, index) => wasRead[index]) }));
    }

    /// <summary>A copy of the first rows, in memory. The rest are not read.</summary>
    public Recording Head(int rows)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(rows);
        return new Recording(View.Head(rows));
    }

    /// <summary>A copy of the last rows, in memory. Where the source allows, the rest are not read.</summary>
    public Recording Tail(int rows)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(rows);
        return new Recording(View.Tail(rows));
    }

    /// <summary>
    /// A copy of so many rows from one on, counted from 0, in memory. Where the source allows, the rest are not read.
    /// </summary>
    public Recording Slice(long start, int rows)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(start);
        ArgumentOutOfRangeException.ThrowIfNegative(rows);
        return new Recording(View.Slice(start, rows));
    }

    /// <summary>The same rows with this time and these keys, for a table that came without them.</summary>
    /// <param name="time">The time column, or null for none.</param>
    /// <param name="keys">The key columns. They sort in the order of the schema.</param>
    public Recording WithRoles(string? time, params IEnumerable<string> keys)
    {
        ArgumentNullException.ThrowIfNull(keys);
        var roles = new ColumnRole[Schema.Columns.Count];
        foreach (var key in keys)
            roles[Schema.IndexOf(key)] = ColumnRole.Key;
        if (time is not null)
            roles[Schema.IndexOf(time)] = ColumnRole.Time;
        var columns = Schema.Columns.Select((column, index) => column.WithRole(roles[index]));
        var view = View.With(new Schema(columns)).SelectedFrom(null);
        var timeline = view.Timeline with { LostKey = null, Units = null };

        // A departure has no cells but its time and keys. A file without metadata does not say which those are.
        var hadNoRoles = timeline.Kind == RowKind.Unsaid && Schema.Time is null && View.Keys is [];
        var hasOwnRoles =
            view.Schema.Time?.Name == Schema.Time?.Name
            && view.Keys.Except(timeline.Fixed).ToHashSet().SetEquals(View.Keys.Except(timeline.Fixed));
        return new Recording(
            View.HasMarks && !hasOwnRoles && !hadNoRoles
                ? view.WithoutMarks().With(timeline.WithEachRun(run => run.With(Flaw.Lost)))
                : view.With(timeline)
        );
    }

    /// <summary>The same rows with one more text in the <see cref="SchemaColumn.Metadata"/> of some columns.</summary>
    /// <param name="key">What the texts are, such as <c>"de"</c> for German labels.</param>
    /// <param name="texts">Each by the name of its column.</param>
    /// <exception cref="ArgumentException">A name is unknown.</exception>
    public Recording WithMetadata(string key, IEnumerable<KeyValuePair<string, string>> texts)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(key);
        ArgumentNullException.ThrowIfNull(texts);
        SchemaColumn[] columns = [.. Schema.Columns];
        foreach (var (name, text) in texts)
        {
            ArgumentNullException.ThrowIfNull(text, nameof(texts));
            var index = Schema.IndexOf(name);
            columns[index] = columns[index].WithMetadata(key, text);
        }

        return new Recording(View.With(new Schema(columns)));
    }

    /// <summary>
    /// The rows sorted by their keys and then by time, in memory. Equal rows keep their order. Enums sort in declared
    /// order, text by its UTF-16 code units, and nulls last.
    /// </summary>
    /// <exception cref="InvalidOperationException">The table has neither keys nor a time.</exception>
    public Recording SortByKey()
    {
        var by = Schema.RowIdentity;
        if (by.Length == 0)
        {
            throw new InvalidOperationException(
                "This table has no keys and no time to sort by. "
                    + "Record it WithKey or WithTimestep, or name them with WithRoles."
            );
        }

        return new(
            TooLarge.Guard("sorting, which holds the whole table", "Select fewer columns", () => View.SortedBy(by))
        );
    }

    /// <summary>Reads the rows in order. Each batch is valid until the next is asked for.</summary>
    /// <exception cref="InvalidOperationException">
    /// The number of rows is not what it was, because a filter has changed its answers.
    /// </exception>
    public IEnumerable<RowBatch> ReadBatches() => View.ReadBatches();

    /// <summary>Replays the rows into a sink, on this thread, and disposes it.</summary>
    /// <exception cref="InvalidOperationException">The sink has been used already.</exception>
    /// <exception cref="IOException">The sink would replace the file that this table reads.</exception>
    public void WriteTo(ISink sink)
    {
        ArgumentNullException.ThrowIfNull(sink);
        if (sink.ReplacedPath is { } path && View.Paths.Any(source => RealPath.AreSame(source, path)))
        {
            var problem =
                $"This table reads its rows from '{path}', so it cannot be written there. Choose another path.";
            throw new IOException(TerminalText.Escape(problem));
        }

        // The tests of a filter are known only once the rows have been read.
        SinkSetup.Open(
            [sink],
            Schema,
            isFinal => isFinal ? View.TimelineOfCopy() : View.TimelineOfPart(),
            View.HasMarks
        );
        try
        {
            var delivery = new MarkDelivery(sink);
            foreach (var batch in View.WithMarks().ReadBatches())
                delivery.Write(View.HasMarks ? batch.InColumns(Schema) : batch, View.HasMarks ? batch : null);
            sink.Flush();
            sink.Complete();
        }
        catch
        {
            SinkSetup.DisposeAfterFailure(sink);
            throw;
        }

        sink.Dispose();
    }

    /// <summary>Writes the rows to a CSV file, compressed if the path ends in <c>.gz</c>.</summary>
    public void WriteToCsv(string path, CsvWriteOptions? options = null) => WriteTo(new CsvSink(path, options));

    /// <summary>The first and last rows as an aligned table, and the size.</summary>
    public override string ToString() => PreviewText.Format(View);

    /// <summary>The first and last rows as an HTML fragment, and the size. This is what a notebook shows.</summary>
    public string ToHtml() => PreviewHtml.Format(View);

    /// <summary>A table in memory with these rows of boxed cells.</summary>
    internal static Recording FromRows(Schema schema, IEnumerable<object?[]> rows) =>
        FromBatches(schema, BatchBuilder.FromRows(schema, rows));
}
