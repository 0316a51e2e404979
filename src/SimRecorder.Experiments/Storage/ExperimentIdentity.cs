using System.Globalization;
using System.Text.Json.Nodes;

namespace SimRecorder;

/// <summary>What makes the runs in one folder comparable.</summary>
internal sealed record ExperimentIdentity(
    long Seed,
    bool CommonRandomNumbers,
    string? Version,
    string ParameterType,
    IReadOnlyList<ColumnShape> Parameters
)
{
    private const int FormatVersion = 3;

    /// <summary>
    /// Whether the runs' parameters have JSON as the serializer alone writes it, as in folder version 1.
    /// </summary>
    public bool HasPlainJson { get; private init; }

    /// <summary>
    /// Whether the study has <see cref="SeedNotes"/>. Without them, every seed follows from its run's id.
    /// </summary>
    public bool HasSeedNotes { get; private init; } = true;

    /// <summary>Whether it was read from a folder of an earlier format version.</summary>
    public bool IsOutdated { get; private init; }

    // Without levels, since a new member of an enum only allows more parameter sets.
    public static ExperimentIdentity Of(Type type, IEnumerable<SchemaColumn> parameters, ExperimentSettings settings) =>
        new(
            settings.Seeding.Master,
            settings.Seeding.IsCommon,
            settings.Version,
            TypeNames.Of(type),
            [.. parameters.Select(column => ColumnShape.Of(column) with { Levels = [] })]
        );

    public static ExperimentIdentity Read(string path) => JsonFile.Read(path, root => FromJson(root, path));

    /// <summary>Keeps out the releases that could not read what is about to be stored.</summary>
    public static void Upgrade(ExperimentFolder folder, DraftFolder draft)
    {
        var (root, version) = JsonFile.Read(folder.Identity, root => (root.AsObject(), (int)root["formatVersion"]!));
        if (version >= FormatVersion)
            return;
        root["formatVersion"] = FormatVersion;
        var path = Path.Combine(draft.Path, ExperimentFolder.IdentityFile);
        JsonFile.Write(path, root);
        FileSwap.Update(path, folder.Identity);
    }

    public void Write(string path) =>
        JsonFile.Write(
            path,
            new JsonObject
            {
                ["formatVersion"] = FormatVersion,
                ["libraryVersion"] = RunRecord.ThisLibrary,
                ["generator"] = "xoshiro256**",
                ["seed"] = Seed,
                ["commonRandomNumbers"] = CommonRandomNumbers,
                ["version"] = Version,
                ["parameterType"] = ParameterType,
                ["parameters"] = ColumnShape.ToJson(Parameters),
                ["wholeJson"] = !HasPlainJson,
                ["seedNotes"] = HasSeedNotes,
            }
        );

    /// <returns>Null if the runs get the same seeds.</returns>
    public string? SeedingDifferenceTo(ExperimentIdentity now)
    {
        if (Seed != now.Seed)
            return string.Create(CultureInfo.InvariantCulture, $"its seed is {Seed}, not {now.Seed}");
        return CommonRandomNumbers == now.CommonRandomNumbers
            ? null
            : $"it was run {(CommonRandomNumbers ? "with" : "without")} common random numbers";
    }

    /// <returns>Null if the version and the parameters are the same.</returns>
    public string? ChangeTo(ExperimentIdentity now)
    {
        static string Quoted(string? version) => version is null ? "none" : $"'{version}'";
        if (Version != now.Version)
            return $"The version has changed from {Quoted(Version)} to {Quoted(now.Version)}";
        if (ParameterType != now.ParameterType)
            return $"The parameters' type has changed from {ParameterType} to {now.ParameterType}";
        var difference = ColumnShape.Difference(Parameters, now.Parameters);
        return difference is null ? null : $"The parameters have changed: the earlier study {difference}";
    }

    private static ExperimentIdentity FromJson(JsonNode root, string path)
    {
        var formatVersion = (int)root["formatVersion"]!;
        if (formatVersion > FormatVersion)
            throw FileErrors.CannotRead(path, FileErrors.LaterVersion(formatVersion, FormatVersion));
        return new ExperimentIdentity(
            (long)root["seed"]!,
            (bool)root["commonRandomNumbers"]!,
            (string?)root["version"],
            (string)root["parameterType"]!,
            ColumnShape.FromJson(root["parameters"]!)
        )
        {
            IsOutdated = formatVersion < FormatVersion,
            HasPlainJson = (bool?)root["wholeJson"] != true,
            HasSeedNotes = (bool?)root["seedNotes"] == true,
        };
    }
}
