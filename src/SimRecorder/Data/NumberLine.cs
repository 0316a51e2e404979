using System.Numerics;
using System.Runtime.CompilerServices;

namespace SimRecorder;

/// <summary>Places the numbers or times of a column on a line. Integers and ticks stay exact.</summary>
internal sealed class NumberLine
{
    private Func<ScalarValue, Int128>? _whole;
    private Func<ScalarValue, double>? _real;
    private Func<Int128, ScalarValue, ScalarValue>? _fromWhole;
    private Func<double, ScalarValue>? _fromReal;
    private bool _isDecimal;

    /// <summary>Whether the values are dates or durations, placed by their ticks.</summary>
    public bool IsTime { get; private init; }

    /// <summary>
    /// By what share of itself a time of this type may be off and still be the same: what adding up a million steps
    /// does to a double, or the last digit of a narrower type.
    /// </summary>
    public double Tolerance { get; private init; }

    public bool IsWhole => _whole is not null;

    /// <summary>Null for a column of anything else.</summary>
    public static NumberLine? Of(SchemaColumn column) => column.Type.IsEnum ? null : column.Scalar.Line?.Invoke();

    public static NumberLine OfIntegers<T>()
        where T : struct, IBinaryInteger<T> =>
        new()
        {
            _whole = cell => Int128.CreateSaturating(cell.As<T>()),
            _fromWhole = (whole, _) => ScalarValue.Of(T.CreateSaturating(whole)),
        };

    public static NumberLine OfReals<T>()
        where T : struct, INumber<T> =>
        new()
        {
            _real = cell => double.CreateTruncating(cell.As<T>()),
            _fromReal = real => ScalarValue.Of(T.CreateSaturating(real)),
            _isDecimal = typeof(T) == typeof(decimal),
            Tolerance = Unsafe.SizeOf<T>() switch
            {
                2 => 1e-3,
                4 => 1.2e-7,
                _ => 1e-10,
            },
        };

    /// <param name="ticks">A value's ticks.</param>
    /// <param name="fromTicks">The value with so many ticks, in the zone of another.</param>
    public static NumberLine OfTimes<T>(Func<T, long> ticks, Func<long, T, T> fromTicks)
        where T : struct =>
        new()
        {
            _whole = cell => ticks(cell.As<T>()),
            _fromWhole = (whole, like) => ScalarValue.Of(fromTicks((long)whole, like.As<T>())),
            IsTime = true,
        };

    /// <summary>The nearest value that the type has. A date takes its zone from the other cell.</summary>
    public ScalarValue FromWhole(Int128 whole, in ScalarValue like = default) => _fromWhole!(whole, like);

    /// <summary>The nearest value that the type has, which is not a whole one.</summary>
    public ScalarValue FromReal(double real) => _fromReal!(real);

    public Int128 Whole(in ScalarValue cell) => _whole!(cell);

    public double Real(in ScalarValue cell) => _real?.Invoke(cell) ?? (double)Whole(cell);

    /// <summary>How far from a real time another may be, and still be the same.</summary>
    public double SlackAt(double time)
    {
        // Seconds since 1970 are large, and still mean their milliseconds.
        const double MostOfDouble = 1e-5;
        const double LastDigitOfDouble = 4e-16;
        var size = Math.Abs(time);
        return Tolerance > 1e-9
            ? size * Tolerance
            : Math.Max(Math.Min(size * Tolerance, MostOfDouble), size * LastDigitOfDouble);
    }

    /// <summary>In seconds for times.</summary>
    public double Distance(in ScalarValue from, in ScalarValue to)
    {
        if (IsWhole)
            return (double)Int128.Abs(Whole(to) - Whole(from)) / (IsTime ? TimeSpan.TicksPerSecond : 1);
        var distance = Math.Abs(Real(to) - Real(from));

        // 0.3m - 0.2m is exactly 0.1, unlike their doubles.
        return _isDecimal && distance < 1e28 ? (double)Math.Abs(to.As<decimal>() - from.As<decimal>()) : distance;
    }
}
