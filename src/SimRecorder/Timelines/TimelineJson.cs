using System.Buffers;
using System.Globalization;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace SimRecorder;

/// <summary>A timeline as files store it, which docs/file-formats.md describes.</summary>
internal static class TimelineJson
{
    private const int Version = 2;
    private const int MostRuns = 100_000;

    // Well below what a sidecar may have, even once it is escaped as a string in one.
    private const int MostCharacters = 16 << 20;

    /// <returns>Null if it has nothing to say.</returns>
    public static string? Write(Timeline timeline, Schema schema)
    {
        var root = Heading(timeline);
        var axis = timeline.Time is null ? null : TimeAxis.Of(schema[timeline.Time]);
        var ids = timeline.RunIds.Take(MostRuns + 1).ToList();
        if (root.Count == 0 && ids is [var only] && timeline.RunOf(only) == RunTimeline.Unsaid)
            return null;
        root["version"] = Version;
        if (ids.Count <= MostRuns && TryWriteRuns(root, ids, timeline.RunOf, axis) is { } text)
            return text;
        root["runs"] = null;
        return root.ToJsonString();
    }

    /// <exception cref="FormatException">It is damaged.</exception>
    public static Timeline Read(string? text, Schema schema)
    {
        if (text is null)
            return Timeline.Unsaid;
        try
        {
            using var document = JsonDocument.Parse(text);
            return TimelineFrom(document.RootElement, schema);
        }
        catch (Exception error) when (IsDamage(error))
        {
            throw new FormatException("its timeline is damaged. Get another copy.", error);
        }
    }

    private static bool IsDamage(Exception error) =>
        error
            is JsonException
                or InvalidOperationException
                or NullReferenceException
                or ArgumentException
                or FormatException
                or ArithmeticException;

    private static JsonObject Heading(Timeline timeline)
    {
        var root = new JsonObject();
        Add(root, "time", timeline.Time);
        Add(root, "keys", timeline.Keys);
        Add(root, "run", timeline.RunColumn);
        Add(root, "parameters", timeline.Parameters);
        Add(root, "fixed", timeline.Fixed);
        Add(root, "ofRun", timeline.OfRun);
        Add(root, "unwatched", timeline.Unwatched);
        Add(root, "zone", timeline.Zone?.Local?.Id);
        Add(
            root,
            "offsets",
            [.. timeline.Zone?.Offsets.Select(time => time.ToString("O", CultureInfo.InvariantCulture)) ?? []]
        );
        Add(root, "filteredBy", [.. timeline.FilteredBy.Distinct()]);
        Add(root, "lostKey", timeline.LostKey);
        if (timeline.Units is { } units)
            root["units"] = Texts(units);
        return root;
    }

    /// <returns>Null if the text is too long.</returns>
    private static string? TryWriteRuns(
        JsonObject root,
        List<string> ids,
        Func<string, RunTimeline> runOf,
        TimeAxis? axis
    )
    {
        var bytes = new ArrayBufferWriter<byte>();
        using var writer = new Utf8JsonWriter(bytes);
        writer.WriteStartObject();
        foreach (var (name, value) in root)
        {
            writer.WritePropertyName(name);
            value!.WriteTo(writer);
        }

        // Of thousands of runs, most are like the one before.
        writer.WriteStartObject("runs");
        (RunTimeline? Run, long Entries, string Json) last = (null, 0, "");
        var entries = 0L;
        foreach (var id in ids)
        {
            if (runOf(id) is var given && given != last.Run)
            {
                var run = RunJson.Storable(given, axis);
                last = (
                    given,
                    run.Absences.Count + (run.Times?.Stretches.Count ?? 0) + (run.Censuses?.Stretches.Count ?? 0),
                    RunJson.Write(run, axis!).ToJsonString()
                );
            }

            entries += last.Entries;
            if (entries > 2 * Absence.MostStored)
                return null;
            writer.WritePropertyName(id);
            writer.WriteRawValue(last.Json, skipInputValidation: true);
        }

        writer.WriteEndObject();
        writer.WriteEndObject();
        writer.Flush();
        var text = Encoding.UTF8.GetString(bytes.WrittenSpan);
        return text.Length <= MostCharacters ? text : null;
    }

    private static Timeline TimelineFrom(JsonElement element, Schema schema)
    {
        var root = JsonObject.Create(element)!;
        var isFirstVersion = root["version"] is null;
        var time = (string?)root["time"];
        var axis = time is not null && schema.Has(time) ? TimeAxis.Of(schema[time]) : null;
        var timeline = new Timeline(new RunTimeline(RowKind.Unsaid) { Flaw = Flaw.Overflowed })
        {
            Time = axis is null ? null : time,
            Keys = TextsFrom(root["keys"]),
            RunColumn = (string?)root["run"],
            Parameters = TextsFrom(root["parameters"]),
            Fixed = TextsFrom(root["fixed"]),
            OfRun = isFirstVersion ? ExperimentColumns(root) : TextsFrom(root["ofRun"]),
            Unwatched = TextsFrom(root["unwatched"]),
            Zone = axis is null ? null : ZoneFrom(root),
            FilteredBy = TextsFrom(root["filteredBy"]),
            LostKey = (string?)root["lostKey"],
            Units = root["units"] is { } units ? [.. TextsFrom(units).Where(schema.Has)] : null,
        };
        if (root["runs"] is null)
            return timeline;

        // Of thousands of runs, most are alike, and share one.
        var runs = new Dictionary<string, RunTimeline>();
        (JsonElement Json, RunTimeline? Run) last = default;
        foreach (var run in element.GetProperty("runs").EnumerateObject())
        {
            if (
                last.Run is null
                || !JsonMarshal.GetRawUtf8Value(run.Value).SequenceEqual(JsonMarshal.GetRawUtf8Value(last.Json))
            )
            {
                last = (
                    run.Value,
                    RunJson.Read(JsonObject.Create(run.Value)!, axis, timeline.Keys.Length, isFirstVersion)
                );
            }

            runs.Add(run.Name, last.Run);
        }

        return timeline.WithRuns(runs) with
        {
            Kind = runs.Values.FirstOrDefault()?.Kind ?? RowKind.Unsaid,
        };
    }

    private static string[] ExperimentColumns(JsonObject root) =>
        root["run"] is null ? [] : ["Replicate", "Seed", .. TextsFrom(root["parameters"])];

    private static ClockZone? ZoneFrom(JsonObject root)
    {
        if ((string?)root["zone"] is { } id)
        {
            return TimeZoneInfo.TryFindSystemTimeZoneById(id, out var local)
                ? new(local, [])
                : throw new InvalidDataException(
                    TerminalText.Escape(
                        $"A table's dates are in the time zone '{id}', which this machine lacks. "
                            + "Install its time zones."
                    )
                );
        }

        var offsets = TextsFrom(root["offsets"])
            .Select(text => DateTimeOffset.Parse(text, CultureInfo.InvariantCulture));
        return offsets.Any() ? new(null, [.. offsets]) : null;
    }

    private static void Add(JsonObject node, string name, string? text)
    {
        if (text is not null)
            node[name] = text;
    }

    private static void Add(JsonObject node, string name, string[] texts)
    {
        if (texts.Length > 0)
            node[name] = Texts(texts);
    }

    private static JsonArray Texts(IEnumerable<string?> texts) => new([.. texts.Select(text => (JsonNode?)text)]);

    private static string[] TextsFrom(JsonNode? node) =>
        [.. node?.AsArray().Select(text => text!.GetValue<string>()) ?? []];
}
