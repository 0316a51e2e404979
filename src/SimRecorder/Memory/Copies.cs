namespace SimRecorder;

/// <summary>Copies rows of a table into memory.</summary>
internal static class Copies
{
    public static TableView Of(Schema schema, IEnumerable<RowBatch> batches, bool isComplete = true)
    {
        var store = new RowStore(schema);
        foreach (var batch in batches)
            store.Append(batch);
        return store.Snapshot(isComplete);
    }

    public static TableView Head(this TableView table, int rows) => table.Slice(0, rows);

    public static TableView Slice(this TableView table, long first, int rows)
    {
        var store = new RowStore(table.Schema);
        foreach (var batch in first == 0 ? table.ReadBatches() : table.ReadFrom(first))
        {
            var wanted = (int)Math.Min(batch.RowCount, rows - store.Count);
            store.Append(batch.Buffer.Slice(batch.Start, wanted));
            if (store.Count == rows)
                break;
        }

        return PartOf(table, store, isCut: first > 0 || store.Count == rows);
    }

    /// <summary>Its memory grows only with the number of rows asked for.</summary>
    public static TableView Tail(this TableView table, int rows)
    {
        var ends = new Queue<RowBuffer>();
        var kept = 0L;
        foreach (var batch in table.ReadEnd(rows))
        {
            var end = EndOf(batch, rows, table.Schema);
            ends.Enqueue(end);
            kept += end.Capacity;
            while (ends.TryPeek(out var oldest) && kept - oldest.Capacity >= rows)
                kept -= ends.Dequeue().Capacity;
        }

        var store = new RowStore(table.Schema);
        var skipped = (int)Math.Max(0, kept - rows);
        foreach (var end in ends)
        {
            store.Append(end.Slice(skipped, end.Capacity - skipped));
            skipped = 0;
        }

        return PartOf(table, store, isCut: store.Count == rows);
    }

    /// <summary>Equal rows keep their order, and so marks stay among the rows of their keys.</summary>
    /// <param name="table">The table.</param>
    /// <param name="columns">Those to sort by.</param>
    /// <param name="describe">Gives the timeline of the copy, once its rows have been read.</param>
    public static TableView SortedBy(this TableView table, int[] columns, Func<Timeline> describe) =>
        new RowStore(table.WithMarks().Load().SortedBy(columns))
            .Snapshot(table.IsComplete)
            .With(describe().WithEachRun(run => run with { IsInOrder = false }));

    private static TableView PartOf(TableView table, RowStore part, bool isCut)
    {
        // A filtered table would need the rows that it was filtered from.
        if (isCut || table.Unfiltered is not null)
        {
            return part.Snapshot(table.IsComplete)
                .With(table.Timeline.WithEachRun(run => run.With(Flaw.Cut)) with { RowlessRuns = null });
        }

        var whole = table.HasMarks
            ? Of(table.Schema.WithMarks(), table.WithMarks().ReadBatches(), table.IsComplete)
            : part.Snapshot(table.IsComplete);
        return whole.With(table.Timeline);
    }

    private static RowBuffer EndOf(RowBatch batch, int rows, Schema schema)
    {
        var end = new RowBuffer(schema, Math.Min(rows, batch.RowCount));
        batch.Buffer.CopyRange(batch.Start + batch.RowCount - end.Capacity, end, 0, end.Capacity);
        return end;
    }
}
