using System.Reflection;
using System.Text.Json.Nodes;

namespace SimRecorder;

/// <summary>One run's file of one table. Its marks are among its rows.</summary>
internal sealed record TableFile(string Name, long Rows, long Bytes, long Marks = 0);

/// <summary>How an attempt at a run ended.</summary>
internal sealed record RunRecord(
    TimeSpan Duration,
    string? Error,
    IReadOnlyList<TableFile> Tables,
    string LibraryVersion
)
{
    private const string FileName = "run.json";
    private const string AdoptedExtension = ".fingerprint";

    public static string ThisLibrary { get; } =
        typeof(RunRecord).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion;

    /// <summary>Tells it from every other attempt at the run. Null in a pack.</summary>
    public string? Attempt { get; init; }

    public RunStatus Status => Error is null ? RunStatus.Finished : RunStatus.Failed;

    /// <summary>That of its parameter set. Null for a run of folder version 1, until it adopts one.</summary>
    public Fingerprint? Fingerprint { get; init; }

    /// <summary>Its parameters, if its id does not fix their texts. A plan may have others under the same id.</summary>
    public string?[]? Texts { get; init; }

    public static RunRecord Read(string runFolder)
    {
        var path = Path.Combine(runFolder, FileName);
        return JsonFile.Read(
            path,
            root => FromJson(root, runFolder),
            fix: "Delete its folder to have the run done again"
        );
    }

    /// <summary>
    /// Gives a finished run a fingerprint, as the name of an empty file, which cannot be half written.
    /// </summary>
    public static void Adopt(string runFolder, Fingerprint fingerprint)
    {
        try
        {
            File.WriteAllBytes(Path.Combine(runFolder, fingerprint + AdoptedExtension), []);
        }
        catch (Exception error) when (FileErrors.IsRefusal(error))
        {
            // The folder may be read-only. Its runs are then reported as unchecked every time.
        }
    }

    /// <summary>Rounded, or it could lose a tick each time that it is packed.</summary>
    public static TimeSpan ReadDuration(JsonNode seconds) =>
        new(checked((long)Math.Round((double)seconds * TimeSpan.TicksPerSecond)));

    public static JsonArray? WriteTexts(string?[]? texts) =>
        texts is null ? null : new([.. texts.Select(text => JsonValue.Create(text))]);

    public static string?[]? ReadTexts(JsonNode? texts) => texts?.AsArray().Select(text => (string?)text).ToArray();

    /// <summary>It becomes part of a path.</summary>
    public static string ReadTableName(JsonNode table) =>
        (string)table["name"]! is var name && ExperimentFolder.IsTableName(name) ? name : throw new FormatException();

    public void Write(string runFolder, PlannedRun run)
    {
        var root = new JsonObject
        {
            ["run"] = run.Id.ToString(),
            ["attempt"] = $"{Guid.NewGuid():N}",
            ["replicate"] = run.Replicate,
            ["seed"] = run.Seed,
            ["fingerprint"] = run.Key.Fingerprint?.ToString(),
            ["status"] = Status.ToString(),
            ["seconds"] = Duration.TotalSeconds,
            ["error"] = Error,
            ["libraryVersion"] = LibraryVersion,
            ["tables"] = new JsonArray([.. Tables.Select(WriteTable)]),
        };
        if (WriteTexts(run.TextsToKeep) is { } texts)
            root["parameters"] = texts;
        JsonFile.Write(Path.Combine(runFolder, FileName), root);
    }

    private static RunRecord FromJson(JsonNode root, string runFolder) =>
        new(
            ReadDuration(root["seconds"]!),
            (string?)root["error"],
            [.. root["tables"]!.AsArray().Select(ReadTable)],
            (string)root["libraryVersion"]!
        )
        {
            Attempt = ReadAttempt(root),
            Fingerprint = ReadFingerprint(root, runFolder),
            Texts = ReadTexts(root["parameters"]),
        };

    // It becomes part of a path. A record without one is from before every record that has one.
    private static string ReadAttempt(JsonNode root) =>
        (string?)root["attempt"] is { } attempt ? $"{Guid.ParseExact(attempt, "N"):N}" : "first";

    private static Fingerprint? ReadFingerprint(JsonNode root, string runFolder)
    {
        var text = (string?)root["fingerprint"];
        text ??= Path.GetFileNameWithoutExtension(Directory.GetFiles(runFolder, "*" + AdoptedExtension).Min());
        return text is null ? null : SimRecorder.Fingerprint.Parse(text);
    }

    private static JsonObject WriteTable(TableFile table) =>
        new()
        {
            ["name"] = table.Name,
            ["rows"] = table.Rows,
            ["marks"] = table.Marks,
            ["bytes"] = table.Bytes,
        };

    private static TableFile ReadTable(JsonNode? node) =>
        new(ReadTableName(node!), (long)node!["rows"]!, (long)node["bytes"]!, (long?)node["marks"] ?? 0);
}
