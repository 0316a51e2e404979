namespace SimRecorder;

/// <summary>Reads flat Parquet files, ours and other programs'.</summary>
public static class ParquetRecording
{
    /// <summary>
    /// A lazy table of the rows that a file or a folder of parts has now. Only the footers are read here, and later
    /// only the columns that are used.
    /// </summary>
    /// <param name="path">
    /// A file, or a folder of files with the same columns. Subfolders such as <c>arm=2</c> give their keys as columns.
    /// </param>
    /// <param name="columns">
    /// The columns to have; by default all. Name some to leave out lists, structs and binary data, which cannot be
    /// read.
    /// </param>
    /// <exception cref="InvalidDataException">
    /// A file is damaged, a part is missing, or a column cannot be read.
    /// </exception>
    /// <exception cref="IOException">A file cannot be opened.</exception>
    public static Recording Open(string path, params IReadOnlyList<string> columns)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(path);
        ArgumentNullException.ThrowIfNull(columns);
        path = Path.GetFullPath(path);
        if (PartitionFolders.Find(path) is { } partitions)
            return new Recording(PartitionedTable.Open(partitions, columns));

        // Columns that may say who is there are read unasked, and may turn out to be the user's.
        var set = FileSet.Open(path, new ColumnChoice(columns, []));
        var table = set.ToTable();
        return new Recording(columns.Count > 0 && set.Files[0].IsForeign ? table.Select(columns.Distinct()) : table);
    }
}
