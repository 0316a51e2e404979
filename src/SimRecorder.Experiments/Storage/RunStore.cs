using System.Collections.Concurrent;

namespace SimRecorder;

/// <summary>
/// The runs in a folder. A loose run is finished from the moment that its draft, with all its tables, is renamed. Its
/// files then move to their tables' folders, and if its process dies on the way, whoever next looks moves the rest.
/// There are no locks, so between any two steps another process may withdraw a run, and finish it anew.
/// </summary>
internal sealed class RunStore
{
    private readonly ExperimentFolder _folder;
    private readonly ConcurrentDictionary<RunId, RunRecord> _recordsRead = [];

    public RunStore(ExperimentFolder folder)
    {
        _folder = folder;
        Packs = new PackLog(folder);
        Shelf = new PackShelf(folder, Packs);
    }

    public ExperimentFolder Folder => _folder;

    /// <summary>Whether it leaves files where it finds them, and reads each finished run's record only once.</summary>
    public bool IsReadOnly { get; init; }

    public PackLog Packs { get; }

    public PackShelf Shelf { get; }

    /// <summary>The finished runs that have files of their own.</summary>
    public IEnumerable<RunId> LooseIds => RunsIn(_folder.Finished);

    public HashSet<RunId> FinishedIds()
    {
        // In this order, as a run may be packed meanwhile.
        _folder.Check();
        HashSet<RunId> finished = [.. LooseIds];
        Packs.Refresh();
        finished.UnionWith(Packs.Live.SelectMany(pack => pack.Runs).Select(run => run.Id));
        return finished;
    }

    public bool IsFinished(RunId run) => Packs.Has(run) || IsLoose(run);

    /// <summary>Completes what a process that stored a pack may have left undone.</summary>
    public void Settle()
    {
        Shelf.Settle(LooseIds);
        foreach (var run in RunsIn(_folder.Failed).Where(Packs.Has).ToList())
            DraftFolder.Discard(_folder.FailedRun(run), _folder.Drafts);
    }

    /// <exception cref="IOException">The run is no longer finished.</exception>
    public RunRecord ReadFinished(RunId run)
    {
        return IsReadOnly && !Packs.Has(run) ? _recordsRead.GetOrAdd(run, Read) : Read(run);

        RunRecord Read(RunId id) => TryReadFinished(id) ?? throw FileErrors.Changed(_folder.Path);
    }

    /// <returns>Null if the run is not finished.</returns>
    public RunRecord? TryReadFinished(RunId run)
    {
        if ((TryReadPacked(run) ?? TryReadLoose(run)) is { } record)
            return record;
        Packs.Refresh();
        return TryReadPacked(run);
    }

    public Dictionary<RunId, RunRecord> ReadFailures()
    {
        var failures = new Dictionary<RunId, RunRecord>();
        var texts = new TextPool();
        foreach (var run in RunsIn(_folder.Failed))
        {
            try
            {
                var record = RunRecord.Read(_folder.FailedRun(run));
                var error = record.Error is null ? null : texts.Share(record.Error);
                failures[run] = record with
                {
                    Error = error,
                    Tables = [],
                    LibraryVersion = texts.Share(record.LibraryVersion),
                };
            }
            catch (Exception error) when (error is IOException or InvalidDataException)
            {
                // Another process is trying the run again, and until then it is pending.
            }
        }

        return failures;
    }

    /// <summary>
    /// The record of a finished run whose files are all in place. If one has been deleted, the run is no longer
    /// finished.
    /// </summary>
    public RunRecord? TryReuse(RunId run)
    {
        Packs.RefreshIfOld();
        while (!Packs.Has(run) && TryReadLoose(run) is { } record)
        {
            try
            {
                if (PublishAll(run, record))
                    return record;
                Packs.Refresh();
                if (!Packs.Has(run))
                    Withdraw(run, record);
                break;
            }
            catch (Exception error) when (error is IOException or InvalidDataException)
            {
                // It is a fault only if no other process has withdrawn the run meanwhile.
                if (IsStillFinishedAs(run, record))
                    throw;
            }
        }

        return TryReadPacked(run);
    }

    /// <summary>Makes a run unfinished, in one step, unless it has been withdrawn since that record was read.</summary>
    /// <exception cref="IOException">It has been.</exception>
    public void Withdraw(RunId run, RunRecord record)
    {
        // Named after the attempt, and kept until the run has finished anew. A slower process that has read the same
        // record finds the name taken, and so cannot withdraw the new run.
        var withdrawn = Path.Combine(_folder.Drafts, $"{run}.{record.Attempt}");
        bool IsGone() => !IsStillFinishedAs(run, record);
        void Move() => Directory.Move(_folder.FinishedRun(run), withdrawn);

        // If it is there already, the run has been restored from a copy.
        var wasRestored = Directory.Exists(withdrawn) && !IsGone();
        if (wasRestored)
            DraftFolder.Discard(withdrawn, _folder.Drafts);
        _folder.Check();
        Directory.CreateDirectory(_folder.Drafts);
        if (IsGone() || !FileSwap.TryRename(Move, IsGone))
            throw FileErrors.Changed(_folder.Path);
    }

    /// <summary>Makes a loose run unfinished, and takes its files out of the tables.</summary>
    public void Revoke(RunId run)
    {
        if (TryReadLoose(run) is not { } record)
            return;
        _folder.Check();
        foreach (var table in record.Tables)
            File.Delete(_folder.Published(table.Name, run));
        Withdraw(run, record);
    }

    /// <returns>False if another process has finished the run first.</returns>
    public bool Finish(PlannedRun run, DraftFolder draft, RunRecord record)
    {
        record.Write(draft.Path, run);
        if (!draft.TryPublish(_folder.FinishedRun(run.Id)))
            return false;

        // Whoever packs the run looks here afterwards, so one of the two sees the other.
        Packs.Refresh();
        if (Packs.Has(run.Id))
        {
            Settle();
            return false;
        }

        foreach (var table in record.Tables)
            Publish(run.Id, table.Name);
        DraftFolder.Discard(_folder.FailedRun(run.Id), _folder.Drafts);
        return true;
    }

    /// <summary>Keeps the error, and whatever the run had written, until it is tried again.</summary>
    public void Fail(PlannedRun run, DraftFolder draft, RunRecord record)
    {
        record.Write(draft.Path, run);
        DraftFolder.Discard(_folder.FailedRun(run.Id), _folder.Drafts);
        draft.TryPublish(_folder.FailedRun(run.Id));
    }

    /// <summary>The path of a loose run's file.</summary>
    public string Locate(RunId run, TableFile table)
    {
        var (waiting, path) = (UnpublishedPath(run, table.Name), _folder.Published(table.Name, run));

        // In the order in which it moves.
        if ((IsReadOnly || !TryPublish(run, table.Name)) && IsWhole(run, table, waiting))
            return waiting;
        if (IsWhole(run, table, path))
            return path;
        Packs.Refresh();
        throw Packs.Has(run) ? FileErrors.Changed(_folder.Path) : TableFiles.Missing(path, "that run");
    }

    /// <summary>Says whether a finished run's file of a table is still there. It looks once for each pack.</summary>
    public Func<RunId, string, bool> FileFinder()
    {
        Packs.Refresh();
        var known = new Dictionary<(int, string), bool>();
        return (run, table) =>
            (!Packs.Has(run) && IsLooseFileThere(run, table))
            || IsPackFileThere(run, table)
            || (Packs.Refresh() && IsPackFileThere(run, table));

        bool IsLooseFileThere(RunId run, string table) =>
            IsEitherThere(UnpublishedPath(run, table), _folder.Published(table, run));

        bool IsPackFileThere(RunId run, string table)
        {
            if (Packs.Find(run) is not var (pack, _))
                return false;
            if (!known.TryGetValue((pack.Number, table), out var isThere))
            {
                var waiting = ExperimentFolder.Unpublished(_folder.PackEntry(pack.Number), table);
                known[(pack.Number, table)] = isThere = IsEitherThere(waiting, _folder.Published(table, pack.Number));
            }

            return isThere;
        }

        // It may move from the one place to the other meanwhile.
        static bool IsEitherThere(string waiting, string published) =>
            File.Exists(published) || File.Exists(waiting) || File.Exists(published);
    }

    /// <summary>Only those of finished runs: any other may belong to a process that is still at work.</summary>
    /// <param name="ofPacksToo">A process that is still writing one would begin it again.</param>
    public void RemoveLeftDrafts(bool ofPacksToo = false)
    {
        foreach (var draft in NamesIn(_folder.Drafts))
        {
            // Asked after the draft was seen, as a run that was finished earlier may be under way again.
            var owner = Path.GetFileNameWithoutExtension(draft);
            var isOwnerless = owner == DraftFolder.Discarded || (ofPacksToo && owner == DraftFolder.OfPack);
            if (isOwnerless || (RunId.Parse(owner) is { } run && IsFinished(run)))
                DraftFolder.Discard(Path.Combine(_folder.Drafts, draft), _folder.Drafts);
        }
    }

    private static IEnumerable<RunId> RunsIn(string parent) => NamesIn(parent).Select(RunId.Parse).OfType<RunId>();

    private static IEnumerable<string> NamesIn(string parent) =>
        Directory.Exists(parent) ? Directory.EnumerateDirectories(parent).Select(child => Path.GetFileName(child)) : [];

    private static bool IsWhole(RunId run, TableFile table, string path) =>
        TableFiles.IsWhole(path, table.Bytes, $"run {run}");

    private bool IsLoose(RunId run) => Directory.Exists(_folder.FinishedRun(run));

    private RunRecord? TryReadPacked(RunId run) => Packs.Find(run) is var (pack, index) ? pack.RecordAt(index) : null;

    private RunRecord? TryReadLoose(RunId run)
    {
        try
        {
            return ReadIfThere();
        }
        catch (Exception error) when (error is IOException or InvalidDataException)
        {
            // It may have been withdrawn just then, and even be back by now.
            return ReadIfThere();
        }

        RunRecord? ReadIfThere() => IsLoose(run) ? RunRecord.Read(_folder.FinishedRun(run)) : null;
    }

    private bool IsStillFinishedAs(RunId run, RunRecord record) => TryReadLoose(run)?.Attempt == record.Attempt;

    /// <returns>False if a file is missing.</returns>
    private bool PublishAll(RunId run, RunRecord record)
    {
        foreach (var table in record.Tables)
            Publish(run, table.Name);
        return record.Tables.All(table => IsWhole(run, table, _folder.Published(table.Name, run)));
    }

    private bool TryPublish(RunId run, string table)
    {
        try
        {
            Publish(run, table);
            return true;
        }
        catch (Exception error) when (FileErrors.IsRefusal(error))
        {
            // The folder may be read-only.
            return false;
        }
    }

    private void Publish(RunId run, string table) =>
        TableFiles.Publish(UnpublishedPath(run, table), _folder.Published(table, run));

    private string UnpublishedPath(RunId run, string table) =>
        ExperimentFolder.Unpublished(_folder.FinishedRun(run), table);
}
