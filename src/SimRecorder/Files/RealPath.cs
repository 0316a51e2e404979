namespace SimRecorder;

/// <summary>Finds the file that a path leads to. Renaming a file onto a symbolic link would replace the link.</summary>
internal static class RealPath
{
    // As many as Linux follows.
    private const int MostLinks = 40;

    private static readonly char[] Separators = [Path.DirectorySeparatorChar, Path.AltDirectorySeparatorChar];

    public static StringComparer Comparer { get; } =
        OperatingSystem.IsLinux() ? StringComparer.Ordinal : StringComparer.OrdinalIgnoreCase;

    public static bool AreSame(string left, string right) => Comparer.Equals(Of(left), Of(right));

    /// <summary>Whether it names a device or an open stream, such as <c>/dev/stdout</c>.</summary>
    public static bool IsDevice(string path)
    {
        var folder = Path.GetDirectoryName(path) ?? "";
        return folder is "/dev" or "/dev/fd"
            || folder.Split('/') is ["", "proc", _, "fd"]
            || path.StartsWith(@"\\.\", StringComparison.Ordinal);
    }

    /// <summary>The path with each link followed. What it names need not exist.</summary>
    /// <exception cref="IOException">The links never end.</exception>
    public static string Of(string fullPath)
    {
        var links = 0;
        return Follow("", fullPath);

        // Name by name, as ".." after a linked folder leads to the parent of its target.
        string Follow(string folder, string path)
        {
            var root = Path.GetPathRoot(path.AsSpan());
            var real = root.IsEmpty ? folder : root.ToString();
            foreach (var name in path[root.Length..].Split(Separators, StringSplitOptions.RemoveEmptyEntries))
            {
                var next = Path.GetFullPath(Path.Join(real, name));
                if (TargetOf(next) is not { } target)
                {
                    real = next;
                    continue;
                }

                links++;
                if (links > MostLinks)
                    throw FileErrors.CannotWrite(fullPath, "its symbolic links form a loop", "Point them at a file");
                real = Follow(real, target);
            }

            return real;
        }
    }

    private static string? TargetOf(string path)
    {
        try
        {
            // A volume that Windows has mounted at a folder has a target that only looks like a relative path.
            var target = IsDevice(path) ? null : new FileInfo(path).LinkTarget;
            return target?.StartsWith("Volume{", StringComparison.Ordinal) == true ? null : target;
        }
        catch (Exception error) when (FileErrors.IsRefusal(error))
        {
            // If this matters, opening the file will say so.
            return null;
        }
    }
}
