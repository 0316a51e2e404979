namespace SimRecorder.Tables;

/// <summary>A row or column of a summary: one key, or a total over the keys that start with a shorter one.</summary>
/// <param name="Key">The codes of its values, outermost first.</param>
/// <param name="Groups">The groups of the data that it covers.</param>
internal sealed record AxisEntry(int[] Key, List<int> Groups)
{
    public bool IsTotal { get; init; }

    /// <summary>Whether it has no key, and so covers every level of every grouping variable.</summary>
    public bool IsOverall => Key.Length == 0;

    public Stat? Stat { get; init; }

    /// <summary>Whether the two have the same first so many values.</summary>
    public bool Shares(AxisEntry other, int depth) =>
        Key.Length >= depth
        && other.Key.Length >= depth
        && Key.AsSpan(0, depth).SequenceEqual(other.Key.AsSpan(0, depth));
}

/// <summary>Orders the keys that occur along one side of a table.</summary>
internal static class Axis
{
    public static IEnumerable<int> AllGroups(GroupedData data) => Enumerable.Range(0, data.Keys.Length);

    /// <summary>The distinct keys in some of the grouping columns.</summary>
    /// <param name="data">The groups.</param>
    /// <param name="columns">Which grouping columns.</param>
    /// <param name="groups">Which groups.</param>
    /// <param name="sorted">Otherwise first appearance decides, but for a column whose order has been given.</param>
    /// <param name="blockDepth">Keys that share so many values stay together even so, as a total covers them.</param>
    public static List<AxisEntry> Keys(
        GroupedData data,
        Range columns,
        IEnumerable<int> groups,
        bool sorted,
        int blockDepth
    )
    {
        var (firstColumn, columnCount) = columns.GetOffsetAndLength(data.Levels.Length);
        var levels = data.Levels[columns];
        var orderedDepth = sorted ? columnCount : Array.FindLastIndex(levels, each => each.HasOwnOrder) + 1;
        var nestedDepth = Math.Max(orderedDepth, blockDepth);

        // Groups are numbered in order of first appearance.
        List<int> inOrder = [.. groups.Order()];
        if (columnCount == 0)
            return [new AxisEntry([], inOrder)];

        IEnumerable<AxisEntry> Split(List<int> members, int depth)
        {
            if (depth == columnCount)
                return [new AxisEntry(data.Keys[members[0]][columns], members)];

            var byLevel = members.GroupBy(group => data.Keys[group][firstColumn + depth]);
            if (sorted || levels[depth].HasOwnOrder)
                byLevel = byLevel.OrderBy(level => levels[depth].Ranks[level.Key]);
            var entries = byLevel.SelectMany(level => Split([.. level], depth + 1));
            return depth == nestedDepth ? entries.OrderBy(entry => entry.Groups[0]) : entries;
        }

        return [.. Split(inOrder, depth: 0)];
    }

    /// <summary>Cuts entries into the runs that share their first so many values.</summary>
    public static IEnumerable<List<AxisEntry>> Blocks(IEnumerable<AxisEntry> entries, int depth)
    {
        List<AxisEntry> block = [];
        foreach (var entry in entries)
        {
            if (block.Count > 0 && !entry.Shares(block[0], depth))
            {
                yield return block;
                block = [];
            }

            block.Add(entry);
        }

        if (block.Count > 0)
            yield return block;
    }

    public static AxisEntry TotalOf(List<AxisEntry> block, int depth)
    {
        var groups = block.Where(entry => !entry.IsTotal).SelectMany(entry => entry.Groups);
        return new AxisEntry(block[0].Key[..depth], [.. groups]) { IsTotal = true };
    }

    /// <summary>The same entries, but a total shares no value with its neighbours.</summary>
    public static List<AxisEntry> WithoutKeysOfTotals(List<AxisEntry> entries) =>
        entries.ConvertAll(entry => entry.IsTotal ? entry with { Key = [] } : entry);

    /// <summary>
    /// For each entry, the position of the first in its run of entries with the same first so many values, which serves
    /// as a merge group.
    /// </summary>
    public static int[] Runs(IReadOnlyList<AxisEntry> entries, int depth)
    {
        var runs = new int[entries.Count];
        for (var i = 1; i < runs.Length; i++)
            runs[i] = entries[i].Shares(entries[i - 1], depth) ? runs[i - 1] : i;
        return runs;
    }
}
