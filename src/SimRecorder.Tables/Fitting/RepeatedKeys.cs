namespace SimRecorder.Tables;

/// <summary>Finds out whether two of a model's rows have the same key.</summary>
internal static class RepeatedKeys
{
    public static bool Occur(ModelRows rows, Schema schema)
    {
        var keys = schema.KeyNames;
        return keys.Length > 0
            && !Rise(rows, schema[keys[0]])
            && Repeat(rows, new Schema(keys.Select(key => schema[key])));
    }

    // Ids are mostly in order, and then none needs to be remembered.
    private static bool Rise(ModelRows rows, SchemaColumn key)
    {
        if (!key.IsNumeric)
            return false;
        var numbers = ColumnNumbers.For(key);
        var last = double.NegativeInfinity;
        foreach (var (batch, fitted) in rows.BatchesOf([key.Name]))
        {
            var (cells, start) = numbers.Read(batch, column: 0);
            var ids = cells.As<double>()[start..];
            foreach (var row in fitted)
            {
                if (!(ids[row] > last))
                    return false;
                last = ids[row];
            }
        }

        return true;
    }

    private static bool Repeat(ModelRows rows, Schema keys)
    {
        var index = new GroupIndex(keys, keys.KeyNames);
        List<bool> seen = [];
        foreach (var (batch, fitted) in rows.BatchesOf(keys.KeyNames))
        {
            var groups = index.GroupsOf(batch);
            seen.AddRange(Enumerable.Repeat(false, index.Count - seen.Count));
            foreach (var row in fitted)
            {
                if (seen[groups[row]])
                    return true;
                seen[groups[row]] = true;
            }
        }

        return false;
    }
}
