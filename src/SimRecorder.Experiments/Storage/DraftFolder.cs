namespace SimRecorder;

/// <summary>
/// A folder that is filled in private and then gets its real name in one step. A folder is never renamed over one that
/// has files, on network file systems too, so of several processes exactly one succeeds, without a lock.
/// </summary>
internal sealed class DraftFolder : IDisposable
{
    /// <summary>The prefix of folders that are being deleted.</summary>
    public const string Discarded = "discarded";

    /// <summary>The prefix of packs that are being written.</summary>
    public const string OfPack = "pack";

    private readonly ExperimentFolder _study;

    /// <param name="study">It is published only into this one.</param>
    /// <param name="prefix">Its name up to the dot.</param>
    /// <param name="parent">Where it lies meanwhile, if not among the study's drafts.</param>
    public DraftFolder(ExperimentFolder study, string prefix, string? parent = null)
    {
        study.Check();
        _study = study;
        parent ??= study.Drafts;
        Path = NewPath(parent, prefix);
        try
        {
            Directory.CreateDirectory(Path);
        }
        catch (Exception error) when (FileErrors.IsRefusal(error))
        {
            throw FileErrors.CannotWrite(parent, error.Message, "Choose a folder that you may write", error);
        }
    }

    public string Path { get; }

    /// <summary>
    /// Deletes what is only in the way, and may be gone already or still in use. It is renamed first, so that no other
    /// process finds it half deleted, or publishes it so.
    /// </summary>
    /// <param name="folder">What to delete.</param>
    /// <param name="drafts">Where it lies meanwhile.</param>
    public static void Discard(string folder, string drafts)
    {
        if (!Directory.Exists(folder))
            return;
        var aside = NewPath(drafts, Discarded);
        Tidy(() =>
        {
            Directory.CreateDirectory(drafts);
            Directory.Move(folder, aside);
            Directory.Delete(aside, recursive: true);
        });
    }

    /// <summary>Deletes a folder that has no file at any depth. One that comes meanwhile keeps it there.</summary>
    public static void RemoveIfEmpty(string folder)
    {
        if (!Directory.Exists(folder))
            return;
        Tidy(() =>
        {
            if (Directory.EnumerateFiles(folder, "*", SearchOption.AllDirectories).Any())
                return;
            Array.ForEach(Directory.GetDirectories(folder), RemoveIfEmpty);
            Directory.Delete(folder);
        });
    }

    /// <returns>False if that name is taken.</returns>
    public bool TryPublish(string target)
    {
        // A draft moves with its study's manifest, so one that passes this check cannot reach another study.
        var isPublished = FileSwap.TryRename(
            () =>
            {
                _study.Check();
                Directory.CreateDirectory(System.IO.Path.GetDirectoryName(target)!);
                Directory.Move(Path, target);
            },
            isFutile: () => Directory.Exists(target) || !Directory.Exists(Path) || !_study.HoldsItsStudy
        );
        if (isPublished)
            return true;
        _study.Check();
        return Directory.Exists(target)
            ? false
            : throw FileErrors.CannotWrite(target, "its draft has been deleted", "Run it again");
    }

    public void Dispose()
    {
        if (Directory.Exists(Path))
            Tidy(() => Directory.Delete(Path, recursive: true));
    }

    private static string NewPath(string parent, string prefix) =>
        System.IO.Path.Combine(parent, $"{prefix}.{Guid.NewGuid():N}");

    private static void Tidy(Action delete)
    {
        try
        {
            delete();
        }
        catch (Exception error) when (FileErrors.IsRefusal(error))
        {
            // Nothing reads it, and a later run tries again.
        }
    }
}
