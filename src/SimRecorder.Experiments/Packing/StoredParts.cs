namespace SimRecorder;

/// <summary>Opens the files of finished runs, to read them or to pack them anew.</summary>
internal static class StoredParts
{
    private static readonly ColumnChoice AllColumns = new([], []);

    /// <exception cref="InvalidDataException">The file is missing, or is not what the pack says.</exception>
    public static SourceFile Open(RunStore store, Pack pack, PackTable table) =>
        Open(Locate(store, pack, table), table.RowCount);

    /// <exception cref="InvalidDataException">The file is missing, or has another size.</exception>
    public static string Locate(RunStore store, Pack pack, PackTable table)
    {
        if (store.Shelf.Locate(pack, table) is { } path)
            return path;
        store.Packs.Refresh();
        if (!store.Packs.Live.Contains(pack))
            throw FileErrors.Changed(store.Folder.Path);
        throw TableFiles.Missing(store.Folder.Published(table.Name, pack.Number), "its runs");
    }

    public static PackPart OfLoose(RunStore store, RunPlan plan, RunId run)
    {
        var record = store.ReadFinished(run);
        var tables = record.Tables.Select(table =>
        {
            var file = Open(store.Locate(run, table), table.Rows);
            var timeline = plan.TimelineOfRuns(file.Timeline).WithRun($"{run}", file.Timeline.RunOf($"{run}"));
            return PartOf(table.Name, file, [table.Rows], [table.Marks]) with { Timeline = timeline };
        });
        return new PackPart([PackedRun.Of(run, record)], [.. tables]) { IsStored = true };
    }

    public static PackPart Of(RunStore store, Pack pack)
    {
        var tables = pack.Tables.Select(table =>
        {
            var file = Open(store, pack, table);
            var ids = pack.Runs.Where((_, index) => table.Rows[index] is not null).Select(run => $"{run.Id}");
            return PartOf(table.Name, file, table.Rows, table.Marks) with
            {
                Timeline = file.Timeline with { RunIds = ids },
            };
        });
        return new PackPart(pack.Runs, [.. tables]) { Source = pack, IsStored = true };
    }

    /// <summary>Some runs of a pack.</summary>
    public static PackPart Some(RunStore store, Pack pack, Func<RunId, bool> isKept)
    {
        int[] kept = [.. Enumerable.Range(0, pack.Runs.Length).Where(index => isKept(pack.Runs[index].Id))];
        if (kept.Length == 0)
            return new PackPart([], []) { Source = pack };
        var ids = kept.Select(index => $"{pack.Runs[index].Id}").ToHashSet();
        var all = Of(store, pack);
        var tables = all.Tables.Select(table =>
            table with
            {
                Rows = Array.ConvertAll(kept, index => table.Rows[index]),
                Marks = Array.ConvertAll(kept, index => table.Marks[index]),
                Timeline = table.Timeline with { RunIds = table.Timeline.RunIds.Where(ids.Contains) },
                Read = builder => table.Read(builder).SelectMany(batch => RowsOf(batch, ids)),
            }
        );
        return all with { Runs = Array.ConvertAll(kept, index => pack.Runs[index]), Tables = [.. tables] };
    }

    private static IEnumerable<RowBatch> RowsOf(RowBatch batch, HashSet<string> ids)
    {
        var runs = batch.Buffer.Columns[0];
        int[] rows = [.. Enumerable.Range(batch.Start, batch.RowCount).Where(row => ids.Contains(runs.Format(row)!))];
        return rows.Length == 0 ? [] : [batch.Buffer.Gather(rows).Slice(0, rows.Length)];
    }

    public static SourceFile Open(string path, long rows)
    {
        var file = SourceFile.Open(path, AllColumns);
        if (file.RowCount != rows)
        {
            throw FileErrors.CannotRead(
                path,
                $"it has {file.RowCount} rows, and the manifest says {rows}. Restore both from a copy."
            );
        }

        return file;
    }

    private static TablePart PartOf(string name, SourceFile file, long?[] rows, long[] marks) =>
        new(name, file.Schema, file.Timeline, rows, _ => TableScan.Read([RowGroups.All(file)], file.Schema))
        {
            Bytes = file.Stamp.Length,
            Marks = marks,
            DecimalScale = file.DecimalScale,
        };
}
