namespace SimRecorder;

/// <summary>Adds a value to a range of cells in logarithmic time, by keeping it in the nodes that span them.</summary>
internal sealed class TallyTree(int cells)
{
    // Node i spans nodes 2i and 2i + 1. The cells are the second half.
    private readonly Tally[] _nodes = new Tally[2 * cells];

    public ref Tally this[int cell] => ref _nodes[cells + cell];

    public void Add(int firstCell, int endCell, in Tally values)
    {
        for (var (left, right) = (cells + firstCell, cells + endCell); left < right; left /= 2, right /= 2)
        {
            if (left % 2 == 1)
                _nodes[left++].Add(values);
            if (right % 2 == 1)
                _nodes[--right].Add(values);
        }
    }

    /// <summary>Moves all values down, after which each cell has its own.</summary>
    public void Settle()
    {
        for (var node = 1; node < cells; node++)
        {
            _nodes[2 * node].Add(_nodes[node]);
            _nodes[(2 * node) + 1].Add(_nodes[node]);
            _nodes[node] = default;
        }
    }
}
