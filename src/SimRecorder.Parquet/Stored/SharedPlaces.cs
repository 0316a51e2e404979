using System.Numerics;
using ParquetSharp;

namespace SimRecorder;

/// <summary>
/// Recovers a page's dictionary codes, which the library does not give: rows with one code point to one place.
/// </summary>
internal static class SharedPlaces
{
    private const ulong GoldenRatio = 0x9E3779B97F4A7C15;

    /// <summary>Gives each value a code, and adds the bytes at each place once.</summary>
    /// <returns>The number of places.</returns>
    public static int Code(ReadOnlySpan<ByteArray> values, Span<int> codes, AddEntry add)
    {
        // A hash table that is at most half full. A slot has the first row of a place, plus one.
        var size = (int)BitOperations.RoundUpToPowerOf2((uint)Math.Max(2, 2 * values.Length));
        using var room = new Scratch<int>(size);
        var slots = room.Span;
        slots.Clear();
        var shift = 64 - BitOperations.Log2((uint)size);
        var places = 0;
        for (var row = 0; row < values.Length; row++)
        {
            var value = values[row];
            var slot = (int)(((ulong)value.Pointer * GoldenRatio) >> shift);
            int first;
            while ((first = slots[slot] - 1) >= 0 && !IsSamePlace(values[first], value))
                slot = (slot + 1) & (size - 1);
            if (first >= 0)
            {
                codes[row] = codes[first];
                continue;
            }

            slots[slot] = row + 1;
            codes[row] = add(BytesAt(value));
            places++;
        }

        return places;
    }

    private static bool IsSamePlace(ByteArray left, ByteArray right) =>
        left.Pointer == right.Pointer && left.Length == right.Length;

    private static unsafe ReadOnlySpan<byte> BytesAt(ByteArray value) => new((void*)value.Pointer, value.Length);
}
