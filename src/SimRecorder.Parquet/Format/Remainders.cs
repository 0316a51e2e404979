using System.Runtime.InteropServices;
using ZstdSharp;

namespace SimRecorder;

/// <summary>
/// What the types that other readers know leave out of a time or a decimal, as the same number of integers for each
/// row. Unless all are 0, they follow the column's pages, where only the seal accounts for them.
/// </summary>
internal static class Remainders
{
    public const int PerDecimal = 4;

    private const int MostTicks = (int)TimeSpan.TicksPerMicrosecond - 1;

    /// <param name="ticks">Those of a time, which is cut towards zero.</param>
    /// <param name="zone">An offset in minutes, or 1 for a date in UTC.</param>
    public static int OfTime(long ticks, int zone) => (zone << 8) | (byte)(ticks % TimeSpan.TicksPerMicrosecond);

    /// <returns>Null if all are 0.</returns>
    public static byte[]? Pack(ReadOnlySpan<int> remainders)
    {
        if (!remainders.ContainsAnyExcept(0))
            return null;
        using var compressor = new Compressor(level: 1);
        return compressor.Wrap(MemoryMarshal.AsBytes(remainders)).ToArray();
    }

    public static int[] Unpack(byte[] packed, long rows, Type type)
    {
        var remainders = new int[rows * PerRow(type)];
        using var decompressor = new Decompressor();
        decompressor.Unwrap(packed, MemoryMarshal.AsBytes(remainders.AsSpan()));
        return remainders;
    }

    /// <summary>Makes some decoded cells exact.</summary>
    /// <param name="cells">They start at a row of a row group.</param>
    /// <param name="rows">How many they are.</param>
    /// <param name="ofGroup">The remainders of all its rows.</param>
    /// <param name="first">That row.</param>
    public static void Restore(ColumnBuffer cells, int rows, int[] ofGroup, int first)
    {
        if (cells.Values is decimal[] amounts)
        {
            for (var row = 0; row < rows; row++)
            {
                var bits = ofGroup.AsSpan((first + row) * PerDecimal, PerDecimal);
                if (!bits.ContainsAnyExcept(0))
                    continue;
                amounts[row] = new decimal(bits);
                cells.Nulls?[row] = false;
            }

            return;
        }

        Each<DateTime>((time, ticks, zone) => new(time.Ticks + ticks, (DateTimeKind)zone));
        Each<DateTimeOffset>((time, ticks, zone) => time.AddTicks(ticks).ToOffset(TimeSpan.FromMinutes(zone)));
        Each<TimeSpan>(
            (span, ticks, _) => new((long)Int128.Clamp((Int128)span.Ticks + ticks, long.MinValue, long.MaxValue))
        );
        Each<TimeOnly>((time, ticks, _) => new(time.Ticks + ticks));

        void Each<T>(Func<T, int, int, T> exact)
        {
            for (var row = 0; cells.Values is T[] times && row < rows; row++)
                times[row] = exact(times[row], (sbyte)ofGroup[first + row], ofGroup[first + row] >> 8);
        }
    }

    /// <summary>Has the least and the greatest of some stored times hold their exact values.</summary>
    public static void Widen(ColumnBuffer bounds) =>
        Restore(bounds, rows: 2, [bounds.Values is TimeSpan[] ? OfTime(-MostTicks, 0) : 0, MostTicks], first: 0);

    private static int PerRow(Type type) => type == typeof(decimal) ? PerDecimal : 1;
}
