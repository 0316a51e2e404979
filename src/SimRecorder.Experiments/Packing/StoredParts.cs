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
        return new PackPart([PackedRun.Of(run, record)], [.. tables]);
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
        return new PackPart(pack.Runs, [.. tables]) { Source = pack };
    }

    /// <summary>All runs of a pack but one.</summary>
    public static PackPart Without(RunStore store, Pack pack, int index)
    {
        var id = pack.Runs[index].Id.ToString();
        var tables = Of(store, pack)
            .Tables.Select(table =>
                table with
                {
                    Rows = [.. table.Rows[..index], .. table.Rows[(index + 1)..]],
                    Marks = [.. table.Marks[..index], .. table.Marks[(index + 1)..]],
                    Timeline = table.Timeline with { RunIds = table.Timeline.RunIds.Where(other => other != id) },
                    Read = builder => table.Read(builder).SelectMany(batch => RowsOfOthers(batch, id)),
                }
            );
        return new PackPart([.. pack.Runs[..index], .. pack.Runs[(index + 1)..]], [.. tables]) { Source = pack };
    }

    private static IEnumerable<RowBatch> RowsOfOthers(RowBatch batch, string id)
    {
        int[] rows =
        [
            .. Enumerable.Range(batch.Start, batch.RowCount).Where(row => batch.Buffer.Columns[0].Format(row) != id),
        ];
        return rows.Length == 0 ? [] : [batch.Buffer.Gather(rows).Slice(0, rows.Length)];
    }

    private static SourceFile Open(string path, long rows)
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
