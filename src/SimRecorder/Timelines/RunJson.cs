using System.Text.Json.Nodes;

namespace SimRecorder;

/// <summary>One run's part of a stored timeline.</summary>
internal static class RunJson
{
    /// <summary>Without what a file has no room for, or cannot tell.</summary>
    public static RunTimeline Storable(RunTimeline run, TimeAxis? axis)
    {
        run = run.With(run.HasRepeatedHour ? Flaw.RepeatedHour : Flaw.None);
        if (axis is null)
            return run.WithoutTimes();

        if (run.Absences.Count > Absence.MostStored || IsTooLong(run.Censuses, axis))
            return run.WithoutTimes(Flaw.Overflowed) with { Start = run.Start, End = run.End };
        return IsTooLong(run.Times, axis) ? run with { Times = null, HasAllTimes = false } : run;
    }

    public static JsonObject Write(RunTimeline run, TimeAxis axis)
    {
        (string Name, JsonNode? Value)[] properties =
        [
            ("rows", run.Kind.ToString()),
            ("start", Spell(run.Start)),
            ("end", Spell(run.End)),
            ("open", IfSo(run.IsOpen)),
            ("times", TimesTo(run.Times)),
            ("allTimes", IfSo(run.HasAllTimes)),
            ("emptyTimes", IfSo(run.HasEmptyTimes)),
            ("censuses", TimesTo(run.Censuses)),
            ("inOrder", IfSo(run.IsInOrder)),
            ("oneCall", IfSo(run.HasOneCallPerTime)),
            ("noLists", IfSo(run.LacksLists)),
            ("biased", IfSo(run.IsBiased)),
            ("absences", run.Absences is [] ? null : new JsonArray([.. run.Absences.Select(AbsenceTo)])),
            ("claim", run.Claim == Claim.None ? null : run.Claim.ToString()),
            ("doubts", run.Doubts == Doubts.None ? null : run.Doubts.ToString()),
            ("flaw", run.Flaw == Flaw.None ? null : run.Flaw.ToString()),
        ];
        return new(
            properties.Where(each => each.Value is not null).Select(each => KeyValuePair.Create(each.Name, each.Value))
        );

        static JsonNode? IfSo(bool flag) => flag ? true : null;

        string? Spell(long? place) => place is null or TimeAxis.Never ? null : axis.Spell(place.Value);

        JsonArray? TimesTo(RecordedTimes? times) =>
            times is null
                ? null
                : new([
                    .. Stretches(times, axis)
                        .Select(each => new JsonArray(Spell(each.First), Spell(each.Last), each.Count)),
                ]);

        JsonNode AbsenceTo(Absence away) =>
            new JsonArray([
                Spell(away.From),
                Spell(away.Until),
                .. away.Key.Select(text => (JsonNode?)text),
                away.Cause.ToString(),
            ]);
    }

    /// <param name="node">The run.</param>
    /// <param name="axis">Null if the time is not among the columns that are read.</param>
    /// <param name="keyCount">How many keys each absence has.</param>
    /// <param name="isFirstVersion">Whether it is of version 1.</param>
    public static RunTimeline Read(JsonNode node, TimeAxis? axis, int keyCount, bool isFirstVersion)
    {
        var run = new RunTimeline(Enum.Parse<RowKind>((string)node["rows"]!))
        {
            Start = Place(node["start"]),
            End = Place(node["end"]),
            IsOpen = IsSo("open"),
            Times = TimesFrom(node["times"]),
            HasAllTimes = IsSo("allTimes"),
            HasEmptyTimes = IsSo(isFirstVersion ? "emptyCensus" : "emptyTimes"),
            Censuses = TimesFrom(node["censuses"]),
            IsInOrder = IsSo("inOrder"),
            HasOneCallPerTime = IsSo("oneCall"),
            LacksLists = IsSo("noLists"),
            IsBiased = IsSo("biased"),
            Absences = node["absences"] is { } absences ? [.. absences.AsArray().Select(AbsenceFrom)] : [],
            Claim = Named(node["claim"], Claim.None),
            Doubts = Named(node["doubts"], Doubts.None),
        };
        run = isFirstVersion ? OfFirstVersion(run, (string?)node["flaw"]) : run.With(Named(node["flaw"], Flaw.None));
        return axis is null ? run.WithoutTimes() : run;

        bool IsSo(string flag) => (bool?)node[flag] ?? false;

        long? Place(JsonNode? text) => text is null ? null : axis?.Parse((string)text!) ?? 0;

        RecordedTimes? TimesFrom(JsonNode? times) =>
            times is null ? null : new([.. times.AsArray().Select(StretchFrom)]);

        TimeStretch StretchFrom(JsonNode? stretch)
        {
            var (first, last) = (Place(stretch![0])!.Value, Place(stretch[1])!.Value);
            var stride = first == last ? 0 : (last - first) / ((long)stretch[2]! - 1);
            return first == last || stride > 0 ? new(first, last, stride) : throw new FormatException();
        }

        Absence AbsenceFrom(JsonNode? away)
        {
            string?[] key = [.. Enumerable.Range(2, keyCount).Select(index => (string?)away![index])];
            return new(key, Place(away![0])!.Value, Place(away[1]) ?? TimeAxis.Never)
            {
                Cause = Named(away.AsArray().ElementAtOrDefault(2 + keyCount), Mark.Missing),
            };
        }
    }

    private static T Named<T>(JsonNode? name, T otherwise)
        where T : struct, Enum => name is null ? otherwise : Enum.Parse<T>((string)name!);

    // It did not say whether a clock's rows came from Record or RecordAll, and kept its doubts among the flaws.
    private static RunTimeline OfFirstVersion(RunTimeline run, string? flaw)
    {
        if (run.Kind == RowKind.Populations)
            run = run with { Times = run.Censuses, HasAllTimes = run.Censuses is not null, Censuses = null };
        if (run.Kind == RowKind.Events)
            run = run with { Doubts = Doubts.MayStop };

        return flaw switch
        {
            null or "Unidentified" => run,
            "Returned" => run with { Doubts = Doubts.Returned },
            "Dropped" => run.With(Flaw.Lost),
            "Repeated" => run.With(Flaw.Gapped),
            _ => run.With(Enum.Parse<Flaw>(flaw)),
        };
    }

    private static bool IsTooLong(RecordedTimes? times, TimeAxis axis) =>
        times is not null && Stretches(times, axis).Skip(RecordedTimes.MostStretches).Any();

    // Real numbers are evenly spaced in their bits only by chance.
    private static IEnumerable<TimeStretch> Stretches(RecordedTimes times, TimeAxis axis) =>
        axis.Line.IsWhole ? times.Stretches : times.Places().Select(place => new TimeStretch(place, place, 0));
}
