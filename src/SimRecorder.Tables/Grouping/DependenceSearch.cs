namespace SimRecorder.Tables;

/// <summary>Gives each batch of a table, which starts with these columns, and which of its rows count.</summary>
internal delegate IEnumerable<(RowBatch Batch, ArraySegment<int> Rows)> CountedRows(string[] columns);

/// <summary>Finds out which rows of a table belong together.</summary>
/// <param name="table">The table.</param>
/// <param name="rows">Those of its rows that count.</param>
internal sealed class DependenceSearch(TableView table, CountedRows rows)
{
    private const string OrRegression = "or use a regression, which allows for that";
    private const string IfIndependent = "If every row is independent, say so with WithRoles(null)";
    private const string InOneSeries =
        $"Use a regression with ClusterBy, as by long bins of the time from WithBins. {IfIndependent}";

    /// <summary>For a table of which every row counts.</summary>
    public static DependenceSearch OfAllRows(TableView table)
    {
        int[] all = [];
        return new(table, columns => table.Select(columns).ReadBatches().Select(WithAllRows));

        (RowBatch, ArraySegment<int>) WithAllRows(RowBatch batch)
        {
            if (all.Length < batch.RowCount)
                all = [.. Enumerable.Range(0, batch.RowCount)];
            return (batch, new(all, 0, batch.RowCount));
        }
    }

    /// <summary>By the runs' seeds; within one run, by the keys; and otherwise by there being several times.</summary>
    /// <param name="variables">The columns that are analysed.</param>
    /// <returns>Null if nothing repeats.</returns>
    public Dependence? Find(string[] variables)
    {
        if (Hidden(variables) is { } hidden)
            return hidden;
        if (table.RunColumn is { } run && Count(run) is (> 1, _) runs)
            return OfRuns(run, runs, variables);
        if (table is { RunColumn: null, Timeline.Units: { } units })
        {
            return units is []
                ? Dependence.OfAll("The rows are aggregates of the same runs", "Add Run to their groups")
                : Repeating(units, $"Aggregate by {string.Join(" and ", units)} alone, {OrRegression}");
        }

        if (table.Keys is [var first, ..] keys && !Rise(table.Schema[first]))
        {
            var remedy = $"Take one time with At, Aggregate by {string.Join(" and ", keys)}, {OrRegression}";
            if (Repeating(keys, remedy) is { } ofKeys)
                return ofKeys with { IsOfKeys = true };
        }

        return table.Schema.Time is { } time && Varies(time.Name)
            ? Dependence.OfAll("The rows are one series over time", InOneSeries)
            : null;
    }

    /// <summary>The clusters that some columns make.</summary>
    public Dependence By(params string[] columns) =>
        new(columns, Count(columns).Groups, "Cluster by columns that have several values");

    private Dependence? Repeating(string[] columns, string remedy) =>
        Count(columns) is var (groups, all) && groups < all
            ? new(columns, groups, groups == 1 ? InOneSeries : remedy)
            : null;

    private Dependence? OfRuns(string run, (int Groups, long Rows) runs, string[] variables)
    {
        if (AreCopies(run, variables))
        {
            return Dependence.OfAll(
                "The replicates are identical",
                "Have a random model draw from run.Random, and give any other one replicate"
            );
        }

        var seeds = table.SeedColumn == run ? runs.Groups : Count(table.SeedColumn!).Groups;
        var remedy =
            seeds == 1
                ? "Add replicates, which have other seeds"
                : $"Compare runs with Outcomes and CompareWith, {OrRegression}";

        // A run is the plainer word, where each has a seed of its own.
        return seeds == runs.Rows ? null : new([seeds == runs.Groups ? run : table.SeedColumn!], seeds, remedy);
    }

    // What the table showed before Select, if that has taken a column which is needed to see it.
    private Dependence? Hidden(string[] variables)
    {
        if (table.Unselected is not { } wider)
            return null;
        var telling = wider.Schema.Columns.Where(column =>
            column.Role != ColumnRole.Value || wider.Timeline.IsOfRun(column.Name)
        );
        if (telling.All(column => table.Schema.Has(column.Name)))
            return null;
        var found = OfAllRows(wider).Find(Array.FindAll(variables, wider.Schema.Has));
        if (found is null or { Columns: [] })
            return found;
        return found.Columns.All(table.Schema.Has)
            ? null
            : Dependence.OfAll($"{found.Cause}, which Select has left out", $"Keep {found.Names}. {IfIndependent}");
    }

    // It mostly stops at the second run.
    private bool AreCopies(string run, string[] variables)
    {
        string[] parameters = [.. table.Timeline.Parameters.Where(table.Schema.Has)];
        string[] columns = [.. parameters.Union(variables).Where(name => name != run).Prepend(run)];
        var digestOfSet = new Dictionary<int, ulong>();
        var runs = 0;
        foreach (var (set, digest) in DigestsOfRuns(columns, parameters))
        {
            runs++;
            if (!digestOfSet.TryAdd(set, digest) && digestOfSet[set] != digest)
                return false;
        }

        return runs > digestOfSet.Count;
    }

    private IEnumerable<(int Set, ulong Digest)> DigestsOfRuns(string[] columns, string[] parameters)
    {
        var schema = table.Select(columns).Schema;
        var (runs, sets) = (new GroupIndex(schema, columns[..1]), new GroupIndex(schema, parameters));
        var (run, set, digest) = (-1, 0, 0UL);
        foreach (var (batch, counted) in rows(columns))
        {
            var (runOf, setOf) = (runs.GroupsOf(batch).ToArray(), sets.GroupsOf(batch).ToArray());
            var hashes = RowHashes.Of(batch, firstColumn: 1);
            foreach (var row in counted)
            {
                if (runOf[row] != run && run >= 0)
                    yield return (set, digest);
                digest = (runOf[row] == run ? digest : 0) + hashes[row];
                (run, set) = (runOf[row], setOf[row]);
            }
        }

        yield return (set, digest);
    }

    // Ids are mostly in order, and then none needs to be remembered.
    private bool Rise(SchemaColumn key)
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

    private bool Varies(string column)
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

    private (int Groups, long Rows) Count(params string[] columns)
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
