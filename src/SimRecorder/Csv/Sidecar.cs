namespace SimRecorder;

/// <summary>What a CSV file cannot say of itself, kept beside it as W3C CSVW metadata.</summary>
/// <param name="Schema">The columns. Read back, an enum is text with levels.</param>
/// <param name="Separator">The character between fields.</param>
/// <param name="GuardsFormulas">Whether text has the formula guard.</param>
internal sealed record Sidecar(Schema Schema, char Separator, bool GuardsFormulas)
{
    private const int MaxBytes = 64 << 20;

    /// <summary>How the file began when this was written. If the file was closed, that is all of it.</summary>
    public FileFingerprint Fingerprint { get; init; }

    /// <summary>The number of rows if the file was closed in order, or else null.</summary>
    public long? FinalRowCount { get; init; }

    /// <summary>How many of those are marks, if that is known.</summary>
    public long? Marks { get; init; }

    /// <summary>Nothing, unless the file was closed in order.</summary>
    public RowFacts Facts { get; init; } = RowFacts.None;

    public Timeline Timeline { get; init; } = Timeline.Unsaid;

    public static string PathFor(string csvPath) => csvPath + "-metadata.json";

    /// <returns>Null if there is none, or it is another program's.</returns>
    /// <exception cref="InvalidDataException">It is ours, but damaged or from a later release.</exception>
    public static Sidecar? Read(string csvPath)
    {
        var path = PathFor(csvPath);
        if (!File.Exists(path) || new FileInfo(path).Length > MaxBytes)
            return null;
        string text;
        using (var reader = new StreamReader(SharedFile.OpenRead(path)))
            text = reader.ReadToEnd();
        return SidecarJson.Parse(text, path);
    }

    public static Type StoredType(SchemaColumn column) => column.Type.IsEnum ? typeof(string) : column.Type;

    /// <summary>False once another program has saved the file, after which nothing is known of its layout.</summary>
    public bool Fits(FileStream file) =>
        (FinalRowCount is null || file.Length == Fingerprint.Length)
        && (Fingerprint.Length == 0 || Fingerprint.IsStartOf(file));
}
