using System.Buffers;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace SimRecorder;

internal static class JsonFile
{
    private static readonly JsonWriterOptions Layout = new()
    {
        Indented = true,
        NewLine = "\n",
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    /// <summary>
    /// Returns once it is whole on the disk itself, so that neither a power cut nor a full quota can leave it named but
    /// cut short.
    /// </summary>
    public static void Write(string path, JsonObject root)
    {
        var bytes = new ArrayBufferWriter<byte>();
        using (var writer = new Utf8JsonWriter(bytes, Layout))
            root.WriteTo(writer);
        bytes.Write("\n"u8);
        using var file = File.Create(path);
        file.Write(bytes.WrittenSpan);
        Disk.Close(file, sync: true);
        if (!bytes.WrittenSpan.SequenceEqual(File.ReadAllBytes(path)))
            throw FileErrors.NotWhole(path);
    }

    /// <param name="path">The file.</param>
    /// <param name="parse">May take every property for granted.</param>
    /// <param name="fix">What to do if it is damaged.</param>
    public static T Read<T>(string path, Func<JsonNode, T> parse, string fix = "Restore it from a copy")
    {
        try
        {
            return parse(JsonNode.Parse(File.ReadAllText(path))!);
        }
        catch (Exception error) when (IsMissingOrDamaged(error))
        {
            throw FileErrors.CannotRead(path, $"it is missing or damaged. {fix}.", error);
        }
    }

    private static bool IsMissingOrDamaged(Exception error) =>
        error
            is FileNotFoundException
                or DirectoryNotFoundException
                or JsonException
                or InvalidOperationException
                or NullReferenceException
                or ArgumentException
                or FormatException
                or OverflowException;
}
