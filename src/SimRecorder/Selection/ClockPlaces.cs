using System.Runtime.CompilerServices;

namespace SimRecorder;

/// <summary>Gives a recorder's times their places, and learns the zone of a clock of dates from them.</summary>
internal sealed class ClockPlaces(SchemaColumn time)
{
    private readonly bool _isLong = time.Type == typeof(long) && !time.IsNullable;
    private readonly bool _hasDates = time.Type == typeof(DateTime) || time.Type == typeof(DateTimeOffset);

    // Null for a clock of text, whose times have no places.
    private TimeAxis? _axis = TimeAxis.Of(time);

    public ClockZone? Zone { get; private set; }

    /// <inheritdoc cref="RunTimeline.HasRepeatedHour"/>
    public bool HasRepeatedHour { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Of(in ScalarValue cell) =>
        _isLong ? cell.As<long>()
        : _hasDates ? OfDate(cell)
        : _axis?.PlaceOf(cell) ?? TimeAxis.None;

    public bool AreSame(long place, long other) => _axis!.AreSame(place, other);

    private long OfDate(in ScalarValue cell)
    {
        if (ClockZone.With(Zone, time.Type, cell) is var zone && !ReferenceEquals(zone, Zone))
            (Zone, _axis) = (zone, _axis!.In(() => zone));

        var place = _axis!.PlaceOf(cell);
        if (Zone?.Local is not null && !cell.IsNull)
            HasRepeatedHour |= Zone.UtcOf(cell.As<DateTime>().Ticks) != place;
        return place;
    }
}
