namespace SimRecorder;

/// <summary>Reads CSV files, ours and other people's, and other tables that are written as text.</summary>
public static class CsvRecording
{
    /// <summary>
    /// A lazy table of the rows that the file has now. With its sidecar, a file of ours gives exactly what was
    /// recorded, and after a crash every whole row. Any other file is read through once here, to infer its types.
    /// </summary>
    /// <param name="path">The file, which may be gzip.</param>
    /// <param name="options">Settles what another program's file leaves open.</param>
    /// <exception cref="InvalidDataException">
    /// The file is malformed, ambiguous or past a limit. The message names the place and the fix.
    /// </exception>
    /// <exception cref="IOException">The file cannot be read.</exception>
    public static Recording Open(string path, CsvReadOptions? options = null) => Read(path, options).Recording;

    /// <summary>
    /// Opens a file as <see cref="Open"/> does, and says what was inferred: the separator, the header, the skipped
    /// lines, and which cell made a column text.
    /// </summary>
    /// <inheritdoc cref="Open" path="/param|/exception"/>
    public static CsvReport Inspect(string path, CsvReadOptions? options = null)
    {
        var (recording, layout, inferred) = Read(path, options);
        return new CsvReport(recording, layout, inferred);
    }

    private static (Recording Recording, CsvLayout Layout, InferredCsv? Inferred) Read(
        string path,
        CsvReadOptions? options
    )
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(path);
        path = Path.GetFullPath(path);
        if (Directory.Exists(path))
            throw new IOException(TerminalText.Escape($"'{path}' is a folder. Pass a CSV file."));
        using var file = SharedFile.OpenRead(path);
        if (!file.CanSeek)
        {
            throw new IOException(
                TerminalText.Escape($"'{path}' is a pipe, which cannot be read twice. Save it as a file first.")
            );
        }

        // The sidecar first: a recorder may be closing the file right now.
        var sidecar = Sidecar.Read(path);
        var content = CsvContent.Of(path, file);
        if (sidecar is not null && sidecar.Fits(file))
        {
            var own = OwnCsv.Describe(content, sidecar);
            return (new Recording(new TableView(own).With(sidecar.Timeline)), own.Layout, null);
        }

        // Whoever has saved the file may have changed its times.
        var inferred = ForeignCsv.Infer(content, options ?? new CsvReadOptions(), outdated: sidecar);
        var table = new TableView(inferred.Source).With(sidecar?.Timeline.WithoutTimes() ?? Timeline.Unsaid);
        return (new Recording(table), inferred.Scan.Layout, inferred);
    }
}
