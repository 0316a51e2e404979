namespace SimRecorder;

/// <summary>
/// Numbers the distinct values of some columns 0, 1, 2, ... in order of first appearance. The keys are kept in typed
/// buffers, so a look-up neither boxes nor allocates.
/// </summary>
internal sealed class KeyIndex : IEqualityComparer<int>
{
    // The set holds slot numbers. This one stands for the row being looked up.
    private const int Probe = -1;

    private readonly int[] _columns;
    private readonly HashSet<int> _slots;
    private RowBuffer _probe;
    private int _probeRow;

    /// <param name="schema">The schema of the rows that will be looked up.</param>
    /// <param name="columns">The key's columns in that schema; at least one.</param>
    public KeyIndex(Schema schema, int[] columns)
    {
        _columns = columns;
        _slots = new HashSet<int>(this);
        _probe = Keys = new RowBuffer(new Schema(columns.Select(index => schema.Columns[index])), 16);
    }

    /// <summary>The key of each slot.</summary>
    public RowBuffer Keys { get; private set; }

    public int Count => _slots.Count;

    public int GetOrAdd(RowBuffer rows, int row, out bool added)
    {
        (_probe, _probeRow) = (rows, row);
        added = !_slots.TryGetValue(Probe, out var slot);
        if (!added) return slot;

        slot = Count;
        if (slot == Keys.Capacity) Keys = Keys.Grow();
        for (var i = 0; i < _columns.Length; i++) rows.Columns[_columns[i]].CopyCell(row, Keys.Columns[i], slot);
        _slots.Add(slot);
        return slot;
    }

    bool IEqualityComparer<int>.Equals(int x, int y)
    {
        if (x != Probe && y != Probe) return x == y;
        var slot = Math.Max(x, y);
        for (var i = 0; i < _columns.Length; i++)
            if (!Keys.Columns[i].CellEquals(slot, _probe.Columns[_columns[i]], _probeRow)) return false;
        return true;
    }

    int IEqualityComparer<int>.GetHashCode(int obj)
    {
        var hash = 0;
        for (var i = 0; i < _columns.Length; i++)
            hash = (hash * -1521134295) + (obj == Probe ? _probe.Columns[_columns[i]].Hash(_probeRow) : Keys.Columns[i].Hash(obj));
        return hash;
    }
}
