namespace SimRecorder;

/// <summary>The folders of a table that is partitioned as in <c>arm=2/year=2024</c>.</summary>
/// <param name="Root">The table's folder.</param>
/// <param name="Keys">From the outermost.</param>
/// <param name="Leaves">The folders that hold files, each with the text of its keys. A null is missing.</param>
internal sealed record PartitionFolders(string Root, string[] Keys, List<(string Path, string?[] Texts)> Leaves)
{
    /// <returns>Null if the path is not a partitioned folder.</returns>
    /// <exception cref="InvalidDataException">Its files do not all have the same keys.</exception>
    public static PartitionFolders? Find(string root)
    {
        var isPartitioned = Directory.Exists(root) && Subfolders(root).Any(IsPartition);
        if (!isPartitioned || new PartFolder(root).Parts().Count > 0)
            return null;

        var leaves = FindLeaves(root, []).ToList();
        if (leaves.Count == 0)
            throw FileErrors.CannotRead(root, "its partitions have no Parquet files. Check the path.");
        var keys = KeysOf(leaves[0].Steps);
        foreach (var (path, steps) in leaves)
        {
            if (KeysOf(steps).SequenceEqual(keys))
                continue;
            throw FileErrors.CannotRead(
                root,
                $"'{path}' is not partitioned by the same keys as '{leaves[0].Path}'. Move one, "
                    + "or open them one by one."
            );
        }

        return new(root, keys, leaves.ConvertAll(leaf => (leaf.Path, Array.ConvertAll(leaf.Steps, step => step.Text))));
    }

    private static string[] KeysOf(Step[] steps) => Array.ConvertAll(steps, step => step.Key);

    // A key may start with an underscore, as a writer's own folders do.
    private static IEnumerable<string> Subfolders(string folder) =>
        Directory
            .GetDirectories(folder)
            .Where(path => ForeignFolder.IsData(path) || (IsPartition(path) && !Path.GetFileName(path).StartsWith('.')))
            .Order(StringComparer.Ordinal);

    private static bool IsPartition(string folder) =>
        Path.GetFileName(folder).IndexOf('=', StringComparison.Ordinal) > 0;

    private static IEnumerable<(string Path, Step[] Steps)> FindLeaves(string folder, Step[] steps)
    {
        // At the bottom, any file counts, so that one with another extension is not passed over in silence.
        var subfolders = Subfolders(folder).ToList();
        var pattern = subfolders.Exists(IsPartition) ? "*.parquet" : "*";
        if (Directory.EnumerateFiles(folder, pattern).Any(ForeignFolder.IsData))
            yield return (folder, steps);

        foreach (var subfolder in subfolders)
        {
            if (!IsPartition(subfolder))
            {
                ForeignFolder.RefuseIfItHasData(subfolder);
                continue;
            }

            var step = Step.Of(Path.GetFileName(subfolder));
            if (string.IsNullOrWhiteSpace(step.Key) || KeysOf(steps).Contains(step.Key))
                throw FileErrors.CannotRead(subfolder, "its key is blank, or comes twice. Rename that folder.");
            foreach (var leaf in FindLeaves(subfolder, [.. steps, step]))
                yield return leaf;
        }
    }

    private readonly record struct Step(string Key, string? Text)
    {
        public static Step Of(string name)
        {
            var parts = name.Split('=', 2);

            // As Hive, Spark and Arrow spell a null, and as DuckDB does.
            var isNull = parts[1] is "__HIVE_DEFAULT_PARTITION__" or "NULL";
            return new(Uri.UnescapeDataString(parts[0]), isNull ? null : Uri.UnescapeDataString(parts[1]));
        }
    }
}
