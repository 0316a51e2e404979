using System.Collections.Concurrent;

namespace SimRecorder;

/// <summary>
/// Makes the tables' folders agree with the <see cref="PackLog"/>. Any process may do any of it, again or at once, so
/// whoever next looks finishes what a killed one began.
/// </summary>
internal sealed class PackShelf(ExperimentFolder folder, PackLog log)
{
    private const string MarkText =
        "This table is being packed, so some of its files are not here. "
        + "If the packing was interrupted, Experiment.Open of the study completes it.\n";

    private readonly ConcurrentDictionary<int, bool> _published = [];

    /// <param name="loose">The finished runs with files of their own. Where one is packed too, the pack counts.</param>
    public void Settle(IEnumerable<RunId> loose)
    {
        log.Refresh();
        if (log.Live.Length == 0)
            return;
        List<RunId> superseded = [.. loose.Where(InWholePack())];
        var replaced = log.Replaced();
        var tables = TablesWithFolders();

        // The old files go before the new come, so that no run is ever there twice.
        if (superseded.Count + replaced.Count > 0)
            Array.ForEach(tables, table => Mark(folder.PackingMark(table)));
        superseded.ForEach(run => Remove(folder.FinishedRun(run), tables, table => folder.Published(table, run)));
        foreach (var pack in replaced)
        {
            if (IsSuperfluous(pack))
                Remove(folder.PackEntry(pack), tables, table => folder.Published(table, pack));
            else
                Array.ForEach(tables, table => Unpublish(pack, table));
        }

        foreach (var pack in log.Live.Where(pack => !_published.ContainsKey(pack.Number)))
        {
            foreach (var table in pack.Tables)
                TableFiles.Publish(Unpublished(pack, table), folder.Published(table.Name, pack.Number));
            _published[pack.Number] = true;
        }

        foreach (var mark in tables.Select(folder.PackingMark).Where(File.Exists))
            File.Delete(mark);
    }

    /// <summary>
    /// Deletes files that repeat the rows of a pack, as a copy from before a packing brings back. Other programs would
    /// count those twice.
    /// </summary>
    /// <exception cref="InvalidDataException">A file is of a pack that the manifest has lost.</exception>
    public void RemoveStrays()
    {
        // A pack that the user has given up is damaged, but its files may yet be of use.
        foreach (var pack in log.Live.Where(pack => pack.Runs.Length == 0))
            Array.ForEach(TablesWithFolders(), table => Unpublish(pack.Number, table));
        Strays().ForEach(Delete);
    }

    /// <returns>Null if its entry is gone or damaged.</returns>
    public Pack? TryRead(int number)
    {
        try
        {
            return Pack.Read(folder, number);
        }
        catch (InvalidDataException)
        {
            return null;
        }
    }

    /// <summary>Changes nothing.</summary>
    /// <inheritdoc cref="RemoveStrays" path="/exception"/>
    public void CheckEntries() => Strays();

    /// <returns>Null if the file is missing.</returns>
    /// <exception cref="InvalidDataException">It has another size than was written.</exception>
    public string? Locate(Pack pack, PackTable table)
    {
        folder.Check();

        // In the order in which it moves. It stays where it was written if the folder is read-only.
        string[] places = [Unpublished(pack, table), folder.Published(table.Name, pack.Number)];
        return Array.Find(places, path => TableFiles.IsWhole(path, table.Bytes, $"pack {pack.Number}"));
    }

    private static void Mark(string path)
    {
        using var mark = new FileStream(path, FileMode.OpenOrCreate, FileAccess.Write, SharedFile.WithWriters);
        mark.Write(System.Text.Encoding.UTF8.GetBytes(MarkText));
    }

    private static void Delete(string path)
    {
        try
        {
            File.Delete(path);
        }
        catch (DirectoryNotFoundException)
        {
            // Another process was quicker.
        }
    }

    /// <returns>Null if the file cannot be read.</returns>
    private static RunId[]? RunsIn(string file)
    {
        try
        {
            var ids = ParquetRecording.Open(file).Aggregate(a => a.GroupBy("Run").Count("Rows")).Column<string>("Run");
            return Array.ConvertAll(ids, id => RunId.Parse(id) ?? throw new InvalidDataException());
        }
        catch (Exception error) when (error is IOException or InvalidDataException or ArgumentException)
        {
            return null;
        }
    }

    // When folders are merged, a pack of one may have a number that the other has voided.
    private bool IsSuperfluous(int replaced)
    {
        var (isPacked, drops) = (InWholePack(), log.Dropped());
        return TryRead(replaced) is { } pack
            && Array.TrueForAll(pack.Runs, run => isPacked(run.Id) || drops.Contains(run.Id));
    }

    // Other programs would count its rows.
    private void Unpublish(int pack, string table)
    {
        var (published, entry) = (folder.Published(table, pack), folder.PackEntry(pack));
        if (File.Exists(published))
        {
            FileSwap.TryRename(
                () => File.Move(published, ExperimentFolder.Unpublished(entry, table), overwrite: true),
                isFutile: () => !File.Exists(published) || !Directory.Exists(entry)
            );
        }
    }

    private List<string> Strays()
    {
        var pattern = log.Live.Length == 0 ? "pack-*.parquet" : "*.parquet";
        var files = TablesWithFolders()
            .SelectMany(table => Directory.GetFiles(folder.TableFolder(table), pattern))
            .ToList();

        // A process that has added a pack since is at work here, and does its own tidying.
        if (log.Refresh())
            return [];
        var (live, isPacked) = (log.Live, InWholePack());
        var strays = new List<string>();
        foreach (var file in files)
        {
            if (RunId.Parse(Path.GetFileNameWithoutExtension(file)) is { } run && isPacked(run))
                strays.Add(file);
            if (ExperimentFolder.PackOf(file) is not { } number || Directory.Exists(folder.PackEntry(number)))
                continue;
            if (number < (live.LastOrDefault()?.Number ?? 0) && RunsIn(file)?.All(isPacked) == true)
            {
                strays.Add(file);
            }
            else if (File.Exists(file))
            {
                throw FileErrors.CannotRead(
                    file,
                    $"its entry '{folder.PackEntry(number)}' is missing. Restore that, "
                        + "or delete this file to have its runs done again."
                );
            }
        }

        return strays;
    }

    private string[] TablesWithFolders() =>
        [.. Manifest.TableNames(folder).Where(table => Directory.Exists(folder.TableFolder(table)))];

    // While a pack lacks a file, the run's own may be the only copy.
    private Func<RunId, bool> InWholePack()
    {
        var known = new Dictionary<int, bool>();
        return run =>
        {
            if (log.Find(run) is not var (pack, _))
                return false;
            if (!known.TryGetValue(pack.Number, out var isWhole))
                known[pack.Number] = isWhole = IsWhole(pack);
            return isWhole;
        };
    }

    public bool IsWhole(Pack pack)
    {
        try
        {
            return Array.TrueForAll(pack.Tables, table => Locate(pack, table) is not null);
        }
        catch (InvalidDataException)
        {
            // Whoever reads that table is told.
            return false;
        }
    }

    private string Unpublished(Pack pack, PackTable table) =>
        ExperimentFolder.Unpublished(folder.PackEntry(pack.Number), table.Name);

    // The entry of the run or pack goes last, as it is what shows that something is left to do.
    private void Remove(string entry, string[] tables, Func<string, string> published)
    {
        folder.Check();
        foreach (var table in tables)
        {
            Delete(ExperimentFolder.Unpublished(entry, table));
            Delete(published(table));
        }

        DraftFolder.Discard(entry, folder.Drafts);
    }
}
