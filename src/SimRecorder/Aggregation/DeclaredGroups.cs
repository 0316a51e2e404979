namespace SimRecorder;

/// <summary>
/// Sees to it that every value of an enum or bool has its group, even with no members. Not beside a key or another
/// value, which would make groups that cannot be, such as each sheep as a wolf.
/// </summary>
internal sealed class DeclaredGroups
{
    private const int MostEmptyGroups = 1_000_000;

    private readonly GroupTotals _totals;
    private readonly RowBuffer _key;

    // For each key column, every value that it must have a group for, or null unless it is an enum or bool.
    private readonly ColumnBuffer?[] _levels;
    private bool[] _isCompleted = [];

    /// <param name="totals">Totals with at least one key column.</param>
    /// <param name="refusal">Makes the exception for a problem.</param>
    /// <param name="isExempt">
    /// Says of a column that it is the time or a run's, which has only the groups that it is given.
    /// </param>
    public DeclaredGroups(
        GroupTotals totals,
        Func<string, Exception> refusal,
        Func<SchemaColumn, bool>? isExempt = null
    )
    {
        _totals = totals;
        _key = new RowBuffer(totals.Keys!.Schema, 1);
        _levels = [.. _key.Schema.Columns.Select(column => isExempt?.Invoke(column) == true ? null : LevelsOf(column))];
        AreWanted = _key.Schema.Columns.All(column => isExempt?.Invoke(column) == true || HasValues(column));
        if (!AreWanted)
            Array.Clear(_levels);

        var combinations = _levels.Aggregate(1.0, (product, levels) => product * (levels?.Values.Length ?? 1));
        if (combinations > MostEmptyGroups)
        {
            throw refusal(
                $"enums and bools in GroupBy make more than {MostEmptyGroups} rows per call. Group by fewer of them."
            );
        }
    }

    /// <summary>Whether the columns are such that there are groups without members.</summary>
    public bool AreWanted { get; }

    public static bool HasValues(SchemaColumn column) => DeclaredValues(column).Count > 0;

    /// <summary>Whether a column has a group for each value that it can be expected to hold.</summary>
    public static bool AreAll(SchemaColumn column) => !column.IsNullable && HasValues(column);

    /// <summary>
    /// Before the rows, numbers the groups of a lone enum in its declared order. Its values are then mostly their own
    /// group numbers, and need no look-up.
    /// </summary>
    public void Begin()
    {
        if (_levels is [{ } only] && _totals.GroupCount == 0)
            AddSiblings(column: 0, only, knownGroups: 0);
    }

    /// <summary>
    /// After the rows, gives every group its siblings: the same key with each other value of an enum or bool.
    /// </summary>
    public void Complete()
    {
        if (_totals.GroupCount == 0 && Array.TrueForAll(_levels, levels => levels is not null))
            _totals.GroupsOf(FirstKey(), 1);
        for (var column = 0; column < _levels.Length; column++)
        {
            if (_levels[column] is { } levels)
                Complete(column, levels);
        }
    }

    /// <summary>One row with the first value of each enum and bool. Valid until the next call.</summary>
    public RowBuffer FirstKey()
    {
        for (var column = 0; column < _levels.Length; column++)
            _levels[column]?.CopyCell(0, _key.Columns[column], 0);
        return _key;
    }

    private static ColumnBuffer? LevelsOf(SchemaColumn column)
    {
        var values = DeclaredValues(column);
        if (values.Count == 0)
            return null;
        var levels = column.CreateBuffer(values.Count);
        for (var i = 0; i < values.Count; i++)
            levels.FillBoxed(values[i], i, 1);
        return levels;
    }

    private static List<object> DeclaredValues(SchemaColumn column)
    {
        if (column.Type.IsEnum)
            return EnumLevels.Declared(column.Type).ConvertAll(level => level.Value);

        // An enum comes back from a file as text with levels.
        return column.Type == typeof(bool) ? [false, true] : [.. column.Levels ?? []];
    }

    private void Complete(int column, ColumnBuffer levels)
    {
        var known = _totals.GroupCount;
        if (_isCompleted.Length < known)
            _isCompleted = new bool[2 * known];
        _isCompleted.AsSpan(0, known).Clear();
        for (var group = 0; group < known; group++)
        {
            if (_isCompleted[group])
                continue;
            _totals.Keys!.CopyRow(group, _key, 0);
            AddSiblings(column, levels, known);
        }
    }

    private void AddSiblings(int column, ColumnBuffer levels, int knownGroups)
    {
        for (var level = 0; level < levels.Values.Length; level++)
        {
            levels.CopyCell(level, _key.Columns[column], 0);
            var sibling = _totals.GroupsOf(_key, 1)[0];
            if (sibling < knownGroups)
                _isCompleted[sibling] = true;
        }
    }
}
