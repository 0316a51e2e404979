using System.Collections.ObjectModel;

namespace SimRecorder.Tables;

/// <summary>
/// One variable's groups, with the table of their counts once something has asked for it. A <see cref="GroupTest"/>
/// takes only a list, so this is how the table gets from one test or measure to the next.
/// </summary>
internal sealed class ComparedGroups(IList<GroupValues> groups) : ReadOnlyCollection<GroupValues>(groups)
{
    private long[][] Counts => field ??= Tabulate(this);

    /// <summary>For each level in order, its count in each group. A level that no group has is left out.</summary>
    public static long[][] CountsOf(IReadOnlyList<GroupValues> groups) =>
        groups is ComparedGroups compared ? compared.Counts : Tabulate(groups);

    /// <summary>The codes of those levels, which all groups of a variable share.</summary>
    public static IEnumerable<int> LevelsIn(IReadOnlyList<GroupValues> groups) =>
        groups[0].Levels?.PresentInOrder.Where(level => groups.Any(group => group.CountOf(level) > 0)) ?? [];

    private static long[][] Tabulate(IReadOnlyList<GroupValues> groups)
    {
        long[] CountsOfLevel(int level) => [.. groups.Select(group => group.CountOf(level))];
        return [.. LevelsIn(groups).Select(CountsOfLevel)];
    }
}
