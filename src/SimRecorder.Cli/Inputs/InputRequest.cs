namespace SimRecorder.Cli;

internal enum InputKind
{
    Csv,
    Parquet,
    Experiment,
}

/// <summary>What the command line says to read.</summary>
/// <param name="FullPath">A file or a folder.</param>
internal sealed record InputRequest(string FullPath)
{
    private static readonly string[] ParquetExtensions = [".parquet", ".parq", ".pq"];

    public CsvChoices Csv { get; init; } = new();

    /// <summary>Those to read. None means all.</summary>
    public string[] Columns { get; init; } = [];

    /// <summary>That of an experiment.</summary>
    public string? Table { get; init; }

    public string? Time { get; init; }

    public string[] Keys { get; init; } = [];

    /// <summary>Whether one of our recorders has begun a Parquet file that is to take this place.</summary>
    public bool HasDraft => !Directory.Exists(FullPath) && File.Exists(FileSwap.DraftOf(RealPath.Of(FullPath)));

    public static bool IsNamedParquet(string path) =>
        ParquetExtensions.Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase);

    /// <summary>By what is there, whatever it is called.</summary>
    /// <exception cref="IOException">Nothing is, or it cannot be read yet.</exception>
    /// <exception cref="UsageException">A flag is for another kind.</exception>
    public InputKind FindKind()
    {
        var kind = Directory.Exists(FullPath) ? KindOfFolder() : KindOfFile();
        if (kind != InputKind.Csv && Csv.Names.FirstOrDefault() is { } flag)
            throw new UsageException($"{flag} is for CSV files, and '{FullPath}' is not one. Leave it out.");
        if (kind != InputKind.Experiment && Table is not null)
            throw new UsageException($"--table is for experiments, and '{FullPath}' is not one. Leave it out.");
        return kind;
    }

    private InputKind KindOfFolder() => StudyFollower.IsStudy(FullPath) ? InputKind.Experiment : InputKind.Parquet;

    private InputKind KindOfFile()
    {
        if (!File.Exists(FullPath))
        {
            throw new FileNotFoundException(
                HasDraft
                    ? $"'{FullPath}' is still open, or its run was killed. Parquet can be read once it is closed."
                    : $"There is no file or folder '{FullPath}'. Check the path."
            );
        }

        // Opening a named pipe would wait for its writer.
        var hasSidecar = File.Exists(Sidecar.PathFor(FullPath));
        if (new FileInfo(RealPath.Of(FullPath)) is not { Exists: true, Length: > 0 } && !hasSidecar)
            throw FileErrors.CannotRead(FullPath, "it is empty, or is a pipe. Pass a file once it has been flushed.");

        using var file = OpenedCsv.OpenFile(FullPath);
        if (!HasParquetMark(file, at: 0))
            return IsNamedParquet(FullPath) && !hasSidecar ? InputKind.Parquet : InputKind.Csv;
        if (HasParquetMark(file, at: file.Length - 4) && file.Length > 4)
            return InputKind.Parquet;
        if (!IsNamedParquet(FullPath) && !HasBinaryStart(file))
            return InputKind.Csv;
        throw FileErrors.CannotRead(
            FullPath,
            "it lacks the footer that ends a Parquet file, so it is still open, or is damaged or cut off. "
                + "Wait until its writer has closed it, or get another copy."
        );
    }

    private static bool HasParquetMark(FileStream file, long at)
    {
        Span<byte> bytes = stackalloc byte[4];
        return RandomAccess.Read(file.SafeFileHandle, bytes, at) == bytes.Length && bytes.SequenceEqual("PAR1"u8);
    }

    // A column may be called PAR1. In Parquet, the header of a page follows, with a control character.
    private static bool HasBinaryStart(FileStream file)
    {
        file.Position = 4;
        return file.ReadByte() is < ' ' and not ('\t' or '\n' or '\r');
    }
}
