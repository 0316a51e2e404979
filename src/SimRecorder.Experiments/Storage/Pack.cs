using System.Text.Json.Nodes;

namespace SimRecorder;

/// <summary>What a pack keeps of a finished run, besides its rows.</summary>
internal readonly record struct PackedRun(
    RunId Id,
    TimeSpan Duration,
    string LibraryVersion,
    Fingerprint? Fingerprint,
    string?[]? Texts
)
{
    public static PackedRun Of(RunId id, RunRecord record) =>
        new(id, record.Duration, record.LibraryVersion, record.Fingerprint, record.Texts);
}

/// <summary>A pack's file of one table, which has the runs one after another.</summary>
/// <param name="Name">That of the table.</param>
/// <param name="Bytes">The size of the file.</param>
/// <param name="Rows">For each run of the pack, how many it wrote, or null if it has no such table.</param>
/// <param name="Marks">For each run, how many of those are marks.</param>
internal sealed record PackTable(string Name, long Bytes, long?[] Rows, long[] Marks)
{
    private readonly long[] _starts = StartsOf(Rows);

    public long RowCount => _starts[^1];

    public RowRange RangeOf(int run) => new(_starts[run], _starts[run + 1] - _starts[run]);

    private static long[] StartsOf(long?[] rows)
    {
        var starts = new long[rows.Length + 1];
        for (var run = 0; run < rows.Length; run++)
            starts[run + 1] = rows[run] < 0 ? throw new FormatException() : checked(starts[run] + (rows[run] ?? 0));
        return starts;
    }
}

/// <summary>Finished runs that share one file for each table. It never changes.</summary>
internal sealed record Pack(int Number, PackedRun[] Runs, PackTable[] Tables)
{
    public const string FileName = "pack.json";

    /// <summary>The runs of the packs that it replaces which are no longer to count.</summary>
    public RunId[] Drops { get; init; } = [];

    public static Pack Read(ExperimentFolder folder, int number) =>
        JsonFile.Read(
            Path.Combine(folder.PackEntry(number), FileName),
            root => FromJson(number, root),
            fix: "Restore it from a copy, or make it a file of just {} to have its runs done again"
        );

    // A list for each property, which is several times quicker than an object for each run.
    public void Write(string draft)
    {
        JsonArray Each(Func<PackedRun, JsonNode?> property) => new([.. Runs.Select(property)]);
        JsonFile.Write(
            Path.Combine(draft, FileName),
            new JsonObject
            {
                ["runs"] = Each(run => run.Id.ToString()),
                ["seconds"] = Each(run => run.Duration.TotalSeconds),
                ["libraryVersions"] = Each(run => run.LibraryVersion),
                ["fingerprints"] = Each(run => run.Fingerprint?.ToString()),
                ["parameters"] = Each(run => RunRecord.WriteTexts(run.Texts)),
                ["tables"] = new JsonArray([.. Tables.Select(WriteTable)]),
                ["drops"] = new JsonArray([.. Drops.Select(run => JsonValue.Create($"{run}"))]),
            }
        );
    }

    public RunRecord RecordAt(int index)
    {
        var run = Runs[index];
        var files = new List<TableFile>(Tables.Length);
        foreach (var table in Tables)
        {
            if (table.Rows[index] is { } rows)
                files.Add(new TableFile(table.Name, rows, table.Bytes, table.Marks[index]));
        }

        return new RunRecord(run.Duration, Error: null, files, run.LibraryVersion)
        {
            Fingerprint = run.Fingerprint,
            Texts = run.Texts,
        };
    }

    private static Pack FromJson(int number, JsonNode root)
    {
        // A user has given up a damaged one. To take a missing one so would lose runs to an unfinished copy.
        if (root.AsObject().Count == 0)
            return new Pack(number, [], []);

        var versions = new TextPool();
        PackedRun[] runs = [.. root["runs"]!.AsArray().Select((_, index) => ReadRun(root, index, versions))];
        PackTable[] tables = [.. root["tables"]!.AsArray().Select(ReadTable)];
        if (Array.Exists(tables, table => table.Rows.Length != runs.Length || table.Marks.Length != runs.Length))
            throw new FormatException();
        var drops = root["drops"]?.AsArray().Select(run => RunId.Parse((string?)run) ?? throw new FormatException());
        return new Pack(number, runs, tables) { Drops = [.. drops ?? []] };
    }

    private static PackedRun ReadRun(JsonNode root, int index, TextPool versions)
    {
        JsonNode? EntryOf(string list) => root[list]![index];
        return new PackedRun(
            RunId.Parse((string?)EntryOf("runs")) ?? throw new FormatException(),
            RunRecord.ReadDuration(EntryOf("seconds")!),
            versions.Share((string)EntryOf("libraryVersions")!),
            (string?)EntryOf("fingerprints") is { } fingerprint ? Fingerprint.Parse(fingerprint) : null,
            RunRecord.ReadTexts(EntryOf("parameters"))
        );
    }

    private static JsonObject WriteTable(PackTable table) =>
        new()
        {
            ["name"] = table.Name,
            ["bytes"] = table.Bytes,
            ["rows"] = new JsonArray([.. table.Rows.Select(rows => JsonValue.Create(rows))]),
            ["marks"] = table.Marks.ContainsAnyExcept(0)
                ? new JsonArray([.. table.Marks.Select(marks => JsonValue.Create(marks))])
                : null,
        };

    private static PackTable ReadTable(JsonNode? table) =>
        new(
            RunRecord.ReadTableName(table!),
            (long)table!["bytes"]!,
            [.. table["rows"]!.AsArray().Select(rows => (long?)rows)],
            table["marks"]?.AsArray().Select(marks => (long)marks!).ToArray()
                ?? new long[table["rows"]!.AsArray().Count]
        );
}
