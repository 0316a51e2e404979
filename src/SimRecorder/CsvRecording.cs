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
    public static Recording Open(string path, CsvReadOptions? options = null) => new(Read(path, options).Table);

    /// <summary>
    /// Opens a file as <see cref="Open"/> does, and says what was inferred: the separator, the header, the skipped
    /// lines, and which cell made a column text.
    /// </summary>
    /// <inheritdoc cref="Open" path="/param|/exception"/>
    public static CsvReport Inspect(string path, CsvReadOptions? options = null) => new(Read(path, options));

    private static OpenedCsv Read(string path, CsvReadOptions? options)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(path);
        return OpenedCsv.Of(Path.GetFullPath(path), options ?? new CsvReadOptions());
    }
}
