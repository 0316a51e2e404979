namespace SimRecorder;

/// <summary>What is done alike with the files of a run and of a pack.</summary>
internal static class TableFiles
{
    /// <summary>Moves a file to its table's folder, unless that has been done.</summary>
    public static void Publish(string waiting, string published)
    {
        if (!File.Exists(waiting))
            return;

        // Only what is left of a run that is no longer finished can be in the way. If the file is gone, another
        // process has just moved it, or withdrawn the run.
        FileSwap.TryRename(
            () =>
            {
                Directory.CreateDirectory(Path.GetDirectoryName(published)!);
                File.Move(waiting, published, overwrite: true);
            },
            isFutile: () => !File.Exists(waiting)
        );
    }

    /// <returns>False if the file is missing.</returns>
    /// <exception cref="InvalidDataException">It has another size than its writer wrote.</exception>
    public static bool IsWhole(string path, long bytes, string writer)
    {
        var file = new FileInfo(path);
        if (!file.Exists)
            return false;
        if (file.Length != bytes)
        {
            throw FileErrors.CannotRead(
                path,
                $"it has {file.Length} bytes, and {writer} wrote {bytes}. "
                    + "Restore it, or delete it and run the experiment again."
            );
        }

        return true;
    }

    public static InvalidDataException Missing(string path, string runs) =>
        FileErrors.CannotRead(path, $"it is missing. Restore it, or run the experiment again to have {runs} redone.");
}
