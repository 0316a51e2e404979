namespace SimRecorder.Tables;

/// <summary>The unrounded numbers of a listing or a summary table, each with its keys.</summary>
internal static class PivotNumbers
{
    public static Recording Of(PivotPage page)
    {
        var pivot = page.Pivot;
        var numbers = new NumberRecords(KeyColumns(page.Spec));
        foreach (var (row, values) in page.Rows.Zip(new PivotValues(page, isForTable: false).ByRow()))
        {
            foreach (var (column, value) in page.Columns.Zip(values))
            {
                object?[] key = [.. KeyOf(row, pivot.Rows), .. KeyOf(column, pivot.Columns), ScopeOf(row, column)];
                var stat = row.Stat ?? column.Stat;
                numbers.Add(key, stat?.ToString() ?? page.Spec.Variable, value);
            }
        }

        return numbers.ToRecording();
    }

    private static SchemaColumn[] KeyColumns(PivotSpec spec)
    {
        var groups = Array.ConvertAll(spec.Groups, name => spec.Source.Data.Schema[name]);
        var scope = new SchemaColumn(NumberRecords.UnusedName("Scope", groups), typeof(string));
        return [.. groups, scope];
    }

    /// <summary>The value of each grouping variable on one side, and null for those that a summary covers.</summary>
    private static IEnumerable<object?> KeyOf(AxisEntry entry, PivotSide side)
    {
        for (var depth = 0; depth < side.Depth; depth++)
            yield return depth < entry.Key.Length ? side.ValueOf(entry, depth) : null;
    }

    /// <summary>Tells a summary, whose inner keys are null, from a cell whose key is missing.</summary>
    private static string ScopeOf(AxisEntry row, AxisEntry column)
    {
        if (row.IsTotal)
            return "Rows";
        return column.IsTotal ? "Columns" : "Cell";
    }
}
