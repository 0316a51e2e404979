using System.Runtime.InteropServices;

namespace SimRecorder;

/// <summary>
/// <c>Every</c> with a clock. The calls at a key's first time in an interval are due, and so are those at a
/// population's. It also notes whether these times are regular, as a sample of a state needs.
/// </summary>
internal sealed class Intervals(Schema schema, NumberLine line, SampleInterval interval) : Sampler
{
    // Keys that are no longer passed are dropped once there are so many.
    private const int FewestKeysKept = 1 << 16;

    private readonly bool _hasOffsets = schema.Columns[0].Type == typeof(DateTimeOffset);
    private readonly double _length = interval.Length / (line.IsTime ? TimeSpan.TicksPerSecond : 1);
    private readonly GroupIndex _keys = new(schema, schema.IndexesOf(ColumnRole.Key));
    private readonly List<Sample?> _ofKeys = [];
    private Sample? _ofAll;
    private Interval? _current;
    private int _samplesInCurrent;

    private ScalarValue? _lastTime;
    private double _spacing;
    private bool _isUneven;
    private bool? _keepsPhases;
    private bool _areAtStarts = true;
    private bool _hasSkipped;

    public override bool NeedsKeys => _keys.Levels.Length > 0;

    public override bool IsBiased => _hasSkipped && _isUneven && !(_keepsPhases ?? _areAtStarts);

    public override bool IsDue(in ScalarValue time, RowBuffer? key, bool force)
    {
        if (IntervalOf(time) is not { } now)
            return true;
        if (!force)
            NoteSpacing(time);
        if (now != _current)
            Begin(now);

        ref var sample = ref key is null || _ofAll?.Interval == now ? ref _ofAll : ref SampleOf(key);
        if (sample?.Interval == now)
        {
            var isDue = force || IsSame(line.Distance(sample.Value.Time, time), 0, time);
            _hasSkipped |= !isDue;
            return isDue;
        }

        if (sample is { } before && !force && line.Distance(before.Time, time) is var gap)
            _keepsPhases = (_keepsPhases ?? true) && IsSame(gap, Math.Round(gap / _length) * _length, time);

        _areAtStarts &=
            force || IsSame(Math.Abs(line.Real(time)), Math.Abs((double)now.Number * interval.Length), time);
        sample = new Sample(now, time);
        _samplesInCurrent++;
        return true;
    }

    public override void Forget(RowBuffer key) => SampleOf(key) = null;

    private ref Sample? SampleOf(RowBuffer key)
    {
        var number = _keys.GroupsOf(key, 0, 1)[0];
        if (number == _ofKeys.Count)
            _ofKeys.Add(null);
        return ref CollectionsMarshal.AsSpan(_ofKeys)[number];
    }

    private void Begin(Interval now)
    {
        if (_ofKeys.Count > Math.Max(FewestKeysKept, 4 * _samplesInCurrent))
        {
            _keys.Clear();
            _ofKeys.Clear();
        }

        (_current, _samplesInCurrent) = (now, 0);
    }

    private void NoteSpacing(in ScalarValue time)
    {
        var gap = _lastTime is { } last ? line.Distance(last, time) : 0;
        _lastTime = time;
        if (IsSame(gap, 0, time))
            return;

        _isUneven |= _spacing > 0 && !IsSame(gap, _spacing, time);
        _spacing = gap;
    }

    // A length is the difference of two times, each of which may be off.
    private bool IsSame(double length, double other, in ScalarValue time) =>
        Math.Abs(length - other)
        <= (line.IsWhole ? 1e-12 * other : 2 * line.SlackAt(Math.Abs(line.Real(time)) + other));

    private Interval? IntervalOf(in ScalarValue time)
    {
        if (time.IsNull)
            return null;

        if (line.IsWhole && interval.Whole is { } length)
        {
            // Days begin at the clock's own midnight, and an hour that comes twice is two.
            var offset = _hasOffsets ? time.As<DateTimeOffset>().Offset.Ticks : 0;
            var (quotient, remainder) = Int128.DivRem(line.Whole(time) + offset, length);
            return new(remainder < 0 ? quotient - 1 : quotient, length <= TimeSpan.TicksPerHour ? offset : 0);
        }

        var real = line.Real(time);
        var slack = line.IsWhole ? 1e-12 * Math.Abs(real) : line.SlackAt(real);
        var count = Math.Floor((real + Math.Min(slack, interval.Length / 4)) / interval.Length);
        return Math.Abs(count) < 1e37 ? new((Int128)count, 0) : null;
    }

    private readonly record struct Interval(Int128 Number, long Offset);

    private readonly record struct Sample(Interval Interval, ScalarValue Time);
}
