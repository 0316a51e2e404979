using System.Globalization;
using System.Runtime.CompilerServices;

namespace SimRecorder;

/// <summary>
/// A time on an axis. A fraction is for one between two ticks of a clock that counts in whole numbers.
/// </summary>
internal readonly record struct TimePoint(long Place, double Fraction = 0)
{
    /// <summary>The first place that is not before it.</summary>
    public long Ceiling => Fraction > 0 ? Place + 1 : Place;

    public bool IsBefore(TimePoint other) => (Place, Fraction).CompareTo((other.Place, other.Fraction)) < 0;
}

/// <summary>
/// Gives the times of any clock places of type <c>long</c>, in the same order, so that one piece of code serves them
/// all. A whole number or a count of ticks is its own place, and stays exact. A real number goes by its bits.
/// </summary>
internal sealed class TimeAxis
{
    /// <summary>The place of a null, NaN or an infinity. It is before all others.</summary>
    public const long None = long.MinValue;

    /// <summary>After all others.</summary>
    public const long Never = long.MaxValue;

    private readonly bool _isWhole;
    private readonly double _ticksPerUnit;
    private readonly Lazy<ClockZone?>? _zone;

    // In places, of which a double has up to 2^53 for each time its size.
    private readonly long _mostSlack;

    private TimeAxis(SchemaColumn column, NumberLine line, Lazy<ClockZone?>? zone = null)
    {
        _zone = zone;
        _mostSlack = (long)(line.Tolerance * (1L << 54));
        Column = column;
        Line = line;
        _isWhole = line.IsWhole;
        _ticksPerUnit = line.IsTime ? TimeSpan.TicksPerSecond : 1;
    }

    public static TimeAxis OfDoubles { get; } = Of(new SchemaColumn("Time", typeof(double)))!;

    public SchemaColumn Column { get; }

    public NumberLine Line { get; }

    /// <summary>Null unless the clock has local dates, or dates with offsets.</summary>
    public ClockZone? Zone => _zone?.Value;

    /// <summary>Whether the places are those of UTC, while the cells are local dates.</summary>
    public bool IsLocal => _zone is not null && Column.Type == typeof(DateTime) && Zone is not null;

    /// <summary>Null unless the column holds numbers, dates or durations.</summary>
    public static TimeAxis? Of(SchemaColumn column) => NumberLine.Of(column) is { } line ? new(column, line) : null;

    /// <summary>The same clock in a zone, which is found when it is first needed.</summary>
    public TimeAxis In(Func<ClockZone?> zone) =>
        Column.Type == typeof(DateTime) || Column.Type == typeof(DateTimeOffset)
            ? new(Column, Line, new(zone, LazyThreadSafetyMode.PublicationOnly))
            : this;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long PlaceOfReal(double time)
    {
        if (!double.IsFinite(time))
            return None;
        var size = BitConverter.DoubleToInt64Bits(Math.Abs(time));
        return time < 0 ? -size : size;
    }

    /// <summary>The time as a number: for a date or a duration, its ticks.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double RealAt(long place)
    {
        if (_isWhole)
            return place;
        return place < 0 ? -BitConverter.Int64BitsToDouble(-place) : BitConverter.Int64BitsToDouble(place);
    }

    public long PlaceOf(in ScalarValue time)
    {
        if (time.IsNull)
            return None;
        if (!_isWhole)
            return PlaceOfReal(Line.Real(time));
        if (IsLocal)
            return Zone!.UtcOf(time.As<DateTime>());

        var whole = Line.Whole(time);
        return whole < Never ? (long)whole : None;
    }

    /// <summary>The first place that is the same time as this one, but for rounding.</summary>
    public long FirstAt(long place) =>
        _isWhole || !double.IsFinite(RealAt(place)) || place == None
            ? place
            : PlaceUpTo(RealAt(place) - Line.SlackAt(RealAt(place)));

    /// <summary>The last.</summary>
    public long LastAt(long place) =>
        _isWhole || !double.IsFinite(RealAt(place)) || place == None
            ? place
            : PlaceUpTo(RealAt(place) + Line.SlackAt(RealAt(place)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool AreSame(long place, long other) =>
        place == other || ((ulong)(place - other + _mostSlack) < 2 * (ulong)_mostSlack && IsWithinSlack(place, other));

    /// <summary>A place that is a later time than this one, by next to nothing.</summary>
    public long JustAfter(long place) => place == Never ? place : LastAt(LastAt(place)) + 1;

    /// <summary>The last place that is not after a number, which is in ticks for a date or a duration.</summary>
    public long PlaceUpTo(double time) =>
        _isWhole
            ? long.CreateSaturating(Math.Floor(time))
            : PlaceOfReal(Math.Clamp(time, double.MinValue, double.MaxValue));

    public ScalarValue ValueAt(long place) =>
        Zone?.ValueAt(place) ?? (_isWhole ? Line.FromWhole(place) : Line.FromReal(RealAt(place)));

    /// <summary>The same in the type of the clock.</summary>
    public object BoxAt(long place) => CellAt(place).Box(0)!;

    /// <summary>The length from one time to a later one: in seconds for dates and durations.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Between(long from, long until) =>
        _isWhole ? (ulong)(until - from) / _ticksPerUnit : RealAt(until) - RealAt(from);

    /// <summary>Fills in the place of each cell from <paramref name="start"/> on.</summary>
    public void Read(ColumnBuffer cells, int start, Span<long> places)
    {
        if (cells.Nulls is null && Column.Type == typeof(long))
        {
            cells.As<long>().Slice(start, places.Length).CopyTo(places);
        }
        else if (cells.Nulls is null && Column.Type == typeof(double))
        {
            var times = cells.As<double>().Slice(start, places.Length);
            for (var i = 0; i < times.Length; i++)
                places[i] = PlaceOfReal(times[i]);
        }
        else
        {
            for (var i = 0; i < places.Length; i++)
                places[i] = PlaceOf(cells.CellAt(start + i));
        }
    }

    /// <summary>Where a caller's time lies. An infinity is <see cref="None"/> or <see cref="Never"/>.</summary>
    /// <exception cref="ArgumentException">It is not of the clock's kind.</exception>
    public TimePoint PointOf(GivenValue time, string parameter)
    {
        time.CheckSuits(Column, parameter);
        if (time.Type == Column.Type && PlaceOf(time.Cell) is not None and var place)
            return new(place);
        if (_isWhole && time.Line!.IsWhole)
            return new(long.CreateSaturating(time.Line.Whole(time.Cell)));

        var real = time.Real;
        if (double.IsInfinity(real))
            return new(real < 0 ? None : Never);
        if (_isWhole)
            return new(PlaceUpTo(real), real - Math.Floor(real));

        // By way of the clock's own type, so that 0.1 is the time that a float calls 0.1.
        return new(PlaceUpTo(Line.Real(Line.FromReal(real))));
    }

    /// <summary>A real number is spelled as a double, which keeps its place.</summary>
    public string Spell(long place)
    {
        if (!Line.IsTime)
            return _isWhole ? Invariant(place) : Invariant(RealAt(place));
        return CellAt(place).Format(0)!;
    }

    /// <exception cref="FormatException">It is not what <see cref="Spell"/> gives.</exception>
    public long Parse(string text)
    {
        if (!_isWhole)
            return PlaceOfReal(double.Parse(text, CultureInfo.InvariantCulture));
        if (!Line.IsTime)
            return long.Parse(text, CultureInfo.InvariantCulture);
        var cell = Column.CreateBuffer(1);
        return CellConversion.TryParse(text, cell, 0) ? PlaceOf(cell.CellAt(0)) : throw new FormatException();
    }

    private bool IsWithinSlack(long place, long other) => FirstAt(other) <= place && place <= LastAt(other);

    private ColumnBuffer CellAt(long place)
    {
        var cell = Column.CreateBuffer(1);
        cell.Fill(ValueAt(place), 0, 1);
        return cell;
    }

    private static string Invariant(IFormattable number) => number.ToString(null, CultureInfo.InvariantCulture);
}
