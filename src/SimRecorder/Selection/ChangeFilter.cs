namespace SimRecorder;

/// <summary>Says whether a row differs enough from the one last recorded for its key.</summary>
internal delegate bool ChangeTest(RowBuffer last, int lastRow, RowBuffer rows, int row);

/// <summary>
/// Remembers the last recorded row of each series. A series is one key, or all rows if there are no keys.
/// </summary>
internal sealed class ChangeFilter(Schema schema, ChangeTest[] tests)
{
    private const int FirstCapacity = 16;

    private readonly GroupIndex _series = new(schema, schema.IndexesOf(ColumnRole.Key));

    private bool[] _hasLast = new bool[FirstCapacity];

    /// <summary>The last recorded row of each series, by its number.</summary>
    public RowBuffer Last { get; private set; } = new(schema, FirstCapacity);

    public bool IsEmpty => _series.Count == 0;

    public bool HasKeys => _series.Levels.Length > 0;

    /// <inheritdoc cref="GroupIndex.GroupsOf(RowBatch)"/>
    public ReadOnlySpan<int> SeriesOf(RowBuffer rows, int start, int count)
    {
        var series = _series.GroupsOf(rows, start, count);
        MakeRoom();
        return series;
    }

    public bool Differs(int series, RowBuffer rows, int row)
    {
        if (!_hasLast[series])
            return true;
        foreach (var differs in tests)
        {
            if (differs(Last, series, rows, row))
                return true;
        }

        return false;
    }

    public void Remember(int series, RowBuffer rows, int row)
    {
        rows.CopyRow(row, Last, series);
        _hasLast[series] = true;
    }

    /// <summary>The next row of the series will be its first.</summary>
    public void Forget(int series) => _hasLast[series] = false;

    /// <summary>The same, and its number goes to the next new key.</summary>
    public void Remove(int series)
    {
        Forget(series);
        if (HasKeys)
            _series.Remove(series);
    }

    private void MakeRoom()
    {
        while (Last.Capacity < _series.Count)
        {
            Last = Last.Grow();
            Array.Resize(ref _hasLast, Last.Capacity);
        }
    }
}
