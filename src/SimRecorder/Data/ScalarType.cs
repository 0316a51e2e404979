using System.Globalization;
using System.Runtime.CompilerServices;
using System.Xml;

namespace SimRecorder;

internal delegate bool TextParser<T>(ReadOnlySpan<char> text, out T value);

/// <summary>The one list of the types a cell can have. An enum is stored as its underlying integer.</summary>
internal abstract class ScalarType
{
    private static readonly ScalarType[] All =
    [
        new ValueScalar<bool>("boolean", value => value ? "true" : "false"),
        new ValueScalar<sbyte>("byte"),
        new ValueScalar<byte>("unsignedByte"),
        new ValueScalar<short>("short"),
        new ValueScalar<ushort>("unsignedShort"),
        new ValueScalar<int>("int"),
        new ValueScalar<uint>("unsignedInt"),
        new ValueScalar<long>("long"),
        new ValueScalar<ulong>("unsignedLong"),
        new ValueScalar<float>("float", parse: (text, out value) => float.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out value)),
        new ValueScalar<double>("double", parse: (text, out value) => double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out value)),
        new ValueScalar<decimal>("decimal", parse: (text, out value) => decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out value)),
        new ValueScalar<char>("string"),
        new TextScalar(),
        new ValueScalar<Guid>("string"),
        new ValueScalar<DateTime>(
            "dateTime",
            value => Iso(WithoutLocalZone(value)),
            (text, out value) => DateTime.TryParseExact(text, "O", CultureInfo.InvariantCulture, DateTimeStyles.RoundtripKind, out value)),
        new ValueScalar<DateTimeOffset>("dateTimeStamp", value => Iso(value), (text, out value) => DateTimeOffset.TryParseExact(text, "O", CultureInfo.InvariantCulture, default, out value)),
        new ValueScalar<DateOnly>("date", value => Iso(value), (text, out value) => DateOnly.TryParseExact(text, "O", CultureInfo.InvariantCulture, default, out value)),
        new ValueScalar<TimeOnly>("time", value => Iso(value), (text, out value) => TimeOnly.TryParseExact(text, "O", CultureInfo.InvariantCulture, default, out value)),
        new ValueScalar<TimeSpan>("dayTimeDuration", XmlConvert.ToString, TryParseDuration),
    ];

    public abstract Type Type { get; }

    public abstract Type ArrayType { get; }

    /// <summary>The XML Schema datatype that describes its text.</summary>
    public abstract string XmlSchemaName { get; }

    /// <summary>The bytes one value takes in a column.</summary>
    public abstract int Size { get; }

    /// <summary>How a declared type is stored, or null when it is not a scalar.</summary>
    public static ScalarType? Of(Type declared)
    {
        var type = Nullable.GetUnderlyingType(declared) ?? declared;
        if (type.IsEnum) type = Enum.GetUnderlyingType(type);
        foreach (var scalar in All)
            if (scalar.Type == type) return scalar;
        return null;
    }

    /// <exception cref="InvalidOperationException">No scalar has that name.</exception>
    public static ScalarType Named(string name) => All.Single(scalar => scalar.Type.Name == name);

    /// <summary>Reads an ISO 8601 duration without years or months, which have no fixed length.</summary>
    public static bool TryParseDuration(ReadOnlySpan<char> text, out TimeSpan value)
    {
        value = default;
        if (text.TrimStart('-') is not ['P', ..] || text[..(text.Contains('T') ? text.IndexOf('T') : text.Length)].ContainsAny('Y', 'M')) return false;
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

    public abstract ColumnBuffer CreateBuffer(SchemaColumn column, int capacity);

    public abstract ColumnBuffer Wrap(SchemaColumn column, Array values, bool[]? nulls);

    /// <summary>Reads a value's own spelling into a cell.</summary>
    public abstract bool TryParse(ReadOnlySpan<char> text, ColumnBuffer target, int row);

    private static string Iso(IFormattable value) => value.ToString("O", CultureInfo.InvariantCulture);
}

internal sealed class ValueScalar<T>(string xmlSchemaName, Func<T, string>? format = null, TextParser<T>? parse = null) : ScalarType
    where T : struct, IEquatable<T>, IComparable<T>, ISpanParsable<T>
{
    public override Type Type => typeof(T);

    public override Type ArrayType => typeof(T[]);

    public override int Size => Unsafe.SizeOf<T>();

    public override string XmlSchemaName => xmlSchemaName;

    public override bool TryParse(ReadOnlySpan<char> text, ColumnBuffer target, int row) =>
        parse?.Invoke(text, out target.As<T>()[row]) ?? T.TryParse(text, CultureInfo.InvariantCulture, out target.As<T>()[row]);

    public override TResult Accept<TResult>(SchemaColumn column, IColumnVisitor<TResult> visitor) => visitor.Visit<T>(column);

    public string Format(T value) => format?.Invoke(value) ?? Convert.ToString(value, CultureInfo.InvariantCulture)!;

    public override ColumnBuffer CreateBuffer(SchemaColumn column, int capacity) =>
        Wrap(column, GC.AllocateUninitializedArray<T>(capacity), column.IsNullable ? new bool[capacity] : null);

    public override ColumnBuffer Wrap(SchemaColumn column, Array values, bool[]? nulls) =>
        new ValueBuffer<T>(this, column, (T[])values, nulls);
}

internal sealed class TextScalar : ScalarType
{
    public override Type Type => typeof(string);

    public override Type ArrayType => typeof(string[]);

    public override int Size => IntPtr.Size;

    public override string XmlSchemaName => "string";

    public override bool TryParse(ReadOnlySpan<char> text, ColumnBuffer target, int row)
    {
        target.As<string?>()[row] = text.ToString();
        return true;
    }

    public override TResult Accept<TResult>(SchemaColumn column, IColumnVisitor<TResult> visitor) => visitor.Visit<string>(column);

    public override ColumnBuffer CreateBuffer(SchemaColumn column, int capacity) => new TextBuffer(column, new string?[capacity]);

    public override ColumnBuffer Wrap(SchemaColumn column, Array values, bool[]? nulls) => new TextBuffer(column, (string?[])values);
}
