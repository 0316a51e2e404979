using System.Runtime.CompilerServices;

namespace SimRecorder;

/// <summary>The part of the time that an aggregate is about.</summary>
/// <param name="From">Its start, which may be <see cref="TimeAxis.None"/>.</param>
/// <param name="To">Its end, or <see cref="TimeAxis.Never"/> for that of each run.</param>
/// <param name="HasEnd">Whether a row at the very end is in it.</param>
internal sealed record TimeWindow(TimePoint From, TimePoint To, bool HasEnd = true)
{
    public static TimeWindow All { get; } = new(new(TimeAxis.None), new(TimeAxis.Never));

    public bool IsAll => this == All;

    /// <summary>Whether it lasts from a time until each run ends.</summary>
    public bool IsAfter => From.Place != TimeAxis.None && To.Place == TimeAxis.Never;

    /// <exception cref="ArgumentException">The times do not suit the clock, or leave nothing between them.</exception>
    public static TimeWindow Of(AggregateRequest request, TimeAxis axis)
    {
        if (request is not { From: { } from, To: var to })
            return All;
        var window = new TimeWindow(
            axis.PointOf(from, nameof(from)),
            to is null ? All.To : axis.PointOf(to, nameof(to))
        );
        if (window.From.IsBefore(window.To))
            return window;
        var problem =
            window.From == window.To ? "is empty. For one moment, use At" : "is reversed. Pass the earlier time first";
        throw new ArgumentException($"During({from.Text}, {to?.Text}) {problem}.", nameof(request));
    }

    /// <summary>The least and the greatest place of a row in it.</summary>
    public (long First, long Last) Places(TimeAxis axis) =>
        (
            Math.Max(axis.FirstAt(From.Ceiling), TimeAxis.None + 1),
            HasEnd ? axis.LastAt(To.Place) : axis.FirstAt(To.Ceiling) - 1
        );

    /// <summary>How much of a hold lies in it.</summary>
    /// <param name="hold">The hold.</param>
    /// <param name="runEnd">As <see cref="HeldRows.End"/>.</param>
    /// <param name="axis">Measures it.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double LengthOf(in Hold hold, long runEnd, TimeAxis axis)
    {
        var end = To.Place == TimeAxis.Never ? Math.Min(hold.Until, runEnd) : hold.Until;
        var from = Math.Max(hold.From, From.Place);
        var until = Math.Min(end, To.Place);
        if (until < from)
            return 0;

        // A bound between two ticks of a whole clock cuts the tick that it falls in.
        var before = hold.From <= From.Place && From.Place < end ? From.Fraction : 0;
        var after = hold.From <= To.Place && To.Place < end ? To.Fraction : 0;
        return axis.Between(from, until) - before + after;
    }
}
