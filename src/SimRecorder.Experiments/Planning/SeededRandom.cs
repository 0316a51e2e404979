using System.Buffers.Binary;
using System.Numerics;

namespace SimRecorder;

/// <summary>
/// The generator xoshiro256** 1.0 of Blackman and Vigna, with its state from SplitMix64. One seed gives the same
/// numbers in every process, platform and release. Like any <see cref="Random"/>, it is for one thread at a time.
/// </summary>
public sealed class SeededRandom : Random
{
    private const int DoubleBits = 53;
    private const int SingleBits = 24;

    private ulong _a;
    private ulong _b;
    private ulong _c;
    private ulong _d;

    /// <summary>A generator as a run with this seed gets it, with which to repeat that run on its own.</summary>
    public SeededRandom(long seed)
    {
        var counter = (ulong)seed;
        _a = SplitMix(ref counter);
        _b = SplitMix(ref counter);
        _c = SplitMix(ref counter);
        _d = SplitMix(ref counter);
    }

    /// <inheritdoc/>
    public override int Next() => (int)Below(int.MaxValue);

    /// <inheritdoc/>
    public override int Next(int maxValue) => (int)NextInt64(maxValue);

    /// <inheritdoc/>
    public override int Next(int minValue, int maxValue) => (int)NextInt64(minValue, maxValue);

    /// <inheritdoc/>
    public override long NextInt64() => (long)Below(long.MaxValue);

    /// <inheritdoc/>
    public override long NextInt64(long maxValue)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(maxValue);
        return (long)Below((ulong)maxValue);
    }

    /// <inheritdoc/>
    public override long NextInt64(long minValue, long maxValue)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(minValue, maxValue);
        return minValue + (long)Below((ulong)(maxValue - minValue));
    }

    /// <inheritdoc/>
    public override double NextDouble() => (long)(NextBits() >> (64 - DoubleBits)) * (1.0 / (1L << DoubleBits));

    /// <inheritdoc/>
    public override float NextSingle() => (int)(NextBits() >> (64 - SingleBits)) * (1f / (1 << SingleBits));

    /// <inheritdoc/>
    public override void NextBytes(byte[] buffer)
    {
        ArgumentNullException.ThrowIfNull(buffer);
        NextBytes(buffer.AsSpan());
    }

    /// <inheritdoc/>
    public override void NextBytes(Span<byte> buffer)
    {
        Span<byte> bits = stackalloc byte[sizeof(ulong)];
        for (var start = 0; start < buffer.Length; start += bits.Length)
        {
            BinaryPrimitives.WriteUInt64LittleEndian(bits, NextBits());
            var count = Math.Min(bits.Length, buffer.Length - start);
            bits[..count].CopyTo(buffer[start..]);
        }
    }

    /// <inheritdoc/>
    protected override double Sample() => NextDouble();

    private static ulong SplitMix(ref ulong counter) => SplitMix64.Finish(counter += SplitMix64.Step);

    private ulong NextBits()
    {
        var a = _a;
        var b = _b;
        var c = _c ^ a;
        var d = _d ^ b;
        _a = a ^ d;
        _b = b ^ c;
        _c = c ^ (b << 17);
        _d = BitOperations.RotateLeft(d, 45);
        return BitOperations.RotateLeft(b * 5, 7) * 9;
    }

    // Lemire's method: the high half of a product, drawn again in the few cases that would favour some values.
    private ulong Below(ulong bound)
    {
        while (true)
        {
            var value = Math.BigMul(NextBits(), bound, out var fraction);
            if (fraction >= bound || fraction >= (0 - bound) % bound)
                return value;
        }
    }
}
