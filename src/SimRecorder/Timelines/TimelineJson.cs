using System.Buffers;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace SimRecorder;

/// <summary>A timeline as files store it, which docs/file-formats.md describes.</summary>
internal static class TimelineJson
{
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
        Add(root, "filteredBy", [.. timeline.FilteredBy.Distinct()]);
        Add(root, "lostKey", timeline.LostKey);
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
                var run = Storable(given, axis);
                last = (
                    given,
                    run.Absences.Count + (run.Censuses?.Stretches.Count ?? 0),
                    RunTo(run, axis!).ToJsonString()
                );
            }

            entries += last.Entries;
            if (entries > 2 * RunTimeline.MostAbsences)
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

    private static RunTimeline Storable(RunTimeline run, TimeAxis? axis)
    {
        if (axis is null)
            return run.WithoutTimes();
        if (run.Absences.Count > RunTimeline.MostAbsences)
            return run.WithoutTimes(Flaw.Overflowed);
        if (run.Censuses is not { } times || !Stretches(times, axis).Skip(RecordedTimes.MostStretches).Any())
            return run;
        return run.WithoutTimes(Flaw.Overflowed) with { Start = run.Start, End = run.End };
    }

    // Real numbers are evenly spaced in their bits only by chance.
    private static IEnumerable<TimeStretch> Stretches(RecordedTimes times, TimeAxis axis) =>
        axis.Line.IsWhole ? times.Stretches : times.Places().Select(place => new TimeStretch(place, place, 0));

    private static JsonObject RunTo(RunTimeline run, TimeAxis axis)
    {
        var node = new JsonObject { ["rows"] = run.Kind.ToString() };
        Add(node, "start", Spell(run.Start));
        Add(node, "end", Spell(run.End));
        if (run.Censuses is { } times)
            node["censuses"] = new JsonArray([.. Stretches(times, axis).Select(StretchTo)]);
        if (run.MayHaveEmptyCensus)
            node["emptyCensus"] = true;
        if (run.Absences.Count > 0)
            node["absences"] = new JsonArray([.. run.Absences.Select(AbsenceTo)]);
        Add(node, "flaw", run.Flaw == Flaw.None ? null : run.Flaw.ToString());
        return node;

        string? Spell(long? place) => place is null or TimeAxis.Never ? null : axis.Spell(place.Value);

        JsonNode StretchTo(TimeStretch stretch) =>
            new JsonArray(Spell(stretch.First), Spell(stretch.Last), stretch.Count);

        JsonNode AbsenceTo(Absence away) => Texts([Spell(away.From), Spell(away.Until), .. away.Key]);
    }

    private static Timeline TimelineFrom(JsonElement element, Schema schema)
    {
        var root = JsonObject.Create(element)!;
        var time = (string?)root["time"];
        var axis = time is not null && schema.Has(time) ? TimeAxis.Of(schema[time]) : null;
        var timeline = new Timeline(new RunTimeline(RowKind.Unsaid) { Flaw = Flaw.Overflowed })
        {
            Time = axis is null ? null : time,
            Keys = TextsFrom(root["keys"]),
            RunColumn = (string?)root["run"],
            Parameters = TextsFrom(root["parameters"]),
            Fixed = TextsFrom(root["fixed"]),
            FilteredBy = TextsFrom(root["filteredBy"]),
            LostKey = (string?)root["lostKey"],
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
                last = (run.Value, RunFrom(JsonObject.Create(run.Value)!, axis, timeline.Keys.Length));
            }

            runs.Add(run.Name, last.Run);
        }

        return timeline.WithRuns(runs) with
        {
            Kind = runs.Values.FirstOrDefault()?.Kind ?? RowKind.Unsaid,
        };
    }

    /// <param name="node">The run.</param>
    /// <param name="axis">Null if the time is not among the columns that are read.</param>
    /// <param name="keyCount">How many keys each absence has.</param>
    private static RunTimeline RunFrom(JsonNode node, TimeAxis? axis, int keyCount)
    {
        // A later release may know more of either, and the rows can be read all the same.
        var isKnownKind = Enum.TryParse((string)node["rows"]!, out RowKind kind);
        var isKnownFlaw = Enum.TryParse((string?)node["flaw"] ?? nameof(Flaw.None), out Flaw flaw);
        var run = new RunTimeline(kind)
        {
            Start = Place(node["start"]),
            End = Place(node["end"]),
            Censuses = node["censuses"] is { } times ? new([.. times.AsArray().Select(StretchFrom)]) : null,
            MayHaveEmptyCensus = (bool?)node["emptyCensus"] ?? false,
            Absences = [.. node["absences"]?.AsArray().Select(AbsenceFrom) ?? []],
            Flaw = isKnownKind && isKnownFlaw ? flaw : Flaw.Lost,
        };
        return axis is null ? run.WithoutTimes() : run;

        long? Place(JsonNode? text) => text is null ? null : axis?.Parse((string)text!) ?? 0;

        TimeStretch StretchFrom(JsonNode? stretch)
        {
            var (first, last) = (Place(stretch![0])!.Value, Place(stretch[1])!.Value);
            var stride = first == last ? 0 : (last - first) / ((long)stretch[2]! - 1);
            return first == last || stride > 0 ? new(first, last, stride) : throw new FormatException();
        }

        Absence AbsenceFrom(JsonNode? away)
        {
            string?[] key = [.. Enumerable.Range(2, keyCount).Select(index => (string?)away![index])];
            return new(key, Place(away![0])!.Value, Place(away[1]) ?? TimeAxis.Never);
        }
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
