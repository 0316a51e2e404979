namespace SimRecorder.Tables;

/// <summary>Counts what repeats in a table by sorting, which takes a sixth of the memory that numbering does.</summary>
internal static class Repeats
{
    private const double ExactIntegers = 1L << 53;

    /// <summary>How many values other than null a variable has, which has been read as one group.</summary>
    public static int DistinctValues(TableView table, Variable variable)
    {
        var values = variable.Groups[0];
        var levels = variable.Levels?.Index;
        if (levels is null && !AreExactAsDoubles(values))
        {
            var column = table.Select([variable.Column.Name]);
            var index = new GroupIndex(column.Schema, [variable.Column.Name]);
            foreach (var batch in column.ReadBatches())
                index.GroupsOf(batch);
            levels = index.Levels[0];
        }

        return levels is null ? values.SortAndCountDistinct() : levels.Count - (levels.NullCode < 0 ? 0 : 1);
    }

    /// <summary>The rows that equal an earlier one.</summary>
    public static long DuplicateRows(TableView table)
    {
        var hashes = table.ReadBatches().SelectMany(HashesOf).ToList();
        hashes.Sort();
        var repeated = hashes.Where((hash, i) => i > 0 && hash == hashes[i - 1]).ToHashSet();
        if (repeated.Count == 0)
            return 0;

        // Only the rows that share a hash are compared.
        var index = new GroupIndex(table.Schema, [.. table.Schema.Columns.Select(column => column.Name)]);
        var compared = 0L;
        foreach (var batch in table.ReadBatches())
        {
            var ofRows = HashesOf(batch);
            for (var (start, end) = (0, 0); start < ofRows.Length; start = ++end)
            {
                while (end < ofRows.Length && repeated.Contains(ofRows[end]))
                    end++;
                if (end > start)
                    compared += index.GroupsOf(batch.Buffer.Slice(batch.Start + start, end - start)).Length;
            }
        }

        return compared - index.Count;
    }

    private static bool AreExactAsDoubles(GroupValues values) =>
        values.Column.Type == typeof(double)
        || (values.Column.Type != typeof(decimal) && Math.Max(-values.Min, values.Max) < ExactIntegers);

    private static ulong[] HashesOf(RowBatch batch)
    {
        var rows = new ulong[batch.RowCount];
        foreach (var (index, column) in batch.Schema.Columns.Index())
            column.Accept(new Hasher(batch, index, rows));
        return rows;
    }

    private sealed class Hasher(RowBatch batch, int index, ulong[] rows) : IColumnVisitor<bool>
    {
        public bool Visit<T>(SchemaColumn column)
            where T : notnull
        {
            var cells = batch.Values<T>(index);
            for (var row = 0; row < rows.Length; row++)
                rows[row] = RowHashes.Mix(rows[row], (uint)(cells[row]?.GetHashCode() ?? 0));
            return true;
        }
    }
}
