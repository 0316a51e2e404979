namespace SimRecorder;

/// <summary>Departures that are yet to be put among a recorder's rows.</summary>
/// <param name="schema">The recorder's table, which starts with its time.</param>
internal sealed class MarkQueue(Schema schema)
{
    private const int FirstCapacity = 16;

    private readonly int[] _keyColumns = schema.IndexesOf(ColumnRole.Key);

    /// <summary>With the column of marks.</summary>
    public RowBuffer Rows { get; private set; } = new(schema.WithMarks(), 0);

    public int Count { get; set; }

    /// <param name="mark">Why the key has left.</param>
    /// <param name="time">When.</param>
    /// <param name="keys">Rows of the recorder's table, of which only the keys are read.</param>
    /// <param name="row">The one with that key.</param>
    public void Add(Mark mark, in ScalarValue time, RowBuffer keys, int row)
    {
        if (Count == Rows.Capacity)
            Grow();

        var cells = Rows.Columns;
        cells[0].Fill(time, Count, 1);
        foreach (var column in _keyColumns)
            keys.Columns[column].CopyCell(row, cells[column], Count);
        cells[^1].As<Mark>()[Count++] = mark;
    }

    private void Grow()
    {
        var larger = new RowBuffer(Rows.Schema, Math.Max(FirstCapacity, 2 * Count));
        foreach (var cells in larger.Columns)
            cells.Fill(default, 0, larger.Capacity);
        Rows.CopyRange(0, larger, 0, Count);
        Rows = larger;
    }
}
