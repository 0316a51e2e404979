namespace SimRecorder;

/// <summary>Consecutive rows of a file.</summary>
internal readonly record struct RowRange(long Start, long Count)
{
    public long End => Start + Count;
}

/// <summary>Reads some ranges of a file's rows, and decodes only the row groups that they touch.</summary>
internal static class RowRanges
{
    /// <param name="file">The file.</param>
    /// <param name="columns">Some of its columns.</param>
    /// <param name="ranges">In order, and none empty.</param>
    /// <returns>Each piece, with the index of its range and how many rows of that come before it.</returns>
    public static IEnumerable<(int Range, long Offset, RowBatch Rows)> Read(
        SourceFile file,
        Schema columns,
        RowRange[] ranges
    )
    {
        var groups = Touched(file, ranges);
        var (group, range) = (0, 0);
        var start = groups[0].Rows.Start;
        foreach (var batch in TableScan.Read([new RowGroups(file, [.. groups.Select(found => found.Number)])], columns))
        {
            // No batch spans two groups.
            if (start == groups[group].Rows.End)
                start = groups[++group].Rows.Start;
            var end = start + batch.RowCount;
            for (; range < ranges.Length && ranges[range].Start < end; range++)
            {
                var first = Math.Max(start, ranges[range].Start);
                var count = (int)(Math.Min(end, ranges[range].End) - first);
                yield return (
                    range,
                    first - ranges[range].Start,
                    batch.Buffer.Slice(batch.Start + (int)(first - start), count)
                );
                if (ranges[range].End > end)
                    break;
            }

            start = end;
        }
    }

    private static List<(int Number, RowRange Rows)> Touched(SourceFile file, RowRange[] ranges)
    {
        var touched = new List<(int, RowRange)>();
        var (rows, range) = (default(RowRange), 0);
        foreach (var (number, count) in file.GroupRows.Index())
        {
            rows = new RowRange(rows.End, count);
            while (range < ranges.Length && ranges[range].End <= rows.Start)
                range++;
            if (count > 0 && range < ranges.Length && ranges[range].Start < rows.End)
                touched.Add((number, rows));
        }

        return touched;
    }
}
