using System.Globalization;
using System.Runtime.CompilerServices;

namespace SimRecorder;

internal sealed class ValueScalar<T>(string xmlSchemaName, Func<T, string>? format = null, TextParser<T>? parse = null)
    : ScalarType
    where T : struct, IEquatable<T>, IComparable<T>, ISpanParsable<T>
{
    public override Type Type => typeof(T);

    public override Type ArrayType => typeof(T[]);

    public override int Size => Unsafe.SizeOf<T>();

    public override string XmlSchemaName => xmlSchemaName;

    public override bool TryParse(ReadOnlySpan<char> text, ColumnBuffer target, int row) =>
        TryParse(text, out target.As<T>()[row]);

    public override object? Parse(string text) => TryParse(text, out var value) ? value : null;

    public override TResult Accept<TResult>(SchemaColumn column, IColumnVisitor<TResult> visitor) =>
        visitor.Visit<T>(column);

    public override TResult AcceptValue<TResult>(IValueVisitor<TResult> visitor) => visitor.Visit<T>();

    public string Format(T value) => format?.Invoke(value) ?? Convert.ToString(value, CultureInfo.InvariantCulture)!;

    public override ColumnBuffer CreateBuffer(SchemaColumn column, int capacity) =>
        Wrap(column, GC.AllocateUninitializedArray<T>(capacity), column.IsNullable ? new bool[capacity] : null);

    public override ColumnBuffer Wrap(SchemaColumn column, Array values, bool[]? nulls) =>
        new ValueBuffer<T>(this, column, (T[])values, nulls);

    private bool TryParse(ReadOnlySpan<char> text, out T value) =>
        parse is null ? T.TryParse(text, CultureInfo.InvariantCulture, out value) : parse(text, out value);
}
