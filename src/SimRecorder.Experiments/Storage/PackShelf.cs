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
        replaced.ForEach(pack => Remove(folder.PackEntry(pack), tables, table => folder.Published(table, pack)));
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
    public void RemoveStrays() => Strays().ForEach(Delete);

    /// <summary>Changes nothing.</summary>
    /// <inheritdoc cref="RemoveStrays" path="/exception"/>
    public void CheckEntries() => Strays();

    /// <returns>Null if the file is missing.</returns>
    /// <exception cref="InvalidDataException">It has another size than was written.</exception>
    public string? Locate(Pack pack, PackTable table)
    {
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
            var number = ExperimentFolder.PackOf(file);
            if (number > (live.LastOrDefault()?.Number ?? 0))
            {
                throw FileErrors.CannotRead(
                    file,
                    $"its entry '{folder.PackEntry(number.Value)}' is missing. Restore that, "
                        + "or delete this file to have its runs done again."
                );
            }

            var isVoid =
                number is not null && !Array.Exists(live, pack => pack.Number == number && pack.Runs.Length > 0);
            if (isVoid || (RunId.Parse(Path.GetFileNameWithoutExtension(file)) is { } run && isPacked(run)))
                strays.Add(file);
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

    private bool IsWhole(Pack pack)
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
        foreach (var table in tables)
        {
            Delete(ExperimentFolder.Unpublished(entry, table));
            Delete(published(table));
        }

        DraftFolder.Discard(entry, folder.Drafts);
    }
}
