using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Parquet.Meta;
using Parquet.Schema;
using Type = Parquet.Meta.Type;

namespace SimRecorder;

/// <summary>
/// The four types that Parquet stores as they are in memory. They make up most of a wide table, and Parquet.Net would
/// copy each value several times.
/// </summary>
internal abstract class NumberWriter<T>(SchemaColumn schema, Type type)
    : ValueWriter<T>(new DataField<T>(schema.Name, schema.IsNullable))
    where T : struct, INumber<T>
{
    private const int MostKeptBytes = 8 << 20;

    // A wide table has many more columns than threads.
    [ThreadStatic]
    private static ArrayBufferWriter<byte>? _body;

    protected override EncodedChunk Encode(ReadOnlyMemory<T> values, ReadOnlyMemory<int>? levels, ChunkAim aim)
    {
        var rows = levels?.Length ?? values.Length;
        var body = _body = _body is { Capacity: <= MostKeptBytes } ? _body : new();
        body.ResetWrittenCount();
        if (levels is { } known)
            BitPacking.WriteLevels(body, rows, NullRows(known.Span, rows - values.Length));
        var encoding = Write(body, values.Span, aim, out var page);

        var statistics = new Statistics { NullCount = rows - values.Length };
        if (!values.IsEmpty && Bounds(values.Span) is var (min, max))
        {
            statistics.Min = statistics.MinValue = MemoryMarshal.AsBytes([min]).ToArray();
            statistics.Max = statistics.MaxValue = MemoryMarshal.AsBytes([max]).ToArray();
        }

        var description = new ColumnMetaData
        {
            Type = type,
            PathInSchema = [Field.Name],
            Encodings = [Encoding.RLE, encoding],
            NumValues = rows,
            Statistics = statistics,
        };
        var codec = aim == ChunkAim.Quick ? CompressionCodec.UNCOMPRESSED : CompressionCodec.ZSTD;
        return Pages.OfOnePage(description, page, encoding, codec);
    }

    protected virtual Encoding Write(
        ArrayBufferWriter<byte> body,
        ReadOnlySpan<T> values,
        ChunkAim aim,
        out ReadOnlySpan<byte> page
    )
    {
        // Without levels before them, the values are the page.
        page = MemoryMarshal.AsBytes(values);
        if (body.WrittenCount > 0)
        {
            body.Write(page);
            page = body.WrittenSpan;
        }

        return Encoding.PLAIN;
    }

    /// <summary>Both are NaN if any value is.</summary>
    /// <returns>Null if a reader must be given none.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected virtual (T Min, T Max)? Bounds(ReadOnlySpan<T> values)
    {
        var vectors = MemoryMarshal.Cast<T, Vector<T>>(values);
        var (lows, highs) = (new Vector<T>(values[0]), new Vector<T>(values[0]));
        foreach (var vector in vectors)
            (lows, highs) = (Vector.Min(lows, vector), Vector.Max(highs, vector));

        var (min, max) = (values[0], values[0]);
        for (var lane = 0; lane < Vector<T>.Count; lane++)
            (min, max) = (T.Min(min, lows[lane]), T.Max(max, highs[lane]));
        foreach (var value in values[(vectors.Length * Vector<T>.Count)..])
            (min, max) = (T.Min(min, value), T.Max(max, value));
        return (min, max);
    }

    private static int[] NullRows(ReadOnlySpan<int> levels, int count)
    {
        var rows = new int[count];
        for (int row = 0, found = 0; found < count; row++)
        {
            if (levels[row] == 0)
                rows[found++] = row;
        }

        return rows;
    }
}

internal class IntegerWriter<T>(SchemaColumn schema)
    : NumberWriter<T>(schema, typeof(T) == typeof(int) ? Type.INT32 : Type.INT64)
    where T : struct, IBinaryInteger<T>
{
    // Times and keys mostly climb in even steps.
    private readonly bool _climbs = schema.Role != ColumnRole.Value;

    protected override Encoding Write(
        ArrayBufferWriter<byte> body,
        ReadOnlySpan<T> values,
        ChunkAim aim,
        out ReadOnlySpan<byte> page
    )
    {
        if (values.IsEmpty || (aim == ChunkAim.Small && !_climbs))
            return base.Write(body, values, aim, out page);
        var levelBytes = body.WrittenCount;
        if (DeltaPacking.TryWrite(body, values))
        {
            page = body.WrittenSpan;
            return Encoding.DELTA_BINARY_PACKED;
        }

        // Only the levels stay.
        body.ResetWrittenCount();
        body.Advance(levelBytes);
        return base.Write(body, values, aim, out page);
    }
}
