using Parquet;
using Parquet.Meta;
using Parquet.Schema;
using Type = System.Type;

namespace SimRecorder;

/// <summary>Holds one column of the row group that is being gathered, in the type that Parquet gets.</summary>
internal abstract class ColumnWriter(DataField field)
{
    public DataField Field { get; } = field;

    public EncodingHint Encoding { get; init; }

    /// <summary>Only types and encodings that both Spark and DuckDB read: no UUID, time of day, interval or nanosecond.</summary>
    public static ColumnWriter For(SchemaColumn column, int decimalScale)
    {
        // Times and keys mostly climb in even steps.
        var integers = column.Role == ColumnRole.Value ? EncodingHint.Default : EncodingHint.DeltaBinaryPacked;
        return (column.Type.IsEnum ? TypeCode.String : Type.GetTypeCode(column.Type)) switch
        {
            TypeCode.Boolean => Same<bool>(),
            TypeCode.SByte => Same<sbyte>(),
            TypeCode.Byte => Same<byte>(),
            TypeCode.Int16 => Same<short>(),
            TypeCode.UInt16 => Same<ushort>(),
            TypeCode.Int32 => Same<int>(integers),
            TypeCode.UInt32 => Same<uint>(),
            TypeCode.Int64 => Same<long>(integers),
            TypeCode.UInt64 => Same<ulong>(),
            TypeCode.Single => Same<float>(),
            TypeCode.Double => Same<double>(),
            TypeCode.Decimal => new DecimalWriter(column, decimalScale),
            TypeCode.DateTime => Microseconds((DateTime time) => time.Ticks, isUtc: false),
            _ when column.Type == typeof(DateTimeOffset) => Microseconds((DateTimeOffset time) => time.UtcTicks, isUtc: true),
            _ when column.Type == typeof(DateOnly) => Same<DateOnly>(),
            _ when column.Type == typeof(TimeOnly) => Microseconds((TimeOnly time) => time.Ticks, isUtc: null),
            _ when column.Type == typeof(TimeSpan) => Microseconds((TimeSpan span) => span.Ticks, isUtc: null),
            _ => new Utf8Writer(column) { Encoding = EncodingHint.Dictionary },
        };

        ColumnWriter Same<T>(EncodingHint encoding = EncodingHint.Default) where T : struct => new ValueWriter<T>(new DataField<T>(column.Name, column.IsNullable)) { Encoding = encoding };

        ColumnWriter Microseconds<T>(Func<T, long> ticks, bool? isUtc) => new MicrosecondWriter<T>(column, ticks, isUtc) { Encoding = integers };
    }

    /// <returns>About how many bytes the cells take.</returns>
    public abstract long Add(RowBatch batch, int column, int start, int count);

    /// <summary>Writes the cells so far, and forgets them.</summary>
    public abstract Task WriteTo(ParquetRowGroupWriter group);

    public virtual (int Row, string Problem)? FirstMisfit(RowBatch batch, int column) => null;

    /// <summary>Corrects what the footer says of the column.</summary>
    public virtual void Annotate(SchemaElement element, IEnumerable<ColumnMetaData> chunks)
    {
    }
}
