namespace SimRecorder;

/// <summary>
/// Statistics of some columns, by the groups that other columns make. One thread uses it at a time. To share the work,
/// give each thread its own and its part of the rows, and then merge them in the order of the parts.
/// </summary>
internal sealed class GroupTotals
{
    private readonly Schema _schema;
    private readonly int[] _keyColumns;
    private readonly int[] _ownKeyColumns;
    private readonly GroupIndex _index;
    private readonly GroupSizes _sizes = new();
    private readonly List<(int Column, ColumnTotals Totals)> _columns = [];

    /// <param name="schema">The schema of the rows that will be added.</param>
    /// <param name="keyColumns">The grouping columns in that schema. With none, there is one group.</param>
    public GroupTotals(Schema schema, int[] keyColumns)
    {
        _schema = schema;
        _keyColumns = keyColumns;
        _ownKeyColumns = [.. Enumerable.Range(0, keyColumns.Length)];
        _index = new GroupIndex(schema, keyColumns);
        if (keyColumns.Length > 0)
            Keys = new RowBuffer(new Schema(keyColumns.Select(column => schema.Columns[column])), 16);
        Count = new Formula(typeof(long), group => ScalarValue.Of(_sizes[group])) { IsNullable = false };
    }

    public int GroupCount => _index.Count;

    /// <summary>Each group's key as its first row had it, or null without grouping columns.</summary>
    public RowBuffer? Keys { get; private set; }

    /// <summary>The number of rows in a group.</summary>
    public Formula Count { get; }

    /// <summary>Asks for the weight of a group's rows, before the first row or group.</summary>
    public Formula KeepWeight()
    {
        _sizes.KeepWeights();
        return new Formula(typeof(double), group => ScalarValue.Of(_sizes.WeightOf(group)));
    }

    /// <summary>Asks for a statistic of a column, before the first row or group.</summary>
    public Formula Keep(Statistic statistic, int column)
    {
        var totals = _columns.Find(known => known.Column == column).Totals;
        if (totals is null)
        {
            totals = new ColumnTotals(_schema.Columns[column], _sizes);
            _columns.Add((column, totals));
        }

        return statistic.For(totals);
    }

    /// <param name="batch">The rows.</param>
    /// <param name="weights">One for each, if a statistic is weighted.</param>
    public void Add(RowBatch batch, ReadOnlySpan<double> weights = default)
    {
        var known = GroupCount;
        var groups = _index.GroupsOf(batch);
        AddNewGroups(known, groups, batch.Buffer, _keyColumns, batch.Start);

        var rows = new GroupedRows(groups, GroupCount, weights);
        _sizes.Add(rows);
        foreach (var (column, totals) in _columns)
            totals.Add(batch.Buffer.Columns[column], batch.Start, rows);
    }

    /// <summary>
    /// The groups of rows that hold just the keys. A new one starts empty. Valid until the next call.
    /// </summary>
    public ReadOnlySpan<int> GroupsOf(RowBuffer keys, int count)
    {
        var known = GroupCount;
        var groups = _index.GroupsOfKeys(keys, 0, count);
        AddNewGroups(known, groups, keys, _ownKeyColumns, 0);
        return groups;
    }

    /// <summary>Takes in totals that were set up in the same way, as if their rows came next.</summary>
    public void Merge(GroupTotals other)
    {
        other.MakeRoom();
        MakeRoom();
        var groups = other.Keys is { } keys ? GroupsOf(keys, other.GroupCount) : [0];
        for (var theirs = 0; theirs < groups.Length; theirs++)
        {
            _sizes.Merge(groups[theirs], other._sizes, theirs);
            for (var i = 0; i < _columns.Count; i++)
                _columns[i].Totals.Merge(groups[theirs], other._columns[i].Totals, theirs);
        }
    }

    /// <summary>Writes every group's number, in the order of the keys. Their results can be read after this.</summary>
    public void Sort(Span<int> groups)
    {
        MakeRoom();
        for (var group = 0; group < groups.Length; group++)
            groups[group] = group;
        if (Keys is not null)
            groups.Sort(ByKey);
    }

    /// <summary>The results of every group can be read after this.</summary>
    public void MakeRoom()
    {
        _sizes.MakeRoom(GroupCount);
        foreach (var (_, totals) in _columns)
            totals.MakeRoom();
    }

    /// <summary>Forgets every group, and keeps the memory.</summary>
    public void Clear()
    {
        MakeRoom();
        _sizes.Clear(GroupCount);
        foreach (var (_, totals) in _columns)
            totals.Clear(GroupCount);
        _index.Clear();
    }

    // Kept, so that sorting allocates nothing.
    private Comparison<int> ByKey => field ??= (left, right) => Keys!.Compare(_ownKeyColumns, left, right);

    private void AddNewGroups(int known, ReadOnlySpan<int> groups, RowBuffer rows, int[] keyColumns, int start)
    {
        MakeRoom();

        // Groups are numbered as they appear, so each one's first row comes after that of the one before.
        var row = 0;
        for (var group = known; group < GroupCount; group++)
        {
            row += groups[row..].IndexOf(group);
            if (group == Keys!.Capacity)
                Keys = Keys.Grow();
            for (var i = 0; i < keyColumns.Length; i++)
                rows.Columns[keyColumns[i]].CopyCell(start + row, Keys.Columns[i], group);
        }
    }
}
