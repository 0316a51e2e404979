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

    /// <param name="parent">Where it lies meanwhile.</param>
    /// <param name="prefix">Its name up to the dot.</param>
    public DraftFolder(string parent, string prefix)
    {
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

    /// <returns>False if that name is taken.</returns>
    public bool TryPublish(string target)
    {
        Directory.CreateDirectory(System.IO.Path.GetDirectoryName(target)!);
        try
        {
            Directory.Move(Path, target);
            return true;
        }
        catch (IOException) when (Directory.Exists(target))
        {
            return false;
        }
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
