using System.Globalization;
using System.Runtime.CompilerServices;
using System.Xml;

namespace SimRecorder;

/// <summary>The one list of the types a cell can have. An enum is stored as its underlying integer.</summary>
internal abstract class ScalarType
{
    private static readonly ScalarType[] All =
    [
        new ValueScalar<bool>(value => value ? "true" : "false"),
        new ValueScalar<sbyte>(),
        new ValueScalar<byte>(),
        new ValueScalar<short>(),
        new ValueScalar<ushort>(),
        new ValueScalar<int>(),
        new ValueScalar<uint>(),
        new ValueScalar<long>(),
        new ValueScalar<ulong>(),
        new ValueScalar<float>(),
        new ValueScalar<double>(),
        new ValueScalar<decimal>(),
        new ValueScalar<char>(),
        new TextScalar(),
        new ValueScalar<Guid>(),
        new ValueScalar<DateTime>(value => Iso(WithoutLocalZone(value))),
        new ValueScalar<DateTimeOffset>(value => Iso(value)),
        new ValueScalar<DateOnly>(value => Iso(value)),
        new ValueScalar<TimeOnly>(value => Iso(value)),
        new ValueScalar<TimeSpan>(XmlConvert.ToString),
    ];

    public abstract Type Type { get; }

    public abstract Type ArrayType { get; }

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

    /// <summary>A local time is written as its clock reading, because its offset belongs to the machine.</summary>
    public static DateTime WithoutLocalZone(DateTime value) =>
        value.Kind == DateTimeKind.Local ? DateTime.SpecifyKind(value, DateTimeKind.Unspecified) : value;

    public abstract ColumnBuffer CreateBuffer(SchemaColumn column, int capacity);

    public abstract ColumnBuffer Wrap(SchemaColumn column, Array values, bool[]? nulls);

    private static string Iso(IFormattable value) => value.ToString("O", CultureInfo.InvariantCulture);
}

internal sealed class ValueScalar<T>(Func<T, string>? format = null) : ScalarType
    where T : struct, IEquatable<T>, IComparable<T>
{
    public override Type Type => typeof(T);

    public override Type ArrayType => typeof(T[]);

    public override int Size => Unsafe.SizeOf<T>();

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

    public override ColumnBuffer CreateBuffer(SchemaColumn column, int capacity) => new TextBuffer(column, new string?[capacity]);

    public override ColumnBuffer Wrap(SchemaColumn column, Array values, bool[]? nulls) => new TextBuffer(column, (string?[])values);
}
