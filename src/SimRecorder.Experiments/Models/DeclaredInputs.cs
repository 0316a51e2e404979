using System.Security.Cryptography;

namespace SimRecorder;

/// <summary>The files and folders of <c>WithInputs</c>, as they were when a study began.</summary>
internal sealed class DeclaredInputs
{
    private readonly string[] _paths;
    private readonly string _studyFolder;
    private ulong _stamps;

    /// <param name="paths">Full ones.</param>
    /// <param name="studyFolder">Left out if a folder has it, as the runs write there.</param>
    /// <exception cref="FileNotFoundException">One is missing.</exception>
    public DeclaredInputs(string[] paths, string studyFolder)
    {
        _paths = paths;
        _studyFolder = RealPath.Of(studyFolder);
        if (Array.Find(paths, path => !Path.Exists(path)) is { } missing)
        {
            var message = $"There is no file or folder '{missing}'. Check the path that was passed to WithInputs.";
            throw new FileNotFoundException(TerminalText.Escape(message), missing);
        }

        _stamps = Stamps();
        Parts = Contents();
    }

    /// <summary>By their names alone, so that a study can move to another machine with its inputs.</summary>
    public Dictionary<string, ulong> Parts { get; }

    public static void AddFile(HashInput input, string path)
    {
        using var file = SharedFile.OpenRead(path);
        input.Add(SHA256.HashData(file));
    }

    /// <returns>Those whose contents have changed since, in words, or null.</returns>
    public string? Change()
    {
        try
        {
            var stamps = Stamps();
            var change = stamps == _stamps ? null : ModelIdentity.Of(Parts).DifferenceTo(ModelIdentity.Of(Contents()));
            _stamps = change is null ? stamps : _stamps;
            return change;
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException)
        {
            return "an input, which is gone";
        }
    }

    private ulong Stamps()
    {
        var input = new HashInput();
        foreach (var (name, file) in _paths.SelectMany(path => FilesIn(path, "", [])))
        {
            input.Add(name);
            input.Add(file.Length);
            input.Add(file.LastWriteTimeUtc.Ticks);
        }

        return input.Hash();
    }

    private Dictionary<string, ulong> Contents()
    {
        var parts = new Dictionary<string, ulong>();
        foreach (var namesakes in _paths.GroupBy(Path.GetFileName))
        {
            var input = new HashInput();
            foreach (var (name, file) in namesakes.SelectMany(path => FilesIn(path, "", [])))
            {
                input.Add(name);
                AddFile(input, file.FullName);
            }

            parts[$"the input {namesakes.Key}"] = input.Hash();
        }

        return parts;
    }

    /// <param name="path">A file or a folder.</param>
    /// <param name="name">Its place in what was declared.</param>
    /// <param name="above">The folders on the way here, to which a link may lead back.</param>
    private IEnumerable<(string Name, FileInfo File)> FilesIn(string path, string name, string[] above)
    {
        var real = RealPath.Of(path);
        if (!Directory.Exists(real))
            return above is [] || File.Exists(real) ? [(name, new FileInfo(real))] : [];
        if (above.Append(_studyFolder).Contains(real, RealPath.Comparer))
            return [];
        return Directory
            .GetFileSystemEntries(real)
            .Order(StringComparer.Ordinal)
            .SelectMany(entry => FilesIn(entry, $"{name}/{Path.GetFileName(entry)}", [.. above, real]));
    }
}
