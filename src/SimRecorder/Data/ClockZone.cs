namespace SimRecorder;

/// <summary>How a clock of dates stands to UTC, which says where its days begin. Times are in ticks.</summary>
/// <param name="Local">For a local <see cref="DateTime"/>, its zone.</param>
/// <param name="Offsets">
/// For a <see cref="DateTimeOffset"/>, the first time and each at which the offset changed.
/// </param>
internal sealed record ClockZone(TimeZoneInfo? Local, DateTimeOffset[] Offsets)
{
    private const int MostOffsets = 1000;

    public TimeSpan UsualOffset => Local?.BaseUtcOffset ?? Offsets[0].Offset;

    /// <summary>That of a clock that has shown this time too. Null for a clock that has no zone.</summary>
    public static ClockZone? With(ClockZone? zone, Type type, in ScalarValue time)
    {
        if (time.IsNull)
            return zone;
        if (type == typeof(DateTime))
            return zone ?? (time.As<DateTime>().Kind == DateTimeKind.Local ? new(TimeZoneInfo.Local, []) : null);
        if (type != typeof(DateTimeOffset))
            return null;

        var instant = time.As<DateTimeOffset>();
        if (zone is null)
            return new(null, [instant]);

        var last = zone.Offsets[^1];
        var hasChanged = instant.Offset != last.Offset && instant > last && zone.Offsets.Length < MostOffsets;
        return hasChanged ? new(null, [.. zone.Offsets, instant]) : zone;
    }

    public TimeSpan OffsetAt(long utc) =>
        Local?.GetUtcOffset(new DateTime(InRange(utc), DateTimeKind.Utc))
        ?? LastOffset(change => change.UtcTicks <= utc);

    /// <summary>When the clock shows a time. For one that it skips, the end of that gap; of two, the later.</summary>
    public long UtcOf(long shown)
    {
        if (Local is null)
            return shown - LastOffset(change => change.Ticks <= shown).Ticks;

        var time = new DateTime(InRange(shown));
        while (Local.IsInvalidTime(time))
            time = new DateTime(shown = time.Ticks - (time.Ticks % TimeSpan.TicksPerMinute) + TimeSpan.TicksPerMinute);
        return shown - Local.GetUtcOffset(time).Ticks;
    }

    /// <summary>The same for a date, which if it is local knows which of two it is.</summary>
    public long UtcOf(DateTime time) =>
        time.Kind switch
        {
            DateTimeKind.Utc => time.Ticks,
            DateTimeKind.Local when Local!.IsAmbiguousTime(time) => time.ToUniversalTime().Ticks,
            _ => UtcOf(time.Ticks),
        };

    /// <summary>What the clock shows at a time.</summary>
    public ScalarValue ValueAt(long utc)
    {
        var time = new DateTime(InRange(utc), DateTimeKind.Utc);
        if (Local is null)
            return ScalarValue.Of(new DateTimeOffset(time).ToOffset(OffsetAt(utc)));
        return ScalarValue.Of(
            Local.Id == TimeZoneInfo.Local.Id ? time.ToLocalTime() : TimeZoneInfo.ConvertTime(time, Local)
        );
    }

    private static long InRange(long ticks) => Math.Clamp(ticks, 0, DateTime.MaxValue.Ticks);

    private TimeSpan LastOffset(Predicate<DateTimeOffset> hasBegun) =>
        Offsets[Math.Max(0, Array.FindLastIndex(Offsets, hasBegun))].Offset;
}
