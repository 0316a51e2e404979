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
        List<RunId> superseded = [.. loose.Where(log.Has)];
        var replaced = log.Replaced();
        string[] tables = [.. Manifest.TableNames(folder).Where(table => Directory.Exists(folder.TableFolder(table)))];

        // The old files go before the new come, so that no run is ever there twice.
        if (superseded.Count + replaced.Count > 0)
            Array.ForEach(tables, table => Mark(folder.PackingMark(table)));
        superseded.ForEach(run => Remove(run, tables));
        replaced.ForEach(pack => Remove(pack, tables));
        foreach (var pack in log.Live.Where(pack => !_published.ContainsKey(pack.Number)))
        {
            foreach (var table in pack.Tables)
                TableFiles.Publish(Unpublished(pack, table), folder.Published(table.Name, pack.Number));
            _published[pack.Number] = true;
        }

        foreach (var mark in tables.Select(folder.PackingMark).Where(File.Exists))
            File.Delete(mark);
    }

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

    private string Unpublished(Pack pack, PackTable table) =>
        ExperimentFolder.Unpublished(folder.PackEntry(pack.Number), table.Name);

    // The record goes last, as it is what shows that something is left to do.
    private void Remove(RunId run, string[] tables)
    {
        foreach (var table in tables)
        {
            Delete(ExperimentFolder.Unpublished(folder.FinishedRun(run), table));
            Delete(folder.Published(table, run));
        }

        DraftFolder.Discard(folder.FinishedRun(run), folder.Drafts);
    }

    private void Remove(int pack, string[] tables)
    {
        foreach (var table in tables)
        {
            Delete(ExperimentFolder.Unpublished(folder.PackEntry(pack), table));
            Delete(folder.Published(table, pack));
        }

        DraftFolder.Discard(folder.PackEntry(pack), folder.Drafts);
    }
}
