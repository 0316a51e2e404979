namespace SimRecorder;

/// <summary>The files of a table that is not partitioned, or of one partition.</summary>
/// <param name="Files">At least one.</param>
/// <param name="Timeline">That of all of them.</param>
/// <param name="IsComplete">False if more files may be to come.</param>
internal sealed record FileSet(SourceFile[] Files, Timeline Timeline, bool IsComplete)
{
    /// <param name="path">A file, a folder of our parts, or a folder of any files.</param>
    /// <param name="choice">The columns.</param>
    public static FileSet Open(string path, ColumnChoice choice)
    {
        if (!Directory.Exists(path))
            return OpenWhole([path], choice);

        // The marker first: a recorder may be finishing right now.
        var folder = new PartFolder(path);
        var marker = folder.ReadMarker();
        var parts = folder.Parts();
        if (parts.Count == 0)
            return OpenWhole(ForeignFolder.Files(path), choice);

        CheckNoPartIsMissing(folder, parts, marker?.Parts);
        var files = OpenFiles(parts.ConvertAll(folder.PartPath), choice);
        var ofLast = files[^1].Timeline;
        if (marker?.Parts != parts.Count)
            return new(files, ofLast.Opened(), IsComplete: false);
        var timeline = SourceFile.TimelineOf(folder.MarkerPath, marker.Timeline, files[0].Schema);
        return new(files, timeline with { LostKey = ofLast.LostKey }, IsComplete: true);
    }

    public TableView ToTable() => ParquetSource.Table(Files, IsComplete).With(Timeline);

    private static FileSet OpenWhole(List<string> paths, ColumnChoice choice)
    {
        var files = OpenFiles(paths, choice);
        var timeline = files is [var only]
            ? only.Timeline
            : Timeline.Concat(Array.ConvertAll(files, file => file.Timeline));
        return new(files, timeline, IsComplete: true);
    }

    private static SourceFile[] OpenFiles(List<string> paths, ColumnChoice choice)
    {
        var files = new SourceFile[paths.Count];
        for (var i = 0; i < files.Length; i++)
        {
            var file = SourceFile.Open(paths[i], choice);
            files[i] = i == 0 ? file : file.SharingSchemaWith(files[i - 1]);
        }

        return files;
    }

    private static void CheckNoPartIsMissing(PartFolder folder, List<int> parts, int? finalCount)
    {
        var firstAbsent = parts.TakeWhile((number, index) => number == index).Count();
        var hasGap = firstAbsent < parts.Count;
        var endsEarly = firstAbsent < finalCount;
        if (hasGap || endsEarly)
        {
            var name = Path.GetFileName(folder.PartPath(firstAbsent));
            throw FileErrors.CannotRead(
                folder.Path,
                $"'{name}' is missing. Restore it, or open the other parts one by one."
            );
        }
    }
}
