namespace SimRecorder;

/// <summary>One row of a table, valid only during the call that is given it.</summary>
public readonly ref struct RecordedRow
{
    private readonly RowBuffer _rows;
    private readonly int _row;

    internal RecordedRow(RowBuffer rows, int row) => (_rows, _row) = (rows, row);

    /// <summary>One cell.</summary>
    /// <typeparam name="T">A type that <see cref="Recording.Column{T}"/> takes for this column.</typeparam>
    /// <exception cref="ArgumentException">No column has that name.</exception>
    /// <exception cref="InvalidCastException">The cell cannot be read as that type.</exception>
    public T Get<T>(string column) => CellReader<T>.Read(_rows.Columns[_rows.Schema.IndexOf(column)], _row);
}
