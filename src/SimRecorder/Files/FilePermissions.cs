namespace SimRecorder;

/// <summary>
/// A rename asks only the folder's leave, and gives the name to a file with the default mode. These make it behave as
/// writing in place does.
/// </summary>
internal static class FilePermissions
{
    /// <exception cref="IOException">The file exists, and is read-only.</exception>
    public static void CheckMayReplace(string realPath)
    {
        // On Unix, IsReadOnly would also refuse root the files of other users.
        var isReadOnly = ModeOf(realPath) is { } mode
            ? !mode.HasFlag(UnixFileMode.UserWrite)
            : new FileInfo(realPath) is { Exists: true, IsReadOnly: true };
        if (isReadOnly)
            throw FileErrors.CannotWrite(realPath, "it is read-only", "Make it writable, or choose another path");
    }

    /// <summary>Null on Windows, where a file that replaces another takes over its rights, and for no file.</summary>
    public static UnixFileMode? ModeOf(string path) =>
        OperatingSystem.IsWindows() || !File.Exists(path) ? null : File.GetUnixFileMode(path);

    /// <summary>Comes before anything is written to the draft, unless its folder is private.</summary>
    public static void Give(string draft, UnixFileMode? mode)
    {
        // A file system with one mode for all files may refuse the call.
        if (mode is { } kept && !OperatingSystem.IsWindows() && File.GetUnixFileMode(draft) != kept)
            File.SetUnixFileMode(draft, kept);
    }

    /// <summary>An empty file with the mode of the one that it is to replace.</summary>
    public static FileStream CreateLike(string draft, string replaced)
    {
        var file = File.Create(draft);
        Give(draft, ModeOf(replaced));
        return file;
    }
}
