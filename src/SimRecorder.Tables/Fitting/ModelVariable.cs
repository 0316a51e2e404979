namespace SimRecorder.Tables;

/// <summary>One column of a model, read a batch at a time as numbers or as the codes of its levels.</summary>
internal sealed class ModelVariable(SchemaColumn column, LevelSpec? levels)
{
    private readonly ColumnNumbers? _numbers = levels is null ? ColumnNumbers.For(column) : null;
    private ColumnBuffer? _cells;
    private int _start;
    private int[] _codes = [];

    public string Name => column.Name;

    /// <summary>Null for numbers.</summary>
    public ShownLevels? Levels { get; } = levels is null ? null : new(LevelIndex.For(column), levels);

    /// <summary>The codes of the levels in the rows that are fitted.</summary>
    public HashSet<int> Used { get; } = [];

    /// <summary>Whether a row has been left out for a null in it.</summary>
    public bool HasNulls { get; private set; }

    /// <summary>Those of <see cref="Used"/>, from the reference on.</summary>
    public int[] UsedInOrder => Array.FindAll(Levels!.PresentInOrder, Used.Contains);

    /// <summary>Takes a batch, and marks the rows in which it is null.</summary>
    public void Load(RowBatch batch, int position, Span<bool> lacking)
    {
        if (Levels is not null)
        {
            LoadLevels(batch, position, lacking);
            return;
        }

        (_cells, _start) = _numbers!.Read(batch, position);
        var nulls = _cells.Nulls is null ? [] : _cells.Nulls.AsSpan(_start, batch.RowCount);
        if (!nulls.Contains(true))
            return;
        HasNulls = true;
        for (var row = 0; row < nulls.Length; row++)
            lacking[row] |= nulls[row];
    }

    /// <summary>Copies out some rows of the batch.</summary>
    public void Gather(ReadOnlySpan<int> rows, Span<double> target)
    {
        if (Levels is not null)
        {
            for (var i = 0; i < rows.Length; i++)
                target[i] = _codes[rows[i]];
            return;
        }

        var numbers = _cells!.As<double>()[_start..];
        var areAdjacent = rows[^1] - rows[0] == rows.Length - 1;
        if (areAdjacent)
        {
            numbers.Slice(rows[0], rows.Length).CopyTo(target);
            return;
        }

        for (var i = 0; i < rows.Length; i++)
            target[i] = numbers[rows[i]];
    }

    private void LoadLevels(RowBatch batch, int position, Span<bool> lacking)
    {
        if (_codes.Length < batch.RowCount)
            _codes = new int[batch.RowCount];
        var codes = _codes.AsSpan(0, batch.RowCount);
        Levels!.Index.Encode(batch.Buffer.Columns[position], batch.Start, codes).CopyTo(codes);
        if (Levels.Count > ModelErrors.MaxCoefficients + 1)
            throw ModelErrors.TooManyLevels(column);

        var nullCode = Levels.NullCode;
        if (!codes.Contains(nullCode))
            return;
        HasNulls = true;
        for (var row = 0; row < codes.Length; row++)
            lacking[row] |= codes[row] == nullCode;
    }
}
