namespace SimRecorder;

/// <summary>Writable room for a fixed number of rows. Whoever owns it knows how many are in use.</summary>
internal sealed class RowBuffer(Schema schema, ColumnBuffer[] columns, int capacity)
{
    public const int SmallestBatch = 256;

    public RowBuffer(Schema schema, int capacity)
        : this(schema, new ColumnBuffer[schema.Columns.Count], capacity)
    {
        for (var i = 0; i < Columns.Length; i++)
            Columns[i] = schema.Columns[i].CreateBuffer(capacity);
    }

    public Schema Schema { get; } = schema;

    public ColumnBuffer[] Columns { get; } = columns;

    public int Capacity { get; } = capacity;

    /// <summary>
    /// The rows of a batch: few enough that its arrays are not large objects, yet worth handing to another thread.
    /// </summary>
    public static int BatchCapacity(Schema schema) => schema.RowsIn(512 * 1024, min: SmallestBatch, max: 10_000);

    public RowBatch Slice(int start, int count) => new(this, start, count);

    /// <summary>About how many characters some rows have, going by the last and one in so many before it.</summary>
    public long TextLength(int start, int count, int stride)
    {
        var length = 0L;
        foreach (var column in Columns)
        {
            if (column is not TextBuffer)
                continue;
            var texts = column.As<string?>();
            for (var row = start + count - 1; row >= start; row -= stride)
                length += texts[row]?.Length ?? 0;
        }

        return count == 0 ? 0 : length * count / (((count - 1) / stride) + 1);
    }

    public void CopyRange(int start, RowBuffer target, int targetStart, int count)
    {
        for (var i = 0; i < Columns.Length; i++)
            Columns[i].CopyRange(start, target.Columns[i], targetStart, count);
    }

    public void CopyRow(int row, RowBuffer target, int targetRow)
    {
        for (var i = 0; i < Columns.Length; i++)
            Columns[i].CopyCell(row, target.Columns[i], targetRow);
    }

    /// <summary>A new buffer with these rows, in this order.</summary>
    public RowBuffer Gather(ReadOnlySpan<int> rows)
    {
        var target = new RowBuffer(Schema, rows.Length);
        for (var i = 0; i < Columns.Length; i++)
            Columns[i].Gather(rows, target.Columns[i]);
        return target;
    }

    /// <summary>All the rows in order, with ties as they were. It is this buffer if they are in order.</summary>
    public RowBuffer SortedBy(int[] byColumns)
    {
        if (Enumerable.Range(0, Capacity).Skip(1).All(row => InOrder(row - 1, row) < 0))
            return this;
        var order = Enumerable.Range(0, Capacity).ToArray();
        Array.Sort(order, InOrder);
        return Gather(order);

        int InOrder(int left, int right)
        {
            var byCells = Compare(byColumns, left, right);
            return byCells != 0 ? byCells : left.CompareTo(right);
        }
    }

    /// <summary>A new buffer of twice the size with the same rows.</summary>
    public RowBuffer Grow()
    {
        var larger = new RowBuffer(Schema, checked(Capacity * 2));
        CopyRange(0, larger, 0, Capacity);
        return larger;
    }

    public int Compare(ReadOnlySpan<int> byColumns, int row, int otherRow)
    {
        foreach (var index in byColumns)
        {
            var order = Columns[index].Compare(row, Columns[index], otherRow);
            if (order != 0)
                return order;
        }

        return 0;
    }
}
