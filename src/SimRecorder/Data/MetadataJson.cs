using System.Text.Json.Nodes;

namespace SimRecorder;

/// <summary>A column's metadata as files store it: a JSON object of texts, which is left out if it is empty.</summary>
internal static class MetadataJson
{
    public static void Write(JsonObject owner, string property, SchemaColumn column)
    {
        foreach (var (key, text) in column.Metadata)
            (owner[property] ??= new JsonObject())[key] = text;
    }

    public static Dictionary<string, string> Read(JsonNode? node) =>
        node?.AsObject().ToDictionary(entry => entry.Key, entry => entry.Value!.GetValue<string>()) ?? [];
}
