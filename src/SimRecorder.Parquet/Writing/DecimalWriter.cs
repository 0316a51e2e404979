using System.Globalization;
using Parquet.Schema;

namespace SimRecorder;

/// <summary>
/// Rounds each value to the column's scale, and stores a null for one that is too large for it. The remainder of either
/// is the exact value.
/// </summary>
internal sealed class DecimalWriter(SchemaColumn schema, int scale)
    : ValueWriter<decimal>(new DecimalDataField(schema.Name, Precision, scale, isNullable: true))
{
    private const int Precision = 38;

    // The largest power of ten that a decimal holds.
    private const int LargestExponent = 28;

    private readonly decimal? _tooLarge =
        Precision - scale > LargestExponent
            ? null
            : decimal.Parse($"1E{Precision - scale}", NumberStyles.Float, CultureInfo.InvariantCulture);

    protected override void Fill(RowBatch batch, int column, int start, Span<decimal> cells)
    {
        var values = batch.Values<decimal>(column)[start..];
        var nulls = base.NullsIn(batch, column, start, cells);
        var remainders = NextRemainders(cells.Length * Remainders.PerDecimal);
        remainders.Clear();
        for (var i = 0; i < cells.Length; i++)
        {
            cells[i] = decimal.Round(values[i], scale);
            if ((cells[i] != values[i] || IsTooLarge(cells[i])) && (nulls.IsEmpty || !nulls[i]))
                decimal.GetBits(values[i], remainders[(i * Remainders.PerDecimal)..]);
        }
    }

    protected override ReadOnlySpan<bool> NullsIn(RowBatch batch, int column, int start, ReadOnlySpan<decimal> cells)
    {
        var nulls = new bool[cells.Length];
        base.NullsIn(batch, column, start, cells).CopyTo(nulls);
        for (var i = 0; i < cells.Length; i++)
            nulls[i] |= IsTooLarge(cells[i]);
        return nulls;
    }

    private bool IsTooLarge(decimal value) => Math.Abs(value) >= _tooLarge;
}
