using System.Buffers.Binary;
using System.Globalization;
using System.Numerics;
using Parquet.Meta;
using Physical = Parquet.Meta.Type;
using Type = System.Type;
using UTF8Encoding = System.Text.UTF8Encoding;

namespace SimRecorder;

/// <summary>Reads one column as it is stored, and turns it into one of our scalar types.</summary>
internal abstract class ColumnDecoder
{
    private static readonly UTF8Encoding Utf8 = new(encoderShouldEmitUTF8Identifier: false, throwOnInvalidBytes: true);

    public abstract Type Type { get; }

    /// <param name="element">The column.</param>
    /// <param name="recordedType">The name of the type that it was recorded from, if the file is ours.</param>
    /// <returns>Null if it does not hold scalars.</returns>
    public static ColumnDecoder? For(SchemaElement element, string? recordedType)
    {
        if (
            element.RepetitionType == FieldRepetitionType.REPEATED
            || element.Type is null
            || !IsKnown(element.LogicalType)
        )
        {
            return null;
        }

        if (IsText(element))
            return FromText(recordedType);
        return element.Type switch
        {
            Physical.BOOLEAN => Unchanged<bool>(),
            Physical.FLOAT when recordedType == nameof(Half) => Of((float value) => (Half)value),
            Physical.FLOAT => Unchanged<float>(),
            Physical.DOUBLE => Unchanged<double>(),
            Physical.INT96 => Of((DateTime time) => DateTime.SpecifyKind(time, DateTimeKind.Unspecified)),
            Physical.INT32 => FromInt32(element),
            Physical.INT64 => FromInt64(element, recordedType),
            _ => FromBytes(element),
        };
    }

    /// <summary>Reads the chunk's next rows into the cells.</summary>
    public abstract ColumnBuffer Read(StoredChunk chunk, int rows, SchemaColumn column, ColumnCells cells);

    /// <summary>Puts a bound from the footer into a cell.</summary>
    /// <returns>False unless it is stored as a plain number that is not NaN.</returns>
    public virtual bool TryDecodeBound(object bound, ColumnBuffer target, int row) => false;

    // What is stored under another annotation may not mean the number that it seems to be.
    private static bool IsKnown(LogicalType? meaning) =>
        meaning
            is null
                or { STRING: not null }
                or { ENUM: not null }
                or { JSON: not null }
                or { UUID: not null }
                or { INTEGER: not null }
                or { DECIMAL: not null }
                or { FLOAT16: not null }
                or { DATE: not null }
                or { TIME: not null }
                or { TIMESTAMP: not null }
                or { UNKNOWN: not null };

    private static bool IsText(SchemaElement element)
    {
        if (element.Type != Physical.BYTE_ARRAY)
            return false;
        return element.ConvertedType is ConvertedType.UTF8 or ConvertedType.ENUM or ConvertedType.JSON
            || element.LogicalType is { STRING: not null } or { ENUM: not null } or { JSON: not null };
    }

    private static ValueDecoder<T, T> Unchanged<T>()
        where T : unmanaged => new(convert: null);

    private static ValueDecoder<TStored, T> Of<TStored, T>(Func<TStored, T> convert)
        where TStored : unmanaged => new(convert);

    private static BytesDecoder<T> OfBytes<T>(Func<ReadOnlySpan<byte>, T> convert) => new(convert);

    private static ColumnDecoder FromText(string? recordedType) =>
        recordedType switch
        {
            nameof(Guid) => OfBytes(text => Guid.Parse(text)),
            nameof(Int128) => OfBytes(text => Int128.Parse(text, CultureInfo.InvariantCulture)),
            nameof(UInt128) => OfBytes(text => UInt128.Parse(text, CultureInfo.InvariantCulture)),
            nameof(Char) => OfBytes(text => char.Parse(Utf8.GetString(text))),
            _ => OfBytes(text => Utf8.GetString(text)),
        };

    // A file may give a column's meaning as a logical type, as the older converted type, or as both.
    private static ColumnDecoder FromInt32(SchemaElement element)
    {
        if (DecimalScale(element) is { } scale)
            return Of((int value) => ToDecimal(value, scale));

        var logical = element.LogicalType;
        var converted = element.ConvertedType;
        if (logical?.DATE is not null || converted == ConvertedType.DATE)
            return Of((int days) => DateOnly.FromDateTime(DateTime.UnixEpoch).AddDays(days));
        if (logical?.TIME is not null || converted == ConvertedType.TIME_MILLIS)
            return Of((int milliseconds) => new TimeOnly(milliseconds * TimeSpan.TicksPerMillisecond));

        var integer = logical?.INTEGER;
        if (integer is { BitWidth: 8, IsSigned: true } || converted == ConvertedType.INT_8)
            return Of((int value) => checked((sbyte)value));
        if (integer is { BitWidth: 8, IsSigned: false } || converted == ConvertedType.UINT_8)
            return Of((int value) => checked((byte)value));
        if (integer is { BitWidth: 16, IsSigned: true } || converted == ConvertedType.INT_16)
            return Of((int value) => checked((short)value));
        if (integer is { BitWidth: 16, IsSigned: false } || converted == ConvertedType.UINT_16)
            return Of((int value) => checked((ushort)value));
        if (integer is { IsSigned: false } || converted == ConvertedType.UINT_32)
            return Of((int value) => (uint)value);
        return Unchanged<int>();
    }

    private static ColumnDecoder FromInt64(SchemaElement element, string? recordedType)
    {
        if (DecimalScale(element) is { } scale)
            return Of((long value) => ToDecimal(value, scale));

        var logical = element.LogicalType;
        var converted = element.ConvertedType;
        var toTicks = TickConversion(element);
        var isConvertedTimestamp = converted is ConvertedType.TIMESTAMP_MILLIS or ConvertedType.TIMESTAMP_MICROS;
        if (logical?.TIMESTAMP is { IsAdjustedToUTC: false })
            return Of((long value) => new DateTime(DateTime.UnixEpoch.AddTicks(toTicks(value)).Ticks));
        if (logical?.TIMESTAMP is not null || isConvertedTimestamp)
            return Of((long value) => DateTimeOffset.UnixEpoch.AddTicks(toTicks(value)));
        if (logical?.TIME is not null || converted == ConvertedType.TIME_MICROS || recordedType == nameof(TimeOnly))
            return Of((long value) => new TimeOnly(toTicks(value)));
        if (recordedType == nameof(TimeSpan))
            return Of((long value) => new TimeSpan(toTicks(value)));
        if (logical?.INTEGER is { IsSigned: false } || converted == ConvertedType.UINT_64)
            return Of((long value) => (ulong)value);
        return Unchanged<long>();
    }

    private static ColumnDecoder? FromBytes(SchemaElement element)
    {
        if (DecimalScale(element) is { } scale)
            return OfBytes(bytes => ToDecimal(new BigInteger(bytes, isBigEndian: true), scale));
        if (element.LogicalType?.UUID is not null)
            return OfBytes(bytes => new Guid(bytes, bigEndian: true));
        if (element.LogicalType?.FLOAT16 is not null)
            return OfBytes(bytes => (float)BinaryPrimitives.ReadHalfLittleEndian(bytes));
        if (element.ConvertedType == ConvertedType.INTERVAL)
            return OfBytes(bytes => ToDuration(bytes));
        return null;
    }

    /// <returns>Null if the column does not hold decimals.</returns>
    public static int? DecimalScale(SchemaElement element)
    {
        if (element.LogicalType?.DECIMAL is { } logical)
            return logical.Scale;
        if (element.ConvertedType == ConvertedType.DECIMAL)
            return element.Scale ?? 0;
        return null;
    }

    private static Func<long, long> TickConversion(SchemaElement element)
    {
        const long nanosPerTick = TimeSpan.NanosecondsPerTick;
        var unit = element.LogicalType?.TIMESTAMP?.Unit ?? element.LogicalType?.TIME?.Unit;

        // Rounded down, where division alone would round a time before 1970 up.
        if (unit?.NANOS is not null)
            return nanos => (nanos / nanosPerTick) - (nanos % nanosPerTick < 0 ? 1 : 0);
        if (unit?.MILLIS is not null || (unit is null && element.ConvertedType == ConvertedType.TIMESTAMP_MILLIS))
            return millis => checked(millis * TimeSpan.TicksPerMillisecond);
        return micros => checked(micros * TimeSpan.TicksPerMicrosecond);
    }

    // Never rounds: a value with more digits than a decimal has is an error.
    private static decimal ToDecimal(BigInteger unscaled, int scale)
    {
        while (scale > 0 && (unscaled % 10).IsZero)
        {
            unscaled /= 10;
            scale--;
        }

        Span<int> bits = stackalloc int[4];
        decimal.GetBits((decimal)unscaled, bits);
        return new decimal(bits[0], bits[1], bits[2], isNegative: unscaled.Sign < 0, checked((byte)scale));
    }

    private static TimeSpan ToDuration(ReadOnlySpan<byte> interval)
    {
        var months = BinaryPrimitives.ReadUInt32LittleEndian(interval);
        if (months != 0)
            throw new OverflowException("An interval of months has no fixed length.");
        var days = BinaryPrimitives.ReadInt32LittleEndian(interval[4..]);
        var milliseconds = BinaryPrimitives.ReadUInt32LittleEndian(interval[8..]);
        return TimeSpan.FromDays(days, milliseconds: milliseconds);
    }
}
