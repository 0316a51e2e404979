using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace SimRecorder.Cli;

/// <summary>All that the page shows of one view.</summary>
/// <param name="Tabs">The views that the input has.</param>
/// <param name="Tab">The name of this one.</param>
/// <param name="Controls">Its settings.</param>
/// <param name="Notes">What the reader should know of it.</param>
internal sealed record ChartReply(IReadOnlyList<Choice> Tabs, string? Tab, List<Control> Controls, List<string> Notes)
{
    /// <summary>A <see cref="Cli.Chart"/>, with the properties of its own kind.</summary>
    public object? Chart { get; init; }

    /// <summary>The C# that gives its numbers.</summary>
    public string? Code { get; init; }

    /// <summary>Why there is no chart.</summary>
    public string? Problem { get; init; }

    [JsonIgnore]
    public Recording? Numbers { get; init; }

    public static ChartReply Of(string problem) => new([], Tab: null, [], []) { Problem = problem };
}

internal static class Replies
{
    public const int MostBytes = 1_000_000;

    // They are never put into HTML.
    private static readonly JsonSerializerOptions Options = new(JsonSerializerDefaults.Web)
    {
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.CamelCase) },
    };

    public static byte[] ToJson<T>(T reply) => JsonSerializer.SerializeToUtf8Bytes(reply, Options);

    public static byte[] ToShortJson(ChartReply reply)
    {
        const string TooLarge =
            "That view is too large to send. Filter the rows, or choose columns with shorter names.";
        ChartReply[] ways =
        [
            reply,
            reply with
            {
                Chart = null,
                Code = null,
                Problem = TooLarge,
            },
            ChartReply.Of(TooLarge),
        ];
        return ways.Select(ToJson).First(json => json.Length < MostBytes);
    }
}
