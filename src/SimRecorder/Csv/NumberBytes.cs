using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace SimRecorder;

/// <summary>
/// Spells the commonest numbers in the bytes that CsvHelper would, in less than half its time. Digits are made eight at
/// a time, and written whole, so that no branch depends on how many there are.
/// </summary>
internal static class NumberBytes
{
    /// <summary>A sign, "0.000" and seventeen digits.</summary>
    public const int Longest = 23;

    /// <summary>What a target must have, of which all may be written over.</summary>
    public const int Room = 48;

    private const double Least = 1e-4;
    private const double Beyond = 1e15;
    private const int FractionBits = 52;
    private const int Bias = 1075;
    private const ulong EightZeros = 0x3030303030303030;
    private const uint HundredMillion = 100_000_000;

    private static ReadOnlySpan<ulong> PowersOfFive =>
        [
            1,
            5,
            25,
            125,
            625,
            3125,
            15625,
            78125,
            390625,
            1953125,
            9765625,
            48828125,
            244140625,
            1220703125,
            6103515625,
            30517578125,
            152587890625,
            762939453125,
            3814697265625,
            19073486328125,
            95367431640625,
        ];

    /// <returns>The length, or 0 for a number of more than eight digits.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Spell(long number, Span<byte> target)
    {
        if (number is <= -HundredMillion or >= HundredMillion)
            return 0;
        var digits = EightDigits((uint)Math.Abs(number));
        var zeros = BitOperations.TrailingZeroCount(digits | (1UL << 56)) / 8;
        var sign = Sign(number < 0, target);
        Write(target[sign..], digits >> (8 * zeros));
        return sign + 8 - zeros;
    }

    /// <summary>In the fewest digits that read back as it.</summary>
    /// <returns>The length, or 0 for a number that has an exponent, is not finite, or has two such spellings.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Spell(double number, Span<byte> target)
    {
        var sign = Sign(double.IsNegative(number), target);
        var size = Math.Abs(number);
        if (size == 0)
            return sign + Spell(0L, target[sign..]);
        if (size is not (>= Least and < Beyond) || !TryShorten(size, out var digits, out var decimals))
            return 0;
        return sign + Spell(digits, decimals, target[sign..]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Sign(bool isNegative, Span<byte> target)
    {
        target[0] = (byte)'-';
        return Unsafe.BitCast<bool, byte>(isNegative);
    }

    // In this range, 128 bits hold every step exactly.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool TryShorten(double size, out ulong digits, out int decimals)
    {
        // With so many decimals, the neighbouring doubles are from 1 to 10 units away. 1233 / 4096 is log10(2).
        var bits = BitConverter.DoubleToUInt64Bits(size);
        var halvings = Bias - (int)(bits >> FractionBits);
        decimals = ((halvings * 1233) >> 12) + 1;

        // The number in those units, and how far from it text still reads back as it, both with bits after a point.
        var point = halvings - decimals + 1;
        var unit = 1UL << point;
        var reach = PowersOfFive[decimals];
        var mantissa = (bits & ((1UL << FractionBits) - 1)) | (1UL << FractionBits);
        var upper = Math.BigMul(2 * mantissa, reach, out var lower);
        var (whole, rest) = ((upper << (64 - point)) | (lower >> point), lower & (unit - 1));

        // At most one multiple of ten is within reach, and if so, it is the shortest. Otherwise the nearest is.
        var tens = (whole + ((rest + reach) >> point)) / 10 * 10;
        var isWithinReach = (long)(tens - whole) > ((long)(rest - reach) >> point);
        var choice = 0 - (ulong)Unsafe.BitCast<bool, byte>(isWithinReach);
        digits = (tens & choice) | ((whole + ((2 * rest) >> point)) & ~choice);
        return 2 * rest != unit;
    }

    // There are sixteen or seventeen digits.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Spell(ulong digits, int decimals, Span<byte> target)
    {
        var (above, lastEight) = Math.DivRem(digits, HundredMillion);
        var (first, middleEight) = Math.DivRem(above, HundredMillion);
        var (middle, last) = (EightDigits((uint)middleEight), EightDigits((uint)lastEight));
        var zeros =
            (last == 0 ? 64 + BitOperations.LeadingZeroCount(middle) : BitOperations.LeadingZeroCount(last)) / 8;
        var count = 16 + Unsafe.BitCast<bool, byte>(first != 0);
        var whole = count - decimals;

        // All digits are written where the decimals belong.
        var end = Math.Max(1, whole) + 1 + decimals;
        Write(target, digits: 0);
        target[end - 17] = (byte)('0' + first);
        Write(target[(end - 16)..], middle);
        Write(target[(end - 8)..], last);

        // Then those before the point move back by one, to make room for it.
        for (var i = 0; i < whole; i++)
            target[i] = target[i + 1];
        target[Math.Max(1, whole)] = (byte)'.';
        return zeros < decimals ? end - zeros : whole;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Write(Span<byte> target, ulong digits) =>
        BinaryPrimitives.WriteUInt64LittleEndian(target, digits | EightZeros);

    // A digit in each byte, the first in the lowest. Each step halves all groups of digits with one multiplication.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong EightDigits(uint number)
    {
        var (high, low) = Math.DivRem(number, 10_000);
        var fours = high | ((ulong)low << 32);
        var hundreds = ((fours * 10486) >> 20) & 0x0000007F0000007F;
        var twos = hundreds | ((fours - (100 * hundreds)) << 16);
        var tens = ((twos * 103) >> 10) & 0x000F000F000F000F;
        return tens | ((twos - (10 * tens)) << 8);
    }
}
