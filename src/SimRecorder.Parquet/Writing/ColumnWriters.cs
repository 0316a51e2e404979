using System.Buffers;
using System.Globalization;
using System.Runtime.CompilerServices;
using Parquet;
using Parquet.Meta;
using Parquet.Schema;

namespace SimRecorder;

/// <summary>Parquet stores the values that are present, and for a nullable column a level per row that says which those are.</summary>
internal class ValueWriter<T>(DataField field) : ColumnWriter(field) where T : struct
{
    private readonly ArrayBufferWriter<T> _values = new();
    private readonly ArrayBufferWriter<int>? _levels = field.IsNullable ? new() : null;

    public override long Add(RowBatch batch, int column, int start, int count)
    {
        var cells = _values.GetSpan(count)[..count];
        var bytes = Fill(batch, column, start, cells) + ((long)count * (Unsafe.SizeOf<T>() + (_levels is null ? 0 : sizeof(int))));
        var present = count;
        if (_levels is not null)
        {
            var levels = _levels.GetSpan(count)[..count];
            levels.Fill(1);
            if (MarkNulls(batch, column, start, levels))
            {
                present = 0;
                for (var i = 0; i < count; i++)
                    if (levels[i] == 1) cells[present++] = cells[i];
            }

            _levels.Advance(count);
        }

        _values.Advance(present);
        return bytes;
    }

    public override async Task WriteTo(ParquetRowGroupWriter group)
    {
        await group.WriteAllPartsAsync(Field, _values.WrittenMemory, _levels?.WrittenMemory, null, CancellationToken.None).ConfigureAwait(false);
        _values.ResetWrittenCount();
        _levels?.ResetWrittenCount();
    }

    /// <returns>The bytes that the cells take outside the span.</returns>
    protected virtual long Fill(RowBatch batch, int column, int start, Span<T> cells)
    {
        batch.Values<T>(column).Slice(start, cells.Length).CopyTo(cells);
        return 0;
    }

    /// <summary>Sets the level of each null to zero, and says whether there are any.</summary>
    protected virtual bool MarkNulls(RowBatch batch, int column, int start, Span<int> levels)
    {
        var nulls = batch.Nulls(column);
        if (nulls.IsEmpty || !nulls.Slice(start, levels.Length).Contains(true)) return false;
        for (var i = 0; i < levels.Length; i++) levels[i] = nulls[start + i] ? 0 : 1;
        return true;
    }
}

/// <param name="schema">The column.</param>
/// <param name="ticksOf">A value's ticks.</param>
/// <param name="isUtc">For a timestamp, whether it is an instant or a clock reading. Null for a plain count.</param>
internal sealed class MicrosecondWriter<TTime>(SchemaColumn schema, Func<TTime, long> ticksOf, bool? isUtc) : ValueWriter<long>(new DataField<long>(schema.Name, schema.IsNullable))
{
    public override void Annotate(SchemaElement element, IEnumerable<ColumnMetaData> chunks)
    {
        if (isUtc is not { } utc) return;
        element.ConvertedType = ConvertedType.TIMESTAMP_MICROS;
        element.LogicalType = new LogicalType { TIMESTAMP = new TimestampType { IsAdjustedToUTC = utc, Unit = new TimeUnit { MICROS = new MicroSeconds() } } };
    }

    protected override long Fill(RowBatch batch, int column, int start, Span<long> cells)
    {
        var times = batch.Values<TTime>(column)[start..];
        var origin = isUtc is null ? 0 : DateTime.UnixEpoch.Ticks / TimeSpan.TicksPerMicrosecond;
        for (var i = 0; i < cells.Length; i++) cells[i] = (ticksOf(times[i]) / TimeSpan.TicksPerMicrosecond) - origin;
        return 0;
    }
}

internal sealed class DecimalWriter(SchemaColumn schema, int scale) : ValueWriter<decimal>(new DecimalDataField(schema.Name, Precision, scale, isNullable: schema.IsNullable))
{
    private const int Precision = 38;

    private readonly decimal? _limit = Precision - scale > 28 ? null : decimal.Parse($"1E{Precision - scale}", NumberStyles.Float, CultureInfo.InvariantCulture);

    public override (int Row, string Problem)? FirstMisfit(RowBatch batch, int column)
    {
        var values = batch.Values<decimal>(column);
        for (var row = 0; row < values.Length; row++)
        {
            if (!(Math.Abs(values[row]) >= _limit) && decimal.Round(values[row], scale) == values[row]) continue;
            return (row, TerminalText.Escape(
                $"Column '{Field.Name}' has the value {batch.GetText(row, column)}, and a decimal is stored with {Precision - scale} digits before the point and {scale} after it. "
                + "Round it, record it as a double, or set DecimalScale."));
        }

        return null;
    }
}

/// <summary>Text, and what is stored as text: enums, Guids and characters.</summary>
internal sealed class Utf8Writer(SchemaColumn schema) : ValueWriter<ReadOnlyMemory<char>>(new DataField<ReadOnlyMemory<char>>(schema.Name, schema.IsNullable))
{
    private readonly bool _isText = schema.Type == typeof(string);

    // The library orders text by UTF-16, and Parquet by UTF-8. They part ways from U+E000 on, whose first byte is 0xEE.
    public override void Annotate(SchemaElement element, IEnumerable<ColumnMetaData> chunks)
    {
        foreach (var statistics in chunks.Select(chunk => chunk.Statistics))
        {
            if (statistics is not null && (statistics.MinValue.AsSpan().ContainsAnyInRange<byte>(0xEE, 0xFF) || statistics.MaxValue.AsSpan().ContainsAnyInRange<byte>(0xEE, 0xFF)))
                statistics.Min = statistics.Max = statistics.MinValue = statistics.MaxValue = null;
        }
    }

    protected override long Fill(RowBatch batch, int column, int start, Span<ReadOnlyMemory<char>> cells)
    {
        var texts = _isText ? batch.Values<string?>(column)[start..] : default;
        var length = 0L;
        for (var i = 0; i < cells.Length; i++) length += (cells[i] = (_isText ? texts[i] : batch.GetText(start + i, column)).AsMemory()).Length;
        return length;
    }

    protected override bool MarkNulls(RowBatch batch, int column, int start, Span<int> levels)
    {
        if (!_isText) return base.MarkNulls(batch, column, start, levels);
        var texts = batch.Values<string?>(column)[start..];
        for (var i = 0; i < levels.Length; i++)
            if (texts[i] is null) levels[i] = 0;
        return levels.Contains(0);
    }
}
