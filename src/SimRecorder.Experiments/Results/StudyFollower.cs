namespace SimRecorder;

/// <summary>
/// Keeps up with a study that may still be running. It changes nothing in the folder, and reads each run's record once.
/// </summary>
internal sealed class StudyFollower
{
    private readonly ExperimentFolder _folder;
    private State _state;

    /// <exception cref="InvalidDataException">
    /// The folder holds no experiment, is damaged, or is from a later release.
    /// </exception>
    public StudyFollower(string fullPath)
    {
        _folder = new ExperimentFolder(fullPath);
        _state = Read(earlier: null);
    }

    public Study Now => _state.Study;

    public static bool IsStudy(string fullPath) => Directory.Exists(new ExperimentFolder(fullPath).Manifest);

    /// <summary>
    /// The rows of a table's runs that an earlier state of the study lacked, or null if there are none.
    /// </summary>
    public static TableView? RunsAdded(Study earlier, Study later, string table)
    {
        HashSet<RunId> known =
        [
            .. earlier.FindTable(table)?.Files.Select(file => earlier.Plan.IdAt(file.Position)) ?? [],
        ];
        var all = later.FindTable(table)!;
        var added = all.Files.FindAll(file => !known.Contains(later.Plan.IdAt(file.Position)));
        return added.Count == 0 ? null : TableSource.Of(all with { Files = added }, later.IsComplete);
    }

    /// <summary>After an error, it is as it was.</summary>
    public Growth Update()
    {
        var before = _state;
        if (IsAnotherStudy())
        {
            _state = Read(earlier: null);
            return Growth.Replaced;
        }

        var now = Read(before);
        if (ReferenceEquals(now, before))
            return Growth.None;
        var hasAll = now.Finished.IsSupersetOf(before.Finished);
        _state = hasAll ? now : Read(earlier: null);
        return hasAll ? Growth.Added : Growth.Reread;
    }

    private static HashSet<(string, DateTime)> Listing(string folder)
    {
        var entries = Directory.Exists(folder) ? new DirectoryInfo(folder).GetDirectories() : [];
        return [.. entries.Select(entry => (entry.Name, entry.LastWriteTimeUtc))];
    }

    // The identity is also written anew for the first pack, and a single plan may be deleted.
    private bool IsAnotherStudy() =>
        !_state.Study.Store.Folder.HoldsItsStudy
        || (
            File.GetLastWriteTimeUtc(_folder.Identity) != _state.Created
            && !Listing(_folder.Plans).Overlaps(_state.Plans)
        );

    private State Read(State? earlier)
    {
        var created = File.GetLastWriteTimeUtc(_folder.Identity);
        var manifest = Manifest.Open(_folder);
        if (earlier is null && new EarlierStudies(_folder.Home).IsMoving)
        {
            throw FileErrors.CannotRead(
                _folder.Path,
                "a study is being moved there. If that was interrupted, Run or Experiment.Open completes it."
            );
        }

        var store = earlier?.Study.Store ?? new RunStore(manifest.Folder) { IsReadOnly = true };

        // The runs first: each was planned before it finished.
        var finished = store.FinishedIds();
        var (plans, failures) = (Listing(_folder.Plans), Listing(_folder.Failed));
        failures.UnionWith(
            UnderwayNote.ReadAll(_folder).Where(note => note.HasDied).Select(note => (note.Path, default(DateTime)))
        );
        var packs = store.Packs.Live.LastOrDefault()?.Number;
        var hasSamePlans = earlier?.Plans.SetEquals(plans) == true;
        var hasSameEntries = hasSamePlans && failures.SetEquals(earlier!.Failures) && packs == earlier.LastPack;
        if (hasSameEntries && finished.SetEquals(earlier!.Finished))
            return earlier;

        if (earlier is null)
        {
            StoredModel.CheckIsOne(store.Folder);
            store.Shelf.CheckEntries();
        }

        var study = Study.Of(store, hasSamePlans ? earlier!.Study.Plan : manifest.ReadPlans(), finished);
        return new State(study, finished, plans, failures, packs, created);
    }

    private sealed record State(
        Study Study,
        HashSet<RunId> Finished,
        HashSet<(string, DateTime)> Plans,
        HashSet<(string, DateTime)> Failures,
        int? LastPack,
        DateTime Created
    );
}
