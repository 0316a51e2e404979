using System.Numerics;
using Type = Parquet.Meta.Type;

namespace SimRecorder;

/// <summary>
/// Floats and doubles, with bounds that are safe to filter by. A reader skips a chunk that its bounds rule out, and
/// takes the whole of one that they rule in.
/// </summary>
internal class FloatWriter<T>(SchemaColumn schema)
    : NumberWriter<T>(schema, typeof(T) == typeof(float) ? Type.FLOAT : Type.DOUBLE)
    where T : struct, IFloatingPointIeee754<T>
{
    protected override (T Min, T Max)? Bounds(ReadOnlySpan<T> values)
    {
        if (base.Bounds(values) is not var (min, max) || T.IsNaN(min))
            return null;

        // The format asks for bounds that take in both zeros.
        return (T.IsZero(min) ? T.NegativeZero : min, T.IsZero(max) ? T.Zero : max);
    }
}

/// <summary>As floats, which hold each exactly, and which every reader knows.</summary>
internal sealed class HalfWriter(SchemaColumn schema) : FloatWriter<float>(schema)
{
    protected override void Fill(RowBatch batch, int column, int start, Span<float> cells)
    {
        var halves = batch.Values<Half>(column)[start..];
        for (var i = 0; i < cells.Length; i++)
            cells[i] = (float)halves[i];
    }
}
