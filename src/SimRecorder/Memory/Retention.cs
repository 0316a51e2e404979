using System.Runtime.InteropServices;

namespace SimRecorder;

/// <summary>Which rows a memory sink lets go of.</summary>
/// <param name="ReplaceDuplicates">
/// Of the rows with one time and key, the last stands in the place of the first.
/// </param>
/// <param name="Window">How many of the greatest time values to keep, or null for all.</param>
internal readonly record struct Retention(bool ReplaceDuplicates, int? Window)
{
    /// <summary>Gives a new store if any row goes, so that earlier snapshots stay as they were.</summary>
    public RowStore Apply(RowStore store, out bool hasLeftWindow)
    {
        hasLeftWindow = false;
        if (!ReplaceDuplicates && Window is null)
            return store;
        var rows = store.Snapshot().WithMarks().Load();
        var kept = ReplaceDuplicates ? LatestOfEach(rows) : [.. Enumerable.Range(0, rows.Capacity)];
        if (Window is { } window)
            hasLeftWindow = RemoveOld(kept, rows, window);
        if (kept.Count == rows.Capacity)
            return store;

        var gathered = rows.Gather(CollectionsMarshal.AsSpan(kept));
        return new RowStore(store.Schema.HasMarks() ? WithMarks(gathered) : gathered);
    }

    /// <summary>
    /// The timeline of the rows that are left in a window. Only populations are whole without the others.
    /// </summary>
    public static Timeline OfWindow(Timeline timeline, TableView table)
    {
        if (
            timeline.Kind != RowKind.Populations
            || table.Schema.Time is not { } time
            || TimeAxis.Of(time) is not { } axis
        )
        {
            return timeline.WithEachRun(run => run.With(Flaw.Cut));
        }

        var rows = RunRows.Read(table.Select([time.Name]), axis.In(() => timeline.Zone), runColumn: null);
        var first = rows.Min(part => part.Times.ToArray().Min());
        return timeline.WithEachRun(run => run with { Start = first, Times = run.Times?.From(first) });
    }

    private static RowBuffer WithMarks(RowBuffer rows)
    {
        var none = Marks.Column.Scalar.Wrap(Marks.Column, new byte[rows.Capacity], null);
        return rows.Schema.HasMarks() ? rows : new(rows.Schema.WithMarks(), [.. rows.Columns, none], rows.Capacity);
    }

    // A mark replaces no row. It stays if nothing of its time and key comes after it.
    private static List<int> LatestOfEach(RowBuffer rows)
    {
        var index = new GroupIndex(rows.Schema, rows.Schema.RowIdentity);
        var identities = index.GroupsOf(rows, 0, rows.Capacity).ToArray();
        var marks = Marks.In(rows.Slice(0, rows.Capacity)).ToArray();
        var (first, latest, last) = (new int?[index.Count], new int[index.Count], new int[index.Count]);
        bool IsRecorded(int row) => marks is [] || marks[row] == Mark.None;
        foreach (var (row, identity) in identities.Index())
        {
            last[identity] = row;
            if (IsRecorded(row))
                (first[identity], latest[identity]) = (first[identity] ?? row, row);
        }

        return
        [
            .. from row in Enumerable.Range(0, rows.Capacity)
            let identity = identities[row]
            where IsRecorded(row) ? first[identity] == row : last[identity] == row
            select IsRecorded(row) ? latest[identity] : row,
        ];
    }

    /// <returns>Whether any row was old.</returns>
    private static bool RemoveOld(List<int> kept, RowBuffer rows, int window)
    {
        var times = rows.Columns[0];
        var rowOfEachTime = FirstRowOfEachTime(rows);
        if (rowOfEachTime.Count <= window)
            return false;

        rowOfEachTime.Sort((left, right) => times.Compare(left, times, right));
        var oldest = rowOfEachTime[^window];
        kept.RemoveAll(row => times.Compare(row, times, oldest) < 0);
        return true;
    }

    private static List<int> FirstRowOfEachTime(RowBuffer rows)
    {
        var times = new GroupIndex(rows.Schema, [0]).GroupsOf(rows, 0, rows.Capacity);
        var marks = Marks.In(rows.Slice(0, rows.Capacity));
        var firstRows = new Dictionary<int, int>();
        for (var row = 0; row < times.Length; row++)
        {
            if (marks.IsEmpty || marks[row] == Mark.None)
                firstRows.TryAdd(times[row], row);
        }

        return [.. firstRows.Values];
    }
}
