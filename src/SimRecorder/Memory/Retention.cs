using System.Runtime.InteropServices;

namespace SimRecorder;

/// <summary>Which rows a memory sink lets go of.</summary>
/// <param name="ReplaceDuplicates">Of the rows with one time and key, the last stands in the place of the first.</param>
internal readonly record struct Retention(bool ReplaceDuplicates)
{
    /// <summary>Gives a new store if any row goes, so that earlier snapshots stay as they were.</summary>
    public RowStore Apply(RowStore store)
    {
        if (!ReplaceDuplicates) return store;
        var rows = store.Snapshot().Load();
        var kept = LatestOfEach(rows);
        return kept.Count == rows.Capacity ? store : new RowStore(rows.Gather(CollectionsMarshal.AsSpan(kept)));
    }

    private static List<int> LatestOfEach(RowBuffer rows)
    {
        var identities = new KeyIndex(rows.Schema, rows.Schema.RowIdentity);
        var latest = new List<int>();
        for (var row = 0; row < rows.Capacity; row++)
        {
            var slot = identities.GetOrAdd(rows, row, out var added);
            if (added) latest.Add(row);
            else latest[slot] = row;
        }

        return latest;
    }
}
