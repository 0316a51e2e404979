namespace SimRecorder.Tables;

/// <summary>Gives each batch of a table, which starts with these columns, and which of its rows count.</summary>
internal delegate IEnumerable<(RowBatch Batch, ArraySegment<int> Rows)> CountedRows(string[] columns);

/// <summary>Which rows of a table belong together, and so are not independent.</summary>
/// <param name="Columns">What those of a cluster have in common. None if the whole table is one series.</param>
/// <param name="Clusters">How many there are.</param>
internal sealed record Dependence(string[] Columns, int Clusters)
{
    /// <summary>Whether the clusters are parameter sets, whose replicates are all the same.</summary>
    public bool IsOfCopies { get; private init; }

    /// <summary>Such as <c>Several rows have the same Id</c>.</summary>
    public string Cause =>
        this switch
        {
            { IsOfCopies: true } => "The replicates are identical",
            { Columns: [] } => "The rows have no key, and are a series over time",
            _ => $"{(Clusters == 1 ? "All" : "Several")} rows have the same {Names}",
        };

    public string Names => string.Join(" and ", Columns);

    /// <summary>
    /// By the runs' seeds; within one run, by the keys; and without keys, by there being several times.
    /// </summary>
    /// <returns>Null if nothing repeats.</returns>
    public static Dependence? Of(TableView table, CountedRows rows)
    {
        if (table.RunColumn is { } run && Count(table, [run], rows) is (> 1, var rowCount) runs)
        {
            string[] parameters = [.. table.Timeline.Parameters.Where(table.Schema.Has)];
            if (parameters is not [] && table.Timeline.HasCopiedRuns?.Invoke() == true)
                return By(table, parameters, rows) with { IsOfCopies = true };

            // A run is the plainer word, where each has a seed of its own.
            var (seeds, _) = table.SeedColumn == run ? runs : Count(table, [table.SeedColumn!], rows);
            return seeds == rowCount ? null : new([seeds == runs.Groups ? run : table.SeedColumn!], seeds);
        }

        if (table.Keys is [var first, ..] keys)
        {
            if (Rise(table.Schema[first], rows))
                return null;
            var (groups, all) = Count(table, keys, rows);
            return groups == all ? null : new(keys, groups);
        }

        return table.Schema.Time is { } time && Varies(time.Name, rows) ? new([], Clusters: 1) : null;
    }

    /// <summary>For a table of which every row counts.</summary>
    public static Dependence? Of(TableView table)
    {
        int[] all = [];
        return Of(table, columns => table.Select(columns).ReadBatches().Select(WithAllRows));

        (RowBatch, ArraySegment<int>) WithAllRows(RowBatch batch)
        {
            if (all.Length < batch.RowCount)
                all = [.. Enumerable.Range(0, batch.RowCount)];
            return (batch, new(all, 0, batch.RowCount));
        }
    }

    /// <summary>The clusters that a user has named.</summary>
    public static Dependence By(TableView table, string[] columns, CountedRows rows) =>
        new(columns, Count(table, columns, rows).Groups);

    // Ids are mostly in order, and then none needs to be remembered.
    private static bool Rise(SchemaColumn key, CountedRows rows)
    {
        if (!key.IsNumeric)
            return false;
        var numbers = ColumnNumbers.For(key);
        var last = double.NegativeInfinity;
        foreach (var (batch, counted) in rows([key.Name]))
        {
            var (cells, start) = numbers.Read(batch, column: 0);
            var ids = cells.As<double>()[start..];
            foreach (var row in counted)
            {
                if (!(ids[row] > last))
                    return false;
                last = ids[row];
            }
        }

        return true;
    }

    private static bool Varies(string column, CountedRows rows)
    {
        ColumnBuffer? first = null;
        foreach (var (batch, counted) in rows([column]))
        {
            var cells = batch.Buffer.Columns[0];
            foreach (var row in counted)
            {
                if (first is null)
                    cells.CopyCell(batch.Start + row, first = cells.Column.CreateBuffer(1), 0);
                if (!cells.CellEquals(batch.Start + row, first, 0))
                    return true;
            }
        }

        return false;
    }

    private static (int Groups, long Rows) Count(TableView table, string[] columns, CountedRows rows)
    {
        var index = new GroupIndex(table.Select(columns).Schema, columns);
        var (isSeen, count) = (new List<bool>(), 0L);
        foreach (var (batch, counted) in rows(columns))
        {
            var groups = index.GroupsOf(batch);
            isSeen.AddRange(Enumerable.Repeat(false, index.Count - isSeen.Count));
            foreach (var row in counted)
                isSeen[groups[row]] = true;
            count += counted.Count;
        }

        return (isSeen.Count(seen => seen), count);
    }
}
