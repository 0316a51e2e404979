using CsvHelper;

namespace SimRecorder;

/// <summary>Writes the cells of one column to a CsvHelper writer, unboxed.</summary>
internal abstract class FieldWriter
{
    protected ColumnBuffer Buffer { get; private set; } = null!;

    public static FieldWriter For(SchemaColumn column, CsvOptions options) => column.Type.IsEnum ? new Formatted() : Type.GetTypeCode(column.Type) switch
    {
        TypeCode.String => new Text(options.GuardFormulas),
        TypeCode.SByte => new Number<sbyte>(),
        TypeCode.Byte => new Number<byte>(),
        TypeCode.Int16 => new Number<short>(),
        TypeCode.UInt16 => new Number<ushort>(),
        TypeCode.Int32 => new Number<int>(),
        TypeCode.UInt32 => new Number<uint>(),
        TypeCode.Int64 => new Number<long>(),
        TypeCode.UInt64 => new Number<ulong>(),
        TypeCode.Single => new Number<float>(),
        TypeCode.Double => new Number<double>(),
        TypeCode.Decimal => new Number<decimal>(),
        _ => new Formatted(),
    };

    public static void WriteText(CsvWriter writer, string? text, bool guardFormulas)
    {
        // Quotes tell empty text from null.
        if (text is { Length: 0 }) writer.WriteField(text, CsvQuoting.Always);
        else writer.WriteField(guardFormulas && text is not null ? FormulaGuard.Apply(text) : text);
    }

    public virtual void Bind(ColumnBuffer buffer) => Buffer = buffer;

    public abstract void Write(CsvWriter writer, int row);

    private abstract class Typed<T> : FieldWriter
    {
        protected T[] Values { get; private set; } = [];

        public override void Bind(ColumnBuffer buffer)
        {
            base.Bind(buffer);
            Values = (T[])buffer.Values;
        }
    }

    private sealed class Number<T> : Typed<T> where T : struct, IUtf8SpanFormattable
    {
        public override void Write(CsvWriter writer, int row)
        {
            if (Buffer.Nulls is { } nulls && nulls[row]) writer.WriteField((string?)null);
            else writer.WriteField(Values[row]);
        }
    }

    private sealed class Text(bool guardFormulas) : Typed<string?>
    {
        public override void Write(CsvWriter writer, int row) => WriteText(writer, Values[row], guardFormulas);
    }

    // Any other scalar, as its type spells it.
    private sealed class Formatted : FieldWriter
    {
        public override void Write(CsvWriter writer, int row) => writer.WriteField(Buffer.Format(row));
    }
}
