using Parquet.Meta;
using Physical = Parquet.Meta.Type;

namespace SimRecorder;

/// <summary>What Parquet.Net would misread, or fail on without saying why.</summary>
internal static class ManagedLimits
{
    /// <exception cref="NeedsNativeException">It cannot be trusted with the chunk.</exception>
    public static void Check(ColumnMetaData chunk)
    {
        if (Unreadable(chunk) is { } feature)
            throw new NeedsNativeException(feature);
    }

    public static bool IsDeltaPacked(ColumnMetaData chunk) =>
        ValueEncodings(chunk).SequenceEqual([Encoding.DELTA_BINARY_PACKED]);

    private static string? Unreadable(ColumnMetaData chunk)
    {
        if (chunk.Codec is CompressionCodec.LZ4 or CompressionCodec.LZO)
            return $"Hadoop's {chunk.Codec} compression";
        if (chunk.Type == Physical.BOOLEAN && !ValueEncodings(chunk).Any())
            return "RLE booleans";
        if (chunk.Type == Physical.FIXED_LEN_BYTE_ARRAY && chunk.Encodings.Contains(Encoding.BYTE_STREAM_SPLIT))
            return "BYTE_STREAM_SPLIT for float16 or decimals";
        return null;
    }

    // The other two are listed for the levels.
    private static IEnumerable<Encoding> ValueEncodings(ColumnMetaData chunk) =>
        chunk.Encodings.Except([Encoding.RLE, Encoding.BIT_PACKED]);
}

/// <param name="feature">What a sound file uses that only the native reader reads.</param>
internal sealed class NeedsNativeException(string feature) : Exception(feature);
