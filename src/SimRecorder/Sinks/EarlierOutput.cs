namespace SimRecorder;

/// <summary>What stood at a sink's path. It is kept until the new run has closed in order.</summary>
internal sealed class EarlierOutput
{
    private string? _path;
    private Action<string>? _delete;
    private string? _told;

    /// <summary>Whether there is one, and it has not made room yet.</summary>
    public bool IsInPlace => _path is not null && _delete is null;

    /// <summary>Whether the recorder is being closed after an exception, which the program may have caught.</summary>
    public bool RunMayHaveFailed { get; set; }

    public void FoundAt(string path) => _path = path;

    /// <param name="aside">Where it has gone.</param>
    /// <param name="delete">Deletes it there.</param>
    public void MovedTo(string aside, Action<string> delete) => (_path, _delete) = (aside, delete);

    /// <summary>Whether a run that closes in order has no more use for it.</summary>
    public bool MayGo(bool hasRows) => hasRows || !RunMayHaveFailed;

    /// <summary>For when the new output is complete.</summary>
    public void Release(bool hasRows)
    {
        if (_path is null || !MayGo(hasRows))
            return;
        _delete?.Invoke(_path);
        _path = null;
    }

    /// <summary>Says where it is, if it is still kept.</summary>
    public void Tell()
    {
        if (_path is null || _path == _told)
            return;
        _told = _path;
        Console.Error.WriteLine(
            TerminalText.Escape($"SimRecorder: this run may lack rows, so the earlier output is kept as '{_path}'.")
        );
    }
}
