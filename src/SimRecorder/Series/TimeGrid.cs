using System.Globalization;

namespace SimRecorder;

/// <summary>The multiples of a step on an axis, by their numbers.</summary>
internal sealed class TimeGrid
{
    // Beyond this, doubles no longer tell neighbouring multiples apart.
    private const double MostSteps = 1e14;

    private readonly TimeAxis _axis;
    private readonly TimeAxis _own;
    private readonly long _origin;

    // Zero unless the clock and the step are both whole.
    private readonly long _wholeStep;

    // Set if the multiples are those of the clock's face, as its days are not all of one length.
    private readonly ClockZone? _zone;

    // Any other step is a fraction, so that its third multiple of 0.1 is the double nearest to 0.3.
    private readonly double _numerator;
    private readonly double _denominator = 1;

    /// <param name="axis">The clock.</param>
    /// <param name="step">A number for a clock of numbers, and otherwise a <see cref="TimeSpan"/>.</param>
    /// <param name="origin">For a clock of dates or durations, the ticks that the multiples are counted from.</param>
    /// <exception cref="ArgumentException">The step is of the wrong kind, or not positive.</exception>
    public TimeGrid(TimeAxis axis, GivenValue step, long origin = 0)
    {
        CheckStep(axis, step);
        _axis = axis;
        _origin = origin;
        var time = axis.Column;
        if (axis.Line.IsWhole && (step.Line!.IsWhole || double.IsInteger(step.Real)))
        {
            _wholeStep = step.Line.IsWhole
                ? long.CreateSaturating(step.Line.Whole(step.Cell))
                : long.CreateSaturating(step.Real);
            if (_wholeStep > TimeSpan.TicksPerHour)
                _zone = axis.Zone;
            else
                _origin -= axis.Zone?.UsualOffset.Ticks ?? 0;

            var splitsDays = time.Type == typeof(DateOnly) && _wholeStep % TimeSpan.TicksPerDay != 0;
            Column = new SchemaColumn(
                time.Name,
                splitsDays ? typeof(DateTime) : time.Type,
                ColumnRole.Time,
                time.Label
            );
        }
        else
        {
            (_numerator, _denominator) = AsFraction(step.Real);
            Column = new SchemaColumn(
                time.Name,
                axis.Line.IsWhole ? typeof(double) : time.Type,
                ColumnRole.Time,
                time.Label
            );
        }

        _own = TimeAxis.Of(Column)!.In(() => axis.Zone);
    }

    /// <summary>The clock's column, in a wider type if the multiples fall between its values.</summary>
    public SchemaColumn Column { get; }

    /// <summary>Whether the places of the multiples are evenly spaced.</summary>
    public bool IsEven => IsWhole && _zone is null;

    private bool IsWhole => _wholeStep > 0;

    private double Step => _numerator / _denominator;

    /// <summary>A round step that cuts a span into at most so many, and no finer than the clock.</summary>
    public static GivenValue RoundStep(TimeAxis axis, long from, long until, int mostSteps)
    {
        var least = axis.Between(from, until) / mostSteps;
        if (axis.Line.IsTime)
            return GivenValue.Of(RoundDuration(least, isDate: axis.Column.Type == typeof(DateOnly)), nameof(axis));
        var step = least > 0 ? RoundUp(least) : 1;
        return GivenValue.Of(axis.Line.IsWhole ? Math.Max(1, step) : step, nameof(axis));
    }

    /// <summary>The last place that counts as at or before a multiple.</summary>
    public long PlaceOf(long multiple)
    {
        if (!IsWhole)
            return _axis.PlaceUpTo(RealOf(multiple) + SlackAt(RealOf(multiple)));

        var shown = long.CreateSaturating(_origin + ((Int128)multiple * _wholeStep));
        return _zone?.UtcOf(shown) ?? shown;
    }

    /// <summary>The first multiple at which a row of this time counts.</summary>
    /// <exception cref="ArgumentException">The step is too fine to be told apart there.</exception>
    public long FirstFrom(long place)
    {
        if (IsEven)
            return -FloorOfWhole(_origin - (Int128)place);
        var multiple = (IsWhole ? FloorOfWhole((Int128)place - TimeSpan.TicksPerDay - _origin) : Nearest(place)) - 1;
        while (PlaceOf(multiple) < place)
            multiple++;
        return multiple;
    }

    /// <summary>The last multiple that is not after this time.</summary>
    public long LastUntil(long place)
    {
        if (IsWhole)
            return IsEven ? FloorOfWhole((Int128)place - _origin) : FirstFrom(place + 1) - 1;
        var multiple = Nearest(place);
        var time = RealOf(multiple);
        return time - SlackAt(time) <= _axis.RealAt(place) ? multiple : multiple - 1;
    }

    /// <summary>A multiple as a cell of the <see cref="Column"/>.</summary>
    /// <param name="multiple">Its number.</param>
    /// <param name="like">A time of the clock, from which a date without a zone takes its kind.</param>
    public ScalarValue ValueOf(long multiple, in ScalarValue like = default)
    {
        if (!IsWhole)
            return _own.Line.FromReal(RealOf(multiple));
        var isAlike = _own.Zone is null && Column.Type == _axis.Column.Type;
        return isAlike ? _own.Line.FromWhole(PlaceOf(multiple), like) : _own.ValueAt(PlaceOf(multiple));
    }

    /// <summary>The multiples from one to another, as places on the axis of the <see cref="Column"/>.</summary>
    public RecordedTimes TimesOf(long first, long last)
    {
        if (first > last)
            return new([]);
        if (IsEven)
            return new([new TimeStretch(PlaceOf(first), PlaceOf(last), first == last ? 0 : _wholeStep)]);
        return RecordedTimes.Of(
            Enumerable.Sequence(first, last, 1).Select(multiple => _own.PlaceOf(ValueOf(multiple)))
        );
    }

    /// <summary>A place of the clock as one on the axis of the <see cref="Column"/>.</summary>
    public long OwnPlaceOf(long place) =>
        _axis.Line.IsWhole && !_own.Line.IsWhole ? TimeAxis.PlaceOfReal(place) : place;

    private static void CheckStep(TimeAxis axis, GivenValue step)
    {
        var suits = axis.Line.IsTime ? step.Type == typeof(TimeSpan) : step.IsNumber;
        if (!suits)
        {
            var wanted = axis.Line.IsTime ? "TimeSpan" : "number";
            var problem =
                $"The time '{axis.Column.Name}' holds {axis.Column.TypeName}, so pass a {wanted} as the step.";
            throw new ArgumentException(TerminalText.Escape(problem), nameof(step));
        }

        if (step.Real is not (> 0 and < double.PositiveInfinity))
            throw new ArgumentOutOfRangeException(nameof(step), step.Value, "Pass a finite step greater than zero.");
    }

    private static (double Numerator, double Denominator) AsFraction(double step)
    {
        const int MostDecimals = 15;
        var denominator = 1.0;
        for (var decimals = 0; decimals <= MostDecimals; decimals++, denominator *= 10)
        {
            var numerator = Math.Round(step * denominator);
            if (numerator / denominator == step)
                return (numerator, denominator);
        }

        return (step, 1);
    }

    /// <summary>To 1, 2 or 5 times a power of ten.</summary>
    public static double RoundUp(double least)
    {
        var exponent = (int)Math.Floor(Math.Log10(least));
        var candidates = "125".Select(digit => $"{digit}e{exponent}").Append($"10e{exponent}");
        var steps = candidates.Select(text => double.Parse(text, CultureInfo.InvariantCulture));
        return steps.FirstOrDefault(step => step >= least, least);
    }

    private static TimeSpan RoundDuration(double leastSeconds, bool isDate)
    {
        const double Day = TimeSpan.SecondsPerDay;
        double[] ofClock = [1, 2, 5, 10, 30, 60, 120, 300, 600, 1800, 3600, 7200, 21_600, 43_200, Day];
        if (isDate || leastSeconds > Day)
            return TimeSpan.FromDays(RoundUp(Math.Max(1, leastSeconds / Day)));
        if (leastSeconds >= 1)
            return TimeSpan.FromSeconds(Array.Find(ofClock, step => step >= leastSeconds));
        return TimeSpan.FromTicks((long)RoundUp(Math.Max(1, leastSeconds * TimeSpan.TicksPerSecond)));
    }

    private double RealOf(long multiple) => multiple * _numerator / _denominator;

    private double SlackAt(double time) => Math.Min(Step / 4, _own.Line.SlackAt(time));

    private long Nearest(long place)
    {
        var steps = Math.Round(_axis.RealAt(place) / Step);
        return Math.Abs(steps) <= MostSteps ? (long)steps : throw Resampling.TooFine();
    }

    private long FloorOfWhole(Int128 distance)
    {
        var (quotient, remainder) = Int128.DivRem(distance, _wholeStep);
        return long.CreateSaturating(remainder < 0 ? quotient - 1 : quotient);
    }
}
