using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace SimRecorder;

/// <summary>
/// The names in a folder of parts. Readers such as Spark skip those that start with a dot or an underscore.
/// </summary>
internal sealed partial record PartFolder(string Path)
{
    /// <summary>Written last, to say that the parts are all there.</summary>
    public string MarkerPath => System.IO.Path.Combine(Path, "_simrecorder.json");

    [GeneratedRegex(@"^(?<draft>\.)?part-(?<number>[0-9]{6,9})\.simrecorder\.parquet(?(draft)\.tmp)\z")]
    private static partial Regex PartName { get; }

    public static bool IsPart(string path) => PartName.IsMatch(System.IO.Path.GetFileName(path));

    public static void WriteMarker(Stream stream, FolderMarker marker)
    {
        var root = new JsonObject { ["formatVersion"] = TableMetadata.FormatVersion, ["parts"] = marker.Parts };
        if (marker.Timeline is not null)
            root["timeline"] = marker.Timeline;
        using var writer = new Utf8JsonWriter(stream);
        root.WriteTo(writer);
    }

    public string PartPath(int number)
    {
        var name = string.Create(CultureInfo.InvariantCulture, $"part-{number:D6}.simrecorder.parquet");
        return System.IO.Path.Combine(Path, name);
    }

    /// <summary>The numbers of our parts, in order.</summary>
    public List<int> Parts() => [.. OwnFiles().Where(file => !file.IsDraft).Select(file => file.Number)];

    /// <returns>Null if the folder was not closed in order.</returns>
    public FolderMarker? ReadMarker()
    {
        if (!File.Exists(MarkerPath))
            return null;
        try
        {
            var marker = JsonNode.Parse(File.ReadAllText(MarkerPath));
            return (int?)marker?["parts"] is { } parts ? new(parts, (string?)marker["timeline"]) : null;
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException or FormatException)
        {
            return null;
        }
    }

    /// <summary>
    /// From the end, so that a crash on the way leaves the start of the table here, marked incomplete.
    /// </summary>
    public void MoveTableTo(string folder)
    {
        Directory.CreateDirectory(folder);
        foreach (var file in Parts().Select(PartPath).Append(MarkerPath).Where(File.Exists).Reverse())
            FileSwap.Replace(file, System.IO.Path.Combine(folder, System.IO.Path.GetFileName(file)));
    }

    /// <summary>Clears away what a killed run has left.</summary>
    public void RemoveOwnFiles()
    {
        File.Delete(MarkerPath);
        foreach (var file in OwnFiles())
            File.Delete(file.Path);
    }

    private IEnumerable<(string Path, int Number, bool IsDraft)> OwnFiles() =>
        from file in Directory.GetFiles(Path)
        let match = PartName.Match(System.IO.Path.GetFileName(file))
        where match.Success
        let number = int.Parse(match.Groups["number"].ValueSpan, CultureInfo.InvariantCulture)
        orderby number
        select (file, number, match.Groups["draft"].Success);
}

/// <summary>What is known once a folder is closed.</summary>
/// <param name="Parts">How many it has.</param>
/// <param name="Timeline">As JSON, if it has one.</param>
internal sealed record FolderMarker(int Parts, string? Timeline);
