using System.Buffers;
using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace SimRecorder;

/// <summary>
/// Writes Parquet's DELTA_BINARY_PACKED. After the first value come blocks of differences. Each has its least
/// difference, the widths in bits of its miniblocks, and then those, with what each difference has above the least.
/// </summary>
internal static class DeltaPacking
{
    private const int Miniblock = 32;
    private const int Miniblocks = 4;
    private const int Block = Miniblock * Miniblocks;

    // fastparquet misreads wider differences.
    private const int MostBits = 28;

    /// <typeparam name="T">An int or a long, in which differences wrap around.</typeparam>
    /// <returns>False if the differences vary too much. The page then has a part of them.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool TryWrite<T>(ArrayBufferWriter<byte> page, ReadOnlySpan<T> values)
        where T : struct, IBinaryInteger<T>
    {
        WriteVarint(page, Block);
        WriteVarint(page, Miniblocks);
        WriteVarint(page, (ulong)values.Length);
        WriteZigzag(page, long.CreateTruncating(values[0]));

        Span<long> differences = stackalloc long[Block];
        for (var start = 1; start < values.Length; start += Block)
        {
            var count = Math.Min(Block, values.Length - start);
            var least = long.MaxValue;
            for (var i = 0; i < count; i++)
            {
                differences[i] = long.CreateTruncating(values[start + i] - values[start + i - 1]);
                least = Math.Min(least, differences[i]);
            }

            // The last miniblock is padded, and those after it have a width of zero.
            differences[count..].Fill(least);
            if (!TryWriteBlock(page, differences, least))
                return false;
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool TryWriteBlock(ArrayBufferWriter<byte> page, ReadOnlySpan<long> differences, long least)
    {
        WriteZigzag(page, least);
        var target = page.GetSpan(Miniblocks + ((Block + 1) * sizeof(long)));
        var length = Miniblocks;
        for (var index = 0; index < Miniblocks; index++)
        {
            var miniblock = differences.Slice(index * Miniblock, Miniblock);
            var bits = 0UL;
            foreach (var difference in miniblock)
                bits |= (ulong)(difference - least);
            var width = 64 - BitOperations.LeadingZeroCount(bits);
            if (width > MostBits)
                return false;
            target[index] = (byte)width;
            if (width > 0)
                Pack(miniblock, least, width, target[length..]);
            length += width * Miniblock / 8;
        }

        page.Advance(length);
        return true;
    }

    // From the lowest bit up. It may write a word past the end.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Pack(ReadOnlySpan<long> differences, long least, int width, Span<byte> target)
    {
        var (word, used) = (0UL, 0);
        foreach (var difference in differences)
        {
            var value = (ulong)(difference - least);
            word |= value << used;
            used += width;
            if (used < 64)
                continue;
            BinaryPrimitives.WriteUInt64LittleEndian(target, word);
            target = target[sizeof(ulong)..];
            used -= 64;
            word = used == 0 ? 0 : value >> (width - used);
        }

        BinaryPrimitives.WriteUInt64LittleEndian(target, word);
    }

    private static void WriteZigzag(ArrayBufferWriter<byte> page, long value) =>
        WriteVarint(page, (ulong)((value << 1) ^ (value >> 63)));

    private static void WriteVarint(ArrayBufferWriter<byte> page, ulong value) =>
        page.Advance(CompressedPages.WriteVarint(page.GetSpan(CompressedPages.LongestVarint), value));
}
