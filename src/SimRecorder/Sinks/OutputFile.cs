namespace SimRecorder;

/// <summary>
/// A file that one sink has to itself. Until <see cref="Start"/>, disposing it leaves things as they were found.
/// </summary>
internal sealed class OutputFile : IDisposable
{
    private readonly string _path;
    private readonly FileClaim _claim;
    private FileStream _stream;
    private bool _isUnusedNewFile;

    /// <exception cref="IOException">The file cannot be written; the message says why.</exception>
    public OutputFile(string fullPath, ExistingFile ifExists)
    {
        _path = fullPath;
        if (Directory.Exists(_path) || Path.EndsInDirectorySeparator(_path))
            throw Refusal("it is a folder", "Add a file name");
        _claim = new FileClaim(_path);
        try
        {
            var exists = File.Exists(Target);
            if (exists && ifExists == ExistingFile.Fail)
                throw Refusal("it exists, and IfExists is Fail", "Delete it, or choose another path");

            // Only the one who created a file may delete it, even where no lock decides a race.
            _isUnusedNewFile = !exists && !_claim.IsDevice;
            _stream = OpenStream(_isUnusedNewFile ? FileMode.CreateNew : FileMode.OpenOrCreate);
        }
        catch
        {
            _claim.Dispose();
            throw;
        }
    }

    /// <summary>The file that the path leads to, through any links.</summary>
    public string Target => _claim.Target;

    /// <summary>Zero for a pipe or a device.</summary>
    public long Length => _stream.CanSeek ? _stream.Length : 0;

    /// <summary>False for a pipe or a device, which nothing can be kept beside.</summary>
    public bool IsOrdinary => _stream.CanSeek && !_claim.IsDevice;

    /// <summary>Whether it has bytes that <see cref="SetAside"/> can keep.</summary>
    public bool CanBeSetAside => IsOrdinary && Length > 0 && _claim.HasLock;

    /// <summary>Puts another file in its place, before <see cref="Start"/>, and keeps the claim meanwhile.</summary>
    public void ReplaceWith(Action<FileStream> write, string? keepAs = null)
    {
        var draft = FileSwap.DraftOf(Target);
        try
        {
            using (var file = FilePermissions.CreateLike(draft, Target))
                write(file);
            _stream.Dispose();
            FileSwap.Replace(draft, Target, keepAs: keepAs);
        }
        finally
        {
            File.Delete(draft);
        }

        _stream = OpenStream(FileMode.Open);
    }

    /// <summary>Gives its bytes another name, before <see cref="Start"/>.</summary>
    public void SetAside(string aside)
    {
        try
        {
            ReplaceWith(_ => { }, keepAs: aside);
        }
        catch (Exception error)
            when (FileErrors.IsRefusal(error) && new FileInfo(Target) is { Exists: true, Length: > 0 })
        {
            // A file that is mounted by itself, or that Windows has open for another program, can only be copied.
            _stream.Dispose();
            File.Delete(aside);
            File.Copy(Target, aside);
            _stream = OpenStream(FileMode.Open);
        }
    }

    /// <summary>Cuts the file to this length, and gives the unbuffered stream that continues it.</summary>
    public FileStream Start(long keepBytes)
    {
        _isUnusedNewFile = false;
        if (Length > keepBytes)
            _stream.SetLength(keepBytes);
        if (keepBytes > 0)
            _stream.Position = keepBytes;
        return _stream;
    }

    public void Dispose()
    {
        using var claim = _claim;
        _stream.Dispose();
        if (_isUnusedNewFile)
            File.Delete(Target);
        _isUnusedNewFile = false;
    }

    private FileStream OpenStream(FileMode mode)
    {
        try
        {
            // On Unix, a writer that lets others read lets them write too. Asking for sole access first finds one
            // that the claim does not, such as a recorder on a hard link to this file. A reader is waited for.
            if (!OperatingSystem.IsWindows() && new FileInfo(Target) is { Exists: true, Length: > 0 })
            {
                FileSwap.KeepTrying(() =>
                    File.OpenHandle(Target, FileMode.Open, FileAccess.Write, FileShare.None).Dispose()
                );
            }

            return new FileStream(Target, mode, FileAccess.Write, FileShare.Read, bufferSize: 0);
        }
        catch (Exception error) when (FileErrors.IsRefusal(error))
        {
            throw FileErrors.WriteRefused(_path, error);
        }
    }

    private IOException Refusal(string cause, string fix) => FileErrors.CannotWrite(_path, cause, fix);
}
