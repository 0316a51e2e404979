namespace SimRecorder;

/// <summary>A CSV file as it was at one moment, and how it is read.</summary>
/// <param name="Table">Its rows.</param>
/// <param name="Layout">How they are found.</param>
/// <param name="Sidecar">Null if it has none of ours.</param>
/// <param name="Inferred">Null if the sidecar fits.</param>
internal sealed record OpenedCsv(TableView Table, CsvLayout Layout, Sidecar? Sidecar, InferredCsv? Inferred)
{
    /// <summary>Opens the file itself.</summary>
    /// <exception cref="IOException">It is not an ordinary file, or cannot be read.</exception>
    public static FileStream OpenFile(string fullPath)
    {
        if (Directory.Exists(fullPath))
            throw new IOException(TerminalText.Escape($"'{fullPath}' is a folder. Pass a CSV file."));
        var file = SharedFile.OpenRead(fullPath);
        if (file.CanSeek)
            return file;
        file.Dispose();
        throw new IOException(
            TerminalText.Escape($"'{fullPath}' is a pipe, which cannot be read twice. Save it as a file first.")
        );
    }

    public static OpenedCsv Of(string fullPath, CsvReadOptions options)
    {
        using var file = OpenFile(fullPath);
        var (sidecar, content) = Look(fullPath, file);
        return Of(file, sidecar, content, options);
    }

    // The sidecar first: a recorder may be closing the file right now.
    public static (Sidecar? Sidecar, CsvContent Content) Look(string fullPath, FileStream file) =>
        (Sidecar.Read(fullPath), CsvContent.Of(fullPath, file));

    public static OpenedCsv Of(FileStream file, Sidecar? sidecar, CsvContent content, CsvReadOptions options) =>
        sidecar?.Fits(file) == true
            ? Own(OwnCsv.Describe(content, sidecar), sidecar)
            : Foreign(ForeignCsv.Infer(content, options, outdated: sidecar), sidecar);

    /// <param name="source">The file's rows.</param>
    /// <param name="sidecar">Fits it.</param>
    /// <param name="marks">How many of them are marks, if that is known and the sidecar may not say.</param>
    public static OpenedCsv Own(CsvSource source, Sidecar sidecar, long? marks = null) =>
        new(
            new TableView(MarkedSource.OfFile(source, marks ?? sidecar.Marks)).With(sidecar.Timeline),
            source.Layout,
            sidecar,
            Inferred: null
        );

    // Whoever has saved the file may have changed its times.
    public static OpenedCsv Foreign(InferredCsv inferred, Sidecar? outdated)
    {
        var table = new TableView(MarkedSource.OfForeignFile(inferred.Source)).With(
            outdated?.Timeline.WithoutTimes() ?? Timeline.Unsaid
        );
        return new(table, inferred.Scan.Layout, outdated, inferred);
    }
}
