using System.Buffers;
using System.Globalization;
using System.Runtime.CompilerServices;
using Parquet.Meta;
using Parquet.Schema;

namespace SimRecorder;

/// <summary>
/// Parquet stores the values that are present, and for a nullable column a level per row that says which those are.
/// </summary>
internal class ValueWriter<T>(DataField field) : ColumnWriter(field)
    where T : struct
{
    private readonly ArrayBufferWriter<T> _values = new();
    private readonly ArrayBufferWriter<int>? _levels = field.IsNullable ? new() : null;
    private readonly EncodingTrial _trial = new();

    protected CompressedPages Pages { get; } = new();

    public override long Add(RowBatch batch, int column, int start, int count)
    {
        var cells = _values.GetSpan(count)[..count];
        Fill(batch, column, start, cells);
        if (_levels is null)
        {
            _values.Advance(count);
            return (long)count * Unsafe.SizeOf<T>();
        }

        var nulls = batch.Nulls(column);
        if (!nulls.IsEmpty)
            nulls = nulls.Slice(start, count);
        _values.Advance(DropNulls(cells, nulls, _levels));
        return (long)count * (Unsafe.SizeOf<T>() + sizeof(int));
    }

    public override void Expect(int cells)
    {
        _values.GetSpan(cells);
        _levels?.GetSpan(cells);
    }

    public override EncodedChunk Encode()
    {
        var chunk = _trial.Encode(aim => Encode(_values.WrittenMemory, _levels?.WrittenMemory, aim));
        _values.ResetWrittenCount();
        _levels?.ResetWrittenCount();
        return chunk;
    }

    protected virtual EncodedChunk Encode(ReadOnlyMemory<T> values, ReadOnlyMemory<int>? levels, ChunkAim aim)
    {
        var chunk = LibraryChunks.Encode(Field, aim, group =>
            group.WriteAllPartsAsync(Field, values, levels, null, CancellationToken.None)
        );
        return Pages.TakeOver(chunk);
    }

    protected virtual void Fill(RowBatch batch, int column, int start, Span<T> cells) =>
        batch.Values<T>(column).Slice(start, cells.Length).CopyTo(cells);

    /// <returns>How many cells are left.</returns>
    private static int DropNulls(Span<T> cells, ReadOnlySpan<bool> nulls, ArrayBufferWriter<int> output)
    {
        var levels = output.GetSpan(cells.Length)[..cells.Length];
        levels.Fill(1);
        var present = nulls.Contains(true) ? 0 : cells.Length;
        for (var i = present; i < cells.Length; i++)
        {
            if (nulls[i])
                levels[i] = 0;
            else
                cells[present++] = cells[i];
        }

        output.Advance(cells.Length);
        return present;
    }
}

/// <param name="schema">The column.</param>
/// <param name="ticksOf">A value's ticks.</param>
/// <param name="isUtc">For a timestamp, whether it is an instant or a clock reading. Null for a plain count.</param>
internal sealed class MicrosecondWriter<TTime>(SchemaColumn schema, Func<TTime, long> ticksOf, bool? isUtc)
    : IntegerWriter<long>(schema)
{
    public override void Annotate(SchemaElement element)
    {
        if (isUtc is not { } utc)
            return;
        element.ConvertedType = ConvertedType.TIMESTAMP_MICROS;
        element.LogicalType = new LogicalType
        {
            TIMESTAMP = new TimestampType
            {
                IsAdjustedToUTC = utc,
                Unit = new TimeUnit { MICROS = new MicroSeconds() },
            },
        };
    }

    protected override void Fill(RowBatch batch, int column, int start, Span<long> cells)
    {
        var times = batch.Values<TTime>(column)[start..];
        var origin = isUtc is null ? 0 : DateTime.UnixEpoch.Ticks / TimeSpan.TicksPerMicrosecond;
        for (var i = 0; i < cells.Length; i++)
            cells[i] = (ticksOf(times[i]) / TimeSpan.TicksPerMicrosecond) - origin;
    }
}

internal sealed class DecimalWriter(SchemaColumn schema, int scale)
    : ValueWriter<decimal>(new DecimalDataField(schema.Name, Precision, scale, isNullable: schema.IsNullable))
{
    private const int Precision = 38;

    // The largest power of ten that a decimal holds.
    private const int LargestExponent = 28;

    private readonly decimal? _limit = SmallestTooLarge(Precision - scale);

    public override (int Row, string Problem)? FirstMisfit(RowBatch batch, int column)
    {
        var values = batch.Values<decimal>(column);
        for (var row = 0; row < values.Length; row++)
        {
            var isTooLarge = Math.Abs(values[row]) >= _limit;
            if (isTooLarge || decimal.Round(values[row], scale) != values[row])
                return (row, Problem(batch.GetText(row, column)));
        }

        return null;
    }

    /// <returns>Null if every decimal fits in so many digits.</returns>
    private static decimal? SmallestTooLarge(int wholeDigits)
    {
        if (wholeDigits > LargestExponent)
            return null;
        return decimal.Parse($"1E{wholeDigits}", NumberStyles.Float, CultureInfo.InvariantCulture);
    }

    private string Problem(string? value) =>
        TerminalText.Escape(
            $"Column '{Field.Name}' has the value {value}, "
                + $"and a decimal is stored with {Precision - scale} digits before the point and {scale} after it. "
                + "Round it, record it as a double, or set DecimalScale."
        );
}
