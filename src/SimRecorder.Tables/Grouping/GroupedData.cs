using static System.FormattableString;

namespace SimRecorder.Tables;

/// <summary>The one pass under every summary: reads just the columns needed, and sorts variables into groups.</summary>
internal sealed class GroupedData
{
    private readonly GroupIndex _groups;

    private readonly IReadOnlyList<Variable> _variables;
    private readonly int[] _variableColumns;
    private readonly int _maxGroups;
    private readonly bool _keepsFirst;

    /// <param name="source">The rows, and how their levels are shown.</param>
    /// <param name="groupBy">The grouping columns.</param>
    /// <param name="variables">Are filled with each group's values.</param>
    /// <param name="maxGroups">More are refused as soon as they appear.</param>
    /// <param name="keepsFirst">
    /// Whether each group keeps its first value as recorded. Reading then stops at a group's second row.
    /// </param>
    public GroupedData(
        SummarySource source,
        IReadOnlyList<string> groupBy,
        IReadOnlyList<Variable> variables,
        int maxGroups,
        bool keepsFirst = false
    )
    {
        string[] variableNames = [.. variables.Select(variable => variable.Column.Name)];
        var needed = source.Data.Select(groupBy.Union(variableNames));
        _groups = new GroupIndex(needed.Schema, groupBy);
        _variables = variables;
        _variableColumns = Array.ConvertAll(variableNames, needed.Schema.IndexOf);
        _maxGroups = maxGroups;
        _keepsFirst = keepsFirst;
        Levels = Array.ConvertAll(_groups.Levels, levels => new ShownLevels(
            levels,
            source.LevelsOf(levels.Column.Name)
        ));

        RowCount = TooLarge.Guard(
            $"the groups, levels and values that a summary of {NameHints.List(variableNames)} keeps",
            "Use fewer columns, or no quantiles",
            () => Read(needed)
        );
        AddUnusedLevels();
        Keys = [.. Enumerable.Range(0, _groups.Count).Select(_groups.KeyOf)];
    }

    public ShownLevels[] Levels { get; }

    /// <summary>For each group, the code of its value in each grouping column.</summary>
    public int[][] Keys { get; }

    public long RowCount { get; }

    public InvalidOperationException TooManyCells()
    {
        var columns = Levels.Select(levels => Invariant($"'{levels.Column.Name}' ({levels.Count:N0} or more values)"));
        return new(
            TerminalText.Escape(
                $"Grouping by {string.Join(" and ", columns)} "
                    + Invariant($"would pass the limit of {CellGrid.MaxCells:N0} cells. ")
                    + "Group by fewer values, or paginate."
            )
        );
    }

    /// <returns>The number of rows.</returns>
    private long Read(Recording needed)
    {
        // Without grouping columns there is a group even if there are no rows.
        foreach (var variable in _variables)
            variable.MakeRoom(_groups.Count);
        var rows = 0L;
        foreach (var batch in needed.ReadBatches())
        {
            Add(batch);
            rows += batch.RowCount;
            if (_keepsFirst && rows > _groups.Count)
                break;
        }

        return rows;
    }

    private void AddUnusedLevels()
    {
        foreach (var (column, levels) in Levels.Index())
            AddEmptyGroups(column, levels.Unused());
        foreach (var variable in _variables)
        {
            variable.MakeRoom(_groups.Count);
            variable.Levels?.AddUnused();
        }
    }

    // Each level gets a group beside every key that there is.
    private void AddEmptyGroups(int column, object?[] levels)
    {
        var known = Levels.Length == 1 ? 1 : _groups.Count;
        var keys = Enumerable.Range(0, known).SelectMany(group => levels.Select(level => KeyWith(group, level)));
        foreach (var batch in BatchBuilder.FromRows(new Schema(Levels.Select(each => each.Column)), keys))
        {
            _groups.GroupsOfKeys(batch.Buffer, batch.Start, batch.RowCount);
            if (_groups.Count > _maxGroups)
                throw TooManyCells();
        }

        object?[] KeyWith(int group, object? level) =>
            [.. _groups.KeyOf(group).Select((code, i) => i == column ? level : Levels[i].ValueOf(code))];
    }

    private void Add(RowBatch batch)
    {
        var groups = _groups.GroupsOf(batch);
        if (_groups.Count > _maxGroups)
            throw TooManyCells();

        for (var i = 0; i < _variables.Count; i++)
            _variables[i].Add(batch, _variableColumns[i], new GroupedRows(groups, _groups.Count));
        if (!_keepsFirst)
            return;
        for (var row = 0; row < groups.Length; row++)
            _variables[0].Groups[groups[row]].First = batch.GetValue(row, _variableColumns[0]);
    }
}
