namespace SimRecorder.Tables;

/// <summary>A column that is being summarised: what must be kept of it, and its values in each group.</summary>
internal sealed class Variable(SchemaColumn column, bool isCategorical, LevelSpec? levelSpec = null)
{
    private readonly ColumnNumbers? _numbers = isCategorical ? null : ColumnNumbers.For(column);
    private ColumnBuffer? _codes;

    public SchemaColumn Column { get; } = column;

    /// <summary>What is added up: the numbers as doubles, or the codes of the levels.</summary>
    public SchemaColumn Input { get; } =
        new(column.Name, isCategorical ? typeof(int) : typeof(double), isNullable: column.IsNullable);

    /// <summary>Null for a numeric variable.</summary>
    public ShownLevels? Levels { get; } = isCategorical ? new(LevelIndex.For(column), levelSpec) : null;

    /// <summary>Those that the table shows.</summary>
    public IEnumerable<Statistic> Statistics { get; init; } = [];

    /// <summary>Without this, memory grows only with the groups and levels.</summary>
    public bool KeepsValues { get; init; }

    /// <summary>Whether the values and nulls stay in the order of the rows, for a user's function to see.</summary>
    public bool KeepsOrder { get; init; }

    public int MaxLevels { get; init; } = int.MaxValue;

    public List<GroupValues> Groups { get; } = [];

    // Made at first use, once the settings above are known.
    private VariableTotals Totals => field ??= new VariableTotals(this);

    /// <summary>Several groups taken as one.</summary>
    public GroupValues Pool(IEnumerable<int> groups)
    {
        var parts = groups.ToList();
        if (parts is [var only])
            return Groups[only];

        var pool = new VariableTotals(this);
        pool.MakeRoom(1);
        foreach (var part in parts)
            pool.Merge(0, Totals, part);
        return new GroupValues(this, pool, 0);
    }

    public void MakeRoom(int groups)
    {
        Totals.MakeRoom(groups);
        while (Groups.Count < groups)
            Groups.Add(new GroupValues(this, Totals, Groups.Count));
    }

    public void Add(RowBatch batch, int column, GroupedRows rows)
    {
        MakeRoom(rows.GroupCount);
        var (cells, start) = Levels is null ? _numbers!.Read(batch, column) : (CodesOf(Levels.Index, batch, column), 0);
        Totals.Add(cells, start, rows);
    }

    private ColumnBuffer CodesOf(LevelIndex levels, RowBatch batch, int column)
    {
        if (_codes is null || _codes.Values.Length < batch.RowCount)
            _codes = Input.CreateBuffer(batch.RowCount);
        var codes = _codes.As<int>()[..batch.RowCount];
        levels.Encode(batch.Buffer.Columns[column], batch.Start, codes).CopyTo(codes);
        if (levels.Count > MaxLevels)
            throw TooManyLevels();

        if (_codes.Nulls is { } nulls)
        {
            for (var row = 0; row < codes.Length; row++)
                nulls[row] = codes[row] == levels.NullCode;
        }

        return _codes;
    }

    private InvalidOperationException TooManyLevels() =>
        new(
            TerminalText.Escape(
                $"'{Column.Name}' has more than {MaxLevels} different values, and each would be a row. "
                    + "Leave it out, or put its values in classes first."
            )
        );
}
