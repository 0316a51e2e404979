namespace SimRecorder.Tables;

/// <summary>Computes the values on one page of a listing or a summary table.</summary>
/// <param name="page">The page.</param>
/// <param name="isForTable">Whether they are to be shown. Otherwise they are given as they were computed.</param>
internal sealed class PivotValues(PivotPage page, bool isForTable)
{
    private readonly List<AxisEntry> _columns = page.Columns;
    private readonly Variable _variable = page.Pivot.Variable;
    private readonly Dictionary<int, int> _columnOfGroup = ColumnsByGroup(page.Columns);

    // Ungrouped data has its one group even without rows, but then there is no value to list.
    private readonly bool _isEmptyListing = page.Spec.IsListing && page.Pivot.Data.RowCount == 0;

    /// <summary>For each row of the page, its value in each column.</summary>
    public IEnumerable<Content[]> ByRow()
    {
        List<int>? pooledGroups = null;
        GroupValues?[] pooled = [];
        foreach (var row in page.Rows)
        {
            // The rows of one key's statistics share its groups, which are pooled once.
            if (!ReferenceEquals(row.Groups, pooledGroups))
            {
                pooled = PoolByColumn(row);
                pooledGroups = row.Groups;
            }

            yield return [.. pooled.Select((values, column) => ValueOf(values, row.Stat ?? _columns[column].Stat))];
        }
    }

    private static Dictionary<int, int> ColumnsByGroup(List<AxisEntry> columns)
    {
        Dictionary<int, int> columnOfGroup = [];
        foreach (var (index, column) in columns.Index())
        {
            if (column.IsTotal)
                continue;
            foreach (var group in column.Groups)
                columnOfGroup.Add(group, index);
        }

        return columnOfGroup;
    }

    private Content ValueOf(GroupValues? values, Stat? stat)
    {
        if (values is null)
            return Content.Empty;
        var value = stat is null ? Content.Of(values.First) : stat.Apply(values);
        if (!isForTable)
            return value;

        var precision = page.Pivot.Precision;
        if (stat is not null)
            return stat.Show(value, values, precision, page.Spec.Source.Options);
        return NumberText.IsFloat(value.Value) ? precision.Show(value) : value;
    }

    /// <summary>The records behind each cell of a row, or null for a blank cell.</summary>
    private GroupValues?[] PoolByColumn(AxisEntry row)
    {
        var groupsByColumn = row.Groups.Where(_columnOfGroup.ContainsKey).ToLookup(group => _columnOfGroup[group]);
        var cells = new GroupValues?[_columns.Count];
        List<int> groupsSinceLastSummary = [];
        for (var i = 0; i < cells.Length; i++)
        {
            if (_columns[i].IsTotal)
            {
                // Where two summaries meet, the cell stays blank.
                cells[i] = row.IsTotal ? null : Pool(groupsSinceLastSummary);
                continue;
            }

            if (i > 0 && _columns[i - 1].IsTotal)
                groupsSinceLastSummary = [];
            List<int> ownGroups = [.. groupsByColumn[i]];
            groupsSinceLastSummary.AddRange(ownGroups);
            cells[i] = Pool(ownGroups);
        }

        return cells;
    }

    private GroupValues? Pool(List<int> groups) => groups.Count == 0 || _isEmptyListing ? null : _variable.Pool(groups);
}
