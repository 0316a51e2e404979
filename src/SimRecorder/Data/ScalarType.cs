using System.Diagnostics;
using System.Globalization;
using System.Numerics;
using System.Xml;

namespace SimRecorder;

internal delegate bool TextParser<T>(ReadOnlySpan<char> text, out T value);

internal interface IValueVisitor<out TResult>
{
    TResult Visit<T>()
        where T : struct;
}

/// <summary>The one list of the types a cell can have. An enum is stored as its underlying integer.</summary>
internal abstract class ScalarType
{
    private static readonly ScalarType[] All =
    [
        new ValueScalar<bool>("boolean", value => value ? "true" : "false") { Numbers = Arithmetic.OfIntegers<byte> },
        Whole<sbyte>("byte"),
        Whole<byte>("unsignedByte"),
        Whole<short>("short"),
        Whole<ushort>("unsignedShort"),
        Whole<int>("int"),
        Whole<uint>("unsignedInt"),
        Whole<long>("long"),
        Whole<ulong>("unsignedLong"),
        Whole<Int128>("integer"),
        Whole<UInt128>("nonNegativeInteger"),
        Real<Half>("float"),
        Real<float>("float"),
        Real<double>("double"),
        Real<decimal>("decimal"),
        new ValueScalar<char>("string"),
        new TextScalar(),
        new ValueScalar<Guid>("string"),
        Time<DateTime>("dateTime", time => time.Ticks, TimeTicks.ToDateTime, TimeText.Of, TimeText.TryParse),
        Time<DateTimeOffset>(
            "dateTimeStamp",
            time => time.UtcTicks,
            TimeTicks.ToInstant,
            TimeText.Of,
            TimeText.TryParse
        ),
        Time<DateOnly>("date", TimeTicks.OfDate, TimeTicks.ToDate, TimeText.Of, TimeText.TryParse),
        Time<TimeOnly>("time", time => time.Ticks, (ticks, _) => new(ticks), TimeText.Of, TimeText.TryParse),
        Time<TimeSpan>(
            "dayTimeDuration",
            span => span.Ticks,
            (ticks, _) => new(ticks),
            XmlConvert.ToString,
            TryParseDuration
        ),
    ];

    public abstract Type Type { get; }

    public abstract Type ArrayType { get; }

    /// <summary>The XML Schema datatype that describes its text.</summary>
    public abstract string XmlSchemaName { get; }

    /// <summary>The bytes one value takes in a column.</summary>
    public abstract int Size { get; }

    /// <summary>Null unless its values have distances. Made on demand, as most programs never ask.</summary>
    public Func<NumberLine>? Line { get; private init; }

    /// <summary>Null unless its values can be added up. Made on demand too.</summary>
    public Func<Arithmetic>? Numbers { get; private init; }

    /// <summary>Whether a type is a number, which a bool or an enum is not.</summary>
    public static bool IsNumber(Type type) => !type.IsEnum && type != typeof(bool) && Of(type)?.Numbers is not null;

    /// <summary>How a declared type is stored, or null when it is not a scalar.</summary>
    public static ScalarType? Of(Type declared)
    {
        var type = Nullable.GetUnderlyingType(declared) ?? declared;
        if (type.IsEnum)
            type = Enum.GetUnderlyingType(type);
        foreach (var scalar in All)
        {
            if (scalar.Type == type)
                return scalar;
        }

        return null;
    }

    /// <exception cref="InvalidOperationException">No scalar has that name.</exception>
    public static ScalarType Named(string name) => All.Single(scalar => scalar.Type.Name == name);

    /// <summary>Reads an ISO 8601 duration without years or months, which have no fixed length.</summary>
    public static bool TryParseDuration(ReadOnlySpan<char> text, out TimeSpan value)
    {
        value = default;
        var datePart = text.Contains('T') ? text[..text.IndexOf('T')] : text;
        if (!text.TrimStart('-').StartsWith('P') || datePart.ContainsAny('Y', 'M'))
            return false;
        try
        {
            value = XmlConvert.ToTimeSpan(text.ToString());
            return true;
        }
        catch (Exception error) when (error is FormatException or OverflowException)
        {
            return false;
        }
    }

    /// <summary>A local time is written as its clock reading, because its offset belongs to the machine.</summary>
    public static DateTime WithoutLocalZone(DateTime value) =>
        value.Kind == DateTimeKind.Local ? DateTime.SpecifyKind(value, DateTimeKind.Unspecified) : value;

    public abstract TResult Accept<TResult>(SchemaColumn column, IColumnVisitor<TResult> visitor);

    /// <summary>The same for any scalar but text, which is no struct.</summary>
    public virtual TResult AcceptValue<TResult>(IValueVisitor<TResult> visitor) => throw new UnreachableException();

    public abstract ColumnBuffer CreateBuffer(SchemaColumn column, int capacity);

    public abstract ColumnBuffer Wrap(SchemaColumn column, Array values, bool[]? nulls);

    /// <summary>Reads a value's own spelling into a cell.</summary>
    public abstract bool TryParse(ReadOnlySpan<char> text, ColumnBuffer target, int row);

    /// <summary>The value that has this spelling, or null.</summary>
    public abstract object? Parse(string text);

    private static ValueScalar<T> Whole<T>(string xmlSchemaName)
        where T : struct, IBinaryInteger<T> =>
        new(xmlSchemaName) { Line = NumberLine.OfIntegers<T>, Numbers = Arithmetic.OfIntegers<T> };

    private static ValueScalar<T> Real<T>(string xmlSchemaName)
        where T : struct, INumber<T> =>
        new(xmlSchemaName, parse: (text, out value) =>
            T.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out value)
        )
        {
            Line = NumberLine.OfReals<T>,
            Numbers = Arithmetic.OfReals<T>,
        };

    private static ValueScalar<T> Time<T>(
        string xmlSchemaName,
        Func<T, long> ticks,
        Func<long, T, T> fromTicks,
        Func<T, string> format,
        TextParser<T> parse
    )
        where T : struct, IEquatable<T>, IComparable<T>, ISpanParsable<T> =>
        new(xmlSchemaName, format, parse) { Line = () => NumberLine.OfTimes(ticks, fromTicks) };
}
