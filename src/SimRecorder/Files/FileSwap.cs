namespace SimRecorder;

/// <summary>Gives a finished draft the place of a file, which may have readers.</summary>
internal static class FileSwap
{
    private const int UsualTries = 40;
    private const int PauseMilliseconds = 50;

    /// <summary>The hidden name under which the holder of a claim on a file drafts it.</summary>
    public static string DraftOf(string path) =>
        Path.Combine(Path.GetDirectoryName(path)!, $".{Path.GetFileName(path)}.tmp");

    /// <param name="draft">The new file, closed.</param>
    /// <param name="realPath">Its place, from <see cref="RealPath.Of"/>.</param>
    /// <param name="keepAs">A free name for the file that is there.</param>
    public static void Replace(string draft, string realPath, string? keepAs = null)
    {
        if (RealPath.IsDevice(realPath))
            throw new IOException($"'{realPath}' is a device, and a file cannot take its place.");
        if (OperatingSystem.IsWindows())
            KeepTrying(() => ReplaceUnderReaders(draft, realPath, keepAs));
        else if (keepAs is not null)
            ReplaceUnderReaders(draft, realPath, keepAs);
        else
            File.Move(draft, realPath, overwrite: true);
    }

    /// <summary>
    /// For a small file of our own that must never be missing, as one is for a moment while Windows replaces it.
    /// </summary>
    public static void Update(string draft, string realPath, bool waits = true) =>
        KeepTrying(
            () => File.Move(draft, realPath, overwrite: true),
            waits && OperatingSystem.IsWindows() ? UsualTries : 1
        );

    /// <summary>
    /// Windows moves nothing onto an open file. It does replace one whose readers allow deletion, as ours do.
    /// </summary>
    public static void ReplaceUnderReaders(string draft, string path, string? keepAs = null)
    {
        if (File.Exists(path))
            File.Replace(draft, path, keepAs, ignoreMetadataErrors: true);
        else
            File.Move(draft, path, overwrite: true);
    }

    /// <summary>
    /// Renames a file or a folder, and waits for a virus scanner that has it open.
    /// </summary>
    /// <param name="rename">Tries once.</param>
    /// <param name="isFutile">Whether a refusal will stand, as when another process has won the name.</param>
    /// <returns>False if it is futile.</returns>
    public static bool TryRename(Action rename, Func<bool> isFutile)
    {
        var isRenamed = false;
        KeepTrying(() =>
        {
            try
            {
                rename();
                isRenamed = true;
            }
            catch (Exception error) when (FileErrors.IsRefusal(error) && isFutile())
            {
                // Another try would change nothing.
            }
        });
        return isRenamed;
    }

    /// <summary>Other readers, such as a virus scanner, must be waited for.</summary>
    public static void KeepTrying(Action replace, int tries = UsualTries)
    {
        for (var attempt = 1; ; attempt++)
        {
            try
            {
                replace();
                return;
            }
            catch (Exception error) when (FileErrors.IsRefusal(error) && attempt < tries)
            {
                Thread.Sleep(PauseMilliseconds);
            }
        }
    }
}
