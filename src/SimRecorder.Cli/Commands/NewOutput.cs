namespace SimRecorder.Cli;

/// <summary>
/// A file, with its sidecar, that is written in a hidden folder and takes its place only when it is whole.
/// </summary>
internal sealed class NewOutput
{
    private readonly string _path;
    private readonly string _input;
    private readonly bool _mayReplace;

    /// <exception cref="IOException">It may not be written.</exception>
    public NewOutput(string fullPath, string input, bool mayReplace)
    {
        (_path, _input, _mayReplace) = (fullPath, input, mayReplace);
        var (real, realInput) = (RealPath.Of(_path), RealPath.Of(input));
        if (RealPath.Comparer.Equals(real, realInput))
            throw Refusal("it is the input", "Choose another path");
        if (RealPath.Comparer.Equals(Path.GetDirectoryName(real), realInput) && !StudyFollower.IsStudy(realInput))
            throw Refusal("it is in the folder that is read, whose rows would then be there twice", "Choose another");
        if (RealPath.Comparer.Equals(Path.GetDirectoryName(realInput), DraftFolder(real)))
            throw Refusal("the input is an unfinished copy of it, which would be removed", "Choose another path");
        if (Directory.Exists(_path))
            throw Refusal("it is a folder", "Add a file name");
        if (!Directory.Exists(Path.GetDirectoryName(real)))
            throw Refusal("its folder does not exist", "Create that first");
        CheckFree();
    }

    /// <param name="write">Writes a file at the path that it is given.</param>
    public void Write(Action<string> write)
    {
        using var claim = new FileClaim(_path);
        var folder = DraftFolder(claim.Target);
        var draft = Path.Combine(folder, Path.GetFileName(_path));
        try
        {
            Remove(folder);
            CreatePrivately(folder);
            write(draft);
            CheckFree();
            Publish(draft, claim.Target);
            if (File.Exists(Sidecar.PathFor(draft)))
                Publish(Sidecar.PathFor(draft), RealPath.Of(Sidecar.PathFor(_path)));
        }
        catch (Exception error) when (IsOfWriting(error, folder))
        {
            throw Refusal(CauseOf(error, draft, folder), "Nothing was written", error);
        }
        finally
        {
            Remove(folder);
        }
    }

    // The claim on the file makes this name ours, so what a killed command has left there can go.
    private static string DraftFolder(string realPath) =>
        Path.Combine(Path.GetDirectoryName(realPath)!, $".simrec-{Path.GetFileName(realPath)}");

    private static void Remove(string folder)
    {
        if (Directory.Exists(folder))
            Directory.Delete(folder, recursive: true);
    }

    private static void CreatePrivately(string folder)
    {
        const UnixFileMode forOwner = UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute;
        if (OperatingSystem.IsWindows())
            Directory.CreateDirectory(folder);
        else
            Directory.CreateDirectory(folder, forOwner);
    }

    private static void Publish(string draft, string realPath)
    {
        FilePermissions.Give(draft, FilePermissions.ModeOf(realPath));
        FileSwap.Replace(draft, realPath);
    }

    // A limit on the size of files surfaces as an argument out of range.
    private bool IsOfWriting(Exception error, string folder)
    {
        var isRefusal = FileErrors.IsRefusal(error) || error is OverflowException or ArgumentOutOfRangeException;
        var namesItsFile = error.Message.Contains($"'{_input}") || error.Message.Contains($"'{_path}'");
        return isRefusal && (error.Message.Contains(folder) || !namesItsFile);
    }

    // The sinks say that they have kept the rows so far, which is not so here.
    private string CauseOf(Exception error, string draft, string folder) =>
        Causes
            .Of(error)
            .Split([" The rows before", " The rows written"], StringSplitOptions.None)[0]
            .Replace(draft, _path)
            .Replace(folder, Path.GetDirectoryName(_path));

    private void CheckFree()
    {
        if (!_mayReplace && File.Exists(_path))
            throw Refusal("it exists", "Pass --force to replace it");
    }

    private IOException Refusal(string cause, string fix, Exception? inner = null) =>
        FileErrors.CannotWrite(_path, cause, fix, inner);
}
