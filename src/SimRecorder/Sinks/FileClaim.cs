namespace SimRecorder;

/// <summary>
/// One sink's sole right to a file, against recorders in this process and in others. The lock is on a hidden file
/// beside it: the file itself may be replaced, and on NFS a lock on it would keep its readers out.
/// </summary>
internal sealed class FileClaim : IDisposable
{
    // The paths that this process has claimed, and its own lock. It serves where the file system has no locks.
    private static readonly HashSet<string> LivePaths = new(RealPath.Comparer);

    private readonly string _livePath;
    private readonly LockFile? _lock;
    private bool _isDisposed;

    /// <summary>Creates the file's folder if it is missing.</summary>
    /// <exception cref="IOException">The file cannot be claimed; the message says why.</exception>
    public FileClaim(string fullPath)
    {
        Target = RealPath.Of(fullPath);
        FilePermissions.CheckMayReplace(Target);

        // Any number of links may lead to /dev/null.
        _livePath = IsDevice ? fullPath : Target;
        lock (LivePaths)
        {
            if (!LivePaths.Add(_livePath))
                throw Taken(fullPath, "Dispose that one first, or give each its own file");
        }

        try
        {
            if (!IsDevice && !LockFile.TryTake(PrepareLockPath(fullPath), out _lock))
                throw Taken(fullPath, "Let that one finish, or choose a path that no other program has open");
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    /// <summary>The file that the path leads to, through any links.</summary>
    public string Target { get; }

    public bool IsDevice => RealPath.IsDevice(Target);

    /// <summary>False if its folder takes no new file.</summary>
    public bool HasLock => _lock is not null;

    public void Dispose()
    {
        if (_isDisposed)
            return;
        _isDisposed = true;
        _lock?.Dispose();
        lock (LivePaths)
            LivePaths.Remove(_livePath);
    }

    private static IOException Taken(string path, string fix) =>
        FileErrors.CannotWrite(path, "another recorder is writing to it", fix);

    private string PrepareLockPath(string fullPath)
    {
        try
        {
            var folder = Directory.CreateDirectory(Path.GetDirectoryName(Target)!);
            return Path.Combine(folder.FullName, $".{Path.GetFileName(Target)}.lck");
        }
        catch (Exception error) when (FileErrors.IsRefusal(error))
        {
            throw FileErrors.WriteRefused(fullPath, error);
        }
    }
}
