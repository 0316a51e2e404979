namespace SimRecorder;

/// <summary>
/// Consecutive rows of a table, held as one typed array per column. A batch is valid only during the call or the
/// loop pass that provides it: copy what you keep. Several threads may read one batch at once.
/// </summary>
public sealed class RowBatch
{
    /// <summary>Presents arrays as a batch, without copying them.</summary>
    /// <param name="schema">The columns.</param>
    /// <param name="rowCount">How many leading elements of each array are rows.</param>
    /// <param name="values">
    /// For each column, an array of its <see cref="SchemaColumn.StorageType"/>, with the default value in null cells.
    /// </param>
    /// <param name="nulls">
    /// For each column, flags that mark its null cells, or null when it has none. Text needs no flags.
    /// </param>
    /// <exception cref="ArgumentException">An array is missing, too short or of the wrong type.</exception>
    public RowBatch(Schema schema, int rowCount, IReadOnlyList<Array> values, IReadOnlyList<bool[]?>? nulls = null)
    {
        ArgumentNullException.ThrowIfNull(schema);
        ArgumentNullException.ThrowIfNull(values);
        ArgumentOutOfRangeException.ThrowIfNegative(rowCount);
        var columns = new ColumnBuffer[schema.Columns.Count];
        if (values.Count != columns.Length || (nulls is not null && nulls.Count != columns.Length))
        {
            throw new ArgumentException(
                $"The schema has {columns.Length} columns. Pass one array for each.",
                nameof(values)
            );
        }

        for (var i = 0; i < columns.Length; i++)
            columns[i] = Wrap(schema.Columns[i], rowCount, values[i], nulls?[i]);
        Buffer = new RowBuffer(schema, columns, rowCount);
        RowCount = rowCount;
    }

    internal RowBatch(RowBuffer buffer, int start, int rowCount) =>
        (Buffer, Start, RowCount) = (buffer, start, rowCount);

    /// <summary>The columns.</summary>
    public Schema Schema => Buffer.Schema;

    /// <summary>The number of rows.</summary>
    public int RowCount { get; private set; }

    internal RowBuffer Buffer { get; private set; }

    internal int Start { get; private set; }

    /// <summary>A column's values, unboxed. A null cell holds the default value: see <see cref="Nulls"/>.</summary>
    /// <typeparam name="T">
    /// The column's <see cref="SchemaColumn.Type"/> or <see cref="SchemaColumn.StorageType"/>.
    /// </typeparam>
    /// <exception cref="InvalidCastException">The column has another type.</exception>
    public ReadOnlySpan<T> Values<T>(int column)
    {
        var buffer = ColumnAt(column);
        if (typeof(T) != buffer.Column.Type && typeof(T) != buffer.Column.StorageType)
            throw WrongType(buffer.Column, typeof(T));
        return buffer.As<T>().Slice(Start, RowCount);
    }

    /// <summary>
    /// A flag per row that is true for a null cell. Empty when no flags are kept: for text, and where no cell is null.
    /// </summary>
    public ReadOnlySpan<bool> Nulls(int column) =>
        ColumnAt(column).Nulls is { } flags ? flags.AsSpan(Start, RowCount) : default;

    /// <summary>One cell, boxed in its declared type, or null.</summary>
    public object? GetValue(int row, int column) => ColumnAt(column).Box(BufferRow(row));

    /// <summary>
    /// One cell as text that is the same in every culture, or null. An enum gives its name, and a time ISO 8601.
    /// </summary>
    public string? GetText(int row, int column) => ColumnAt(column).Format(BufferRow(row));

    /// <summary>The same rows in some of their columns, found by name. Nothing is copied.</summary>
    internal RowBatch InColumns(Schema columns)
    {
        ColumnBuffer[] cells = [.. columns.Columns.Select(column => Buffer.Columns[Schema.IndexOf(column.Name)])];
        return new RowBuffer(columns, cells, Buffer.Capacity).Slice(Start, RowCount);
    }

    /// <summary>Points this batch at other rows, so that delivering a batch allocates nothing.</summary>
    internal RowBatch MoveTo(RowBuffer buffer, int start, int rowCount)
    {
        (Buffer, Start, RowCount) = (buffer, start, rowCount);
        return this;
    }

    private static ColumnBuffer Wrap(SchemaColumn column, int rowCount, Array? values, bool[]? nulls)
    {
        var arrayType = column.Scalar.ArrayType;
        if (values?.GetType() != arrayType || values.Length < rowCount)
        {
            throw new ArgumentException(
                $"Column '{column.Name}' needs a {TypeNames.Of(arrayType)} of at least {rowCount} elements.",
                nameof(values)
            );
        }

        if (nulls is not null && (!column.HasNullFlags || nulls.Length < rowCount))
        {
            throw new ArgumentException(
                $"Null flags for column '{column.Name}' need a nullable value type and at least {rowCount} elements.",
                nameof(nulls)
            );
        }

        return column.Scalar.Wrap(column, values, nulls);
    }

    private static InvalidCastException WrongType(SchemaColumn column, Type asked)
    {
        var call = $"Call Values<{TypeNames.Of(column.Type)}>";
        if (Nullable.GetUnderlyingType(asked) == column.Type)
            return new($"A batch keeps the nulls of column '{column.Name}' apart from its values. {call}, and Nulls.");
        return new($"Column '{column.Name}' holds {column.TypeName}, not {TypeNames.Of(asked)}. {call}.");
    }

    private ColumnBuffer ColumnAt(int column)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(column);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(column, Buffer.Columns.Length);
        return Buffer.Columns[column];
    }

    private int BufferRow(int row)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(row);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(row, RowCount);
        return Start + row;
    }
}
