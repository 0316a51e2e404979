namespace SimRecorder;

/// <summary>
/// A hidden file that gets its real name in one step. It overwrites the draft that a killed run left, so its owner
/// must hold a <see cref="FileClaim"/>.
/// </summary>
internal sealed class DraftFile : IDisposable
{
    private readonly string _path;
    private readonly string _draft;
    private bool _isGone;

    /// <param name="path">Its real name.</param>
    /// <param name="mode">For when no file has that name, and so a mode to keep.</param>
    /// <exception cref="IOException">It cannot be written; the message says why.</exception>
    public DraftFile(string path, UnixFileMode? mode = null)
    {
        (_path, _draft) = (path, FileSwap.DraftOf(path));
        try
        {
            Stream = new Synchronously.File(_draft, FileMode.Create, FileAccess.Write, FileShare.None);
            FilePermissions.Give(_draft, FilePermissions.ModeOf(path) ?? mode);
        }
        catch (Exception error) when (FileErrors.IsRefusal(error))
        {
            throw FileErrors.WriteRefused(path, error);
        }
    }

    public FileStream Stream { get; }

    /// <param name="sync">Whether to wait for the disk.</param>
    /// <param name="keepAs">A free name for the file that it replaces.</param>
    public void Publish(bool sync, string? keepAs = null)
    {
        Disk.Close(Stream, sync);

        // From here on the draft is a whole file, and is worth keeping even if it cannot be moved.
        _isGone = true;
        try
        {
            FileSwap.Replace(_draft, _path, keepAs: keepAs);
        }
        catch (Exception error) when (FileErrors.IsRefusal(error))
        {
            throw FileErrors.CannotWrite(
                _path,
                error.Message,
                $"The rows are in '{Rescue()}': rename that file",
                error
            );
        }
    }

    public void Dispose()
    {
        if (_isGone)
            return;
        _isGone = true;
        try
        {
            Stream.Dispose();
        }
        finally
        {
            File.Delete(_draft);
        }
    }

    // The next run would overwrite the draft.
    private string Rescue()
    {
        var rescue = FreeName.Beside(_path, "rescued");
        try
        {
            File.Move(_draft, rescue);
            return rescue;
        }
        catch (Exception error) when (FileErrors.IsRefusal(error))
        {
            return _draft;
        }
    }
}
