using System.Text.Json;
using System.Text.Json.Nodes;

namespace SimRecorder;

/// <summary>What Parquet's own schema cannot say, kept as JSON under one key of the footer.</summary>
internal sealed record TableMetadata(Dictionary<string, ColumnMetadata> Columns, bool IsComplete)
{
    public const int FormatVersion = 2;
    public const string Key = "simrecorder";
    public const string TimelineKey = "simrecorder.timeline";

    /// <summary>How many rows the file was written with, and how many of them are marks, if it says.</summary>
    public (long Rows, long Marks)? Counts { get; private init; }

    public bool HasRemainders { get; private init; }

    public static string Write(Schema schema, bool isComplete, long rows, long marks, bool hasRemainders)
    {
        var root = new JsonObject
        {
            ["formatVersion"] = FormatVersion,
            ["complete"] = isComplete,
            ["columns"] = new JsonArray([.. schema.Columns.Select(Describe)]),
            ["rows"] = rows,
            ["marks"] = marks,
        };
        if (hasRemainders)
            root["remainders"] = true;
        return root.ToJsonString();
    }

    /// <exception cref="FormatException">It is damaged, or from a later release.</exception>
    public static TableMetadata Read(IReadOnlyDictionary<string, string> footer)
    {
        if (!footer.TryGetValue(Key, out var json))
            return new([], IsComplete: true);
        try
        {
            var root = JsonNode.Parse(json)!;
            var version = (int)root["formatVersion"]!;
            if (version > FormatVersion)
                throw new FormatException(FileErrors.LaterVersion(version, FormatVersion));
            var columns = root["columns"]!.AsArray().ToDictionary(node => (string)node!["name"]!, ReadColumn);
            return new(columns, (bool)root["complete"]!)
            {
                HasRemainders = (bool?)root["remainders"] ?? false,
                Counts = (long?)root["marks"] is { } marks ? ((long)root["rows"]!, marks) : null,
            };
        }
        catch (Exception error)
            when (error is JsonException or InvalidOperationException or NullReferenceException or ArgumentException)
        {
            throw new FormatException("its SimRecorder metadata is damaged. Get another copy.", error);
        }
    }

    private static ColumnMetadata ReadColumn(JsonNode? node) =>
        new(
            TypeName: (string)node!["type"]!,
            Role: Enum.Parse<ColumnRole>((string)node["role"]!),
            Label: (string?)node["label"],
            Levels: node["levels"]?.AsArray().Select(level => (string)level!).ToArray(),
            Metadata: MetadataJson.Read(node["metadata"]),
            IsRequired: (bool?)node["required"] ?? false
        );

    private static JsonNode Describe(SchemaColumn column)
    {
        var node = new JsonObject
        {
            ["name"] = column.Name,
            ["type"] = column.Type.IsEnum ? nameof(String) : column.Type.Name,
            ["role"] = column.Role.ToString(),
        };
        if (column.Type == typeof(decimal) && !column.IsNullable)
            node["required"] = true;
        if (column.Label is not null)
            node["label"] = column.Label;
        if (column.Levels is not null)
            node["levels"] = new JsonArray([.. column.Levels.Select(level => (JsonNode)level)]);
        MetadataJson.Write(node, "metadata", column);
        return node;
    }
}

internal sealed record ColumnMetadata(
    string TypeName,
    ColumnRole Role,
    string? Label,
    string[]? Levels,
    Dictionary<string, string> Metadata,
    bool IsRequired
);
