using System.Globalization;
using System.Text.Json.Nodes;

namespace SimRecorder;

/// <summary>What a model is made of: a hash of each part, under the name by which a message calls it.</summary>
/// <param name="Parts">
/// Its code, values, libraries and inputs. Two models are the same only with the same parts.
/// </param>
/// <param name="OfSets">
/// The code that parameter sets bring. Only what both have is compared, as further sets are no change.
/// </param>
internal sealed record ModelIdentity(Dictionary<string, ulong> Parts, Dictionary<string, ulong> OfSets)
{
    /// <summary>What follows it in a name only tells namesakes apart.</summary>
    public const char Namesake = '#';

    private const int MostNamed = 3;

    public static ModelIdentity Of(Dictionary<string, ulong> parts) => new(parts, []);

    /// <summary>A name without what tells it from its namesakes.</summary>
    public static string Plain(string name) => name.Split(Namesake)[0];

    public static ModelIdentity FromJson(JsonNode root) => new(ReadParts(root["parts"]!), ReadParts(root["ofSets"]!));

    public static ulong Digest(Dictionary<string, ulong> parts)
    {
        var input = new HashInput();
        foreach (var name in parts.Keys.Order(StringComparer.Ordinal))
        {
            input.Add(name);
            input.Add((long)parts[name]);
        }

        return input.Hash();
    }

    public JsonObject ToJson() => new() { ["parts"] = WriteParts(Parts), ["ofSets"] = WriteParts(OfSets) };

    /// <returns>The parts that differ, in words, or null if it is the same model.</returns>
    public string? DifferenceTo(ModelIdentity other)
    {
        // What is added or gone is mostly so because of an edit elsewhere, which says more.
        var names = Edited(Parts, other.Parts);
        names.AddRange(Edited(OfSets, other.OfSets));
        if (names.Count == 0)
            names = [.. other.Parts.Keys.Except(Parts.Keys), .. Parts.Keys.Except(other.Parts.Keys)];
        if (names.Count == 0)
            return null;
        names = [.. names.Select(Plain).Distinct()];
        var listed = string.Join(", ", names.Take(MostNamed));
        return names.Count > MostNamed ? $"{listed} and {names.Count - MostNamed} more" : listed;
    }

    private static List<string> Edited(Dictionary<string, ulong> before, Dictionary<string, ulong> now) =>
        [.. now.Keys.Where(name => before.TryGetValue(name, out var hash) && hash != now[name])];

    private static JsonObject WriteParts(Dictionary<string, ulong> parts)
    {
        var written = new JsonObject();
        foreach (var (name, hash) in parts)
            written[name] = hash.ToString("x16", CultureInfo.InvariantCulture);
        return written;
    }

    private static Dictionary<string, ulong> ReadParts(JsonNode parts)
    {
        var read = new Dictionary<string, ulong>();
        foreach (var (name, hash) in parts.AsObject())
            read[name] = Convert.ToUInt64((string)hash!, 16);
        return read;
    }
}
