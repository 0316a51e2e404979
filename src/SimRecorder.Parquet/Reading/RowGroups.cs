namespace SimRecorder;

/// <summary>Some row groups of a file, by number and in order.</summary>
internal readonly record struct RowGroups(SourceFile File, int[] Numbers)
{
    public static RowGroups All(SourceFile file) => Last(file, long.MaxValue);

    /// <summary>The fewest at the end that have so many rows.</summary>
    public static RowGroups Last(SourceFile file, long rows)
    {
        var first = TableEnd.FirstPart(file.GroupRows, count => count, rows);
        return new(file, [.. Enumerable.Range(first, file.GroupRows.Length - first)]);
    }

    /// <summary>All but those whose folder or footer shows that they have no value in a range.</summary>
    public static IEnumerable<RowGroups> Near(IEnumerable<SourceFile> files, ValueRange range)
    {
        var near = files.Select(file => Near(file, range));
        if (!range.KeepsRowsBetween)
            return near;
        return near.GroupBy(groups => groups.File.Partition).SelectMany(partition => WithoutGaps([.. partition]));
    }

    private static IEnumerable<RowGroups> WithoutGaps(List<RowGroups> files)
    {
        var first = files.FindIndex(groups => groups.Numbers.Length > 0);
        var last = files.FindLastIndex(groups => groups.Numbers.Length > 0);
        for (var i = Math.Max(0, first); i <= last; i++)
        {
            var (file, numbers) = files[i];
            var start = i == first ? numbers[0] : 0;
            var end = i == last ? numbers[^1] + 1 : file.GroupRows.Length;
            yield return new(file, [.. Enumerable.Range(start, end - start)]);
        }
    }

    private static RowGroups Near(SourceFile source, ValueRange range)
    {
        var column = range.Column;
        var all = All(source);
        if (!source.Schema.Has(column.Name))
            return range.Contains(source.PartitionKey(column.Name), 0) ? all : new(source, []);

        // Writers have differed on how unsigned integers sort.
        if (Type.GetTypeCode(column.Type) is TypeCode.UInt32 or TypeCode.UInt64 or TypeCode.String)
            return all;

        using var file = new OpenFile(source.Path, source.Stamp);
        var (position, decoder) = file.Find(column);
        var bounds = column.CreateBuffer(2);
        return new(source, file.Guarded(() => Array.FindAll(all.Numbers, MayOverlap), column.Name));

        bool MayOverlap(int group)
        {
            if (file.Stored.Bounds(group, position) is not var (least, greatest))
                return true;
            var areKnown = decoder.TryDecodeBound(least, bounds, 0) && decoder.TryDecodeBound(greatest, bounds, 1);
            if (areKnown && source.HasRemainders && file.HasRemainders(group, position))
                Remainders.Widen(bounds);
            return !areKnown || range.Overlaps(bounds, 0, 1);
        }
    }
}
