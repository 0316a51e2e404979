using Parquet.Meta;
using Parquet.Schema;
using Type = System.Type;

namespace SimRecorder;

/// <summary>
/// Gathers one column of a row group, and encodes it in memory, so that columns can be encoded at the same time.
/// </summary>
internal abstract class ColumnWriter(DataField field)
{
    public DataField Field { get; } = field;

    /// <summary>
    /// Only types and encodings that both Spark and DuckDB read: no UUID, time of day, interval or nanosecond.
    /// </summary>
    public static ColumnWriter For(SchemaColumn column, int decimalScale)
    {
        if (column.Type.IsEnum)
            return new TextColumnWriter(column);
        return Type.GetTypeCode(column.Type) switch
        {
            TypeCode.Boolean => Same<bool>(),
            TypeCode.SByte => Same<sbyte>(),
            TypeCode.Byte => Same<byte>(),
            TypeCode.Int16 => Same<short>(),
            TypeCode.UInt16 => Same<ushort>(),
            TypeCode.Int32 => new IntegerWriter<int>(column),
            TypeCode.UInt32 => Same<uint>(),
            TypeCode.Int64 => new IntegerWriter<long>(column),
            TypeCode.UInt64 => Same<ulong>(),
            TypeCode.Single => new FloatWriter<float>(column),
            TypeCode.Double => new FloatWriter<double>(column),
            TypeCode.Decimal => new DecimalWriter(column, decimalScale),
            TypeCode.DateTime => Times<DateTime>(
                time => (time.Ticks, time.Kind == DateTimeKind.Utc ? 1 : 0),
                isUtc: false
            ),
            _ when Holds<DateTimeOffset>() => Times<DateTimeOffset>(
                time => (time.UtcTicks, time.TotalOffsetMinutes),
                isUtc: true
            ),
            _ when Holds<Half>() => new HalfWriter(column),
            _ when Holds<DateOnly>() => Same<DateOnly>(),
            _ when Holds<TimeOnly>() => Times<TimeOnly>(time => (time.Ticks, 0)),
            _ when Holds<TimeSpan>() => Times<TimeSpan>(span => (span.Ticks, 0)),
            _ => new TextColumnWriter(column),
        };

        bool Holds<T>() => column.Type == typeof(T);

        ColumnWriter Same<T>()
            where T : struct => new ValueWriter<T>(new DataField<T>(column.Name, column.IsNullable));

        ColumnWriter Times<T>(Func<T, (long, int)> split, bool? isUtc = null) =>
            new MicrosecondWriter<T>(column, split, isUtc);
    }

    /// <returns>About how many bytes the cells take.</returns>
    public abstract long Add(RowBatch batch, int column, int start, int count);

    /// <summary>Makes room at once for about so many more cells.</summary>
    public virtual void Expect(int cells) { }

    /// <summary>Encodes the cells so far, and forgets them. The result is valid until the next call.</summary>
    public abstract EncodedChunk Encode();

    /// <summary>Corrects what the footer says of the column.</summary>
    public virtual void Annotate(SchemaElement element) { }
}
