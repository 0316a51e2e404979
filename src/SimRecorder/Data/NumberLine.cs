namespace SimRecorder;

/// <summary>Places the numbers or times of a column on a line. Integers and ticks stay exact.</summary>
internal sealed class NumberLine
{
    private Func<ScalarValue, Int128>? _whole;
    private Func<ScalarValue, double>? _real;
    private bool _isDecimal;

    /// <summary>Whether the values are dates or durations, placed by their ticks.</summary>
    public bool IsTime { get; private init; }

    public bool IsWhole => _whole is not null;

    /// <summary>Null for a column of anything else.</summary>
    public static NumberLine? Of(SchemaColumn column) => column.Type.IsEnum ? null : Type.GetTypeCode(column.Type) switch
    {
        TypeCode.SByte => new() { _whole = cell => cell.As<sbyte>() },
        TypeCode.Byte => new() { _whole = cell => cell.As<byte>() },
        TypeCode.Int16 => new() { _whole = cell => cell.As<short>() },
        TypeCode.UInt16 => new() { _whole = cell => cell.As<ushort>() },
        TypeCode.Int32 => new() { _whole = cell => cell.As<int>() },
        TypeCode.UInt32 => new() { _whole = cell => cell.As<uint>() },
        TypeCode.Int64 => new() { _whole = cell => cell.As<long>() },
        TypeCode.UInt64 => new() { _whole = cell => cell.As<ulong>() },
        TypeCode.Single => new() { _real = cell => cell.As<float>() },
        TypeCode.Double => new() { _real = cell => cell.As<double>() },
        TypeCode.Decimal => new() { _real = cell => (double)cell.As<decimal>(), _isDecimal = true },
        TypeCode.DateTime => Ticks(cell => cell.As<DateTime>().Ticks),
        _ when column.Type == typeof(DateTimeOffset) => Ticks(cell => cell.As<DateTimeOffset>().UtcTicks),
        _ when column.Type == typeof(DateOnly) => Ticks(cell => cell.As<DateOnly>().DayNumber * TimeSpan.TicksPerDay),
        _ when column.Type == typeof(TimeOnly) => Ticks(cell => cell.As<TimeOnly>().Ticks),
        _ when column.Type == typeof(TimeSpan) => Ticks(cell => cell.As<TimeSpan>().Ticks),
        _ => null,
    };

    public Int128 Whole(in ScalarValue cell) => _whole!(cell);

    public double Real(in ScalarValue cell) => _real?.Invoke(cell) ?? (double)Whole(cell);

    /// <summary>In seconds for times.</summary>
    public double Distance(in ScalarValue from, in ScalarValue to)
    {
        if (IsWhole) return (double)Int128.Abs(Whole(to) - Whole(from)) / (IsTime ? TimeSpan.TicksPerSecond : 1);
        var distance = Math.Abs(Real(to) - Real(from));

        // 0.3m - 0.2m is exactly 0.1, unlike their doubles.
        return _isDecimal && distance < 1e28 ? (double)Math.Abs(to.As<decimal>() - from.As<decimal>()) : distance;
    }

    private static NumberLine Ticks(Func<ScalarValue, Int128> ticks) => new() { _whole = ticks, IsTime = true };
}
