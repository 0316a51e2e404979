using System.Numerics;

namespace SimRecorder;

/// <summary>Most ids, counts, states and timesteps fit a byte or two, so integers take the narrowest array that holds them all.</summary>
internal sealed class NarrowedColumn<T>(int capacity, bool isNullable) : StoredColumn where T : struct, IBinaryInteger<T>
{
    private readonly bool[]? _nulls = isNullable ? new bool[capacity] : null;

    // Replaced by a wider copy, which is filled before readers can see it.
    private volatile Array _values = Array.Empty<sbyte>();

    public override void Append(ColumnBuffer source, int sourceStart, int start, int count)
    {
        Append(source.As<T>().Slice(sourceStart, count), start);
        if (_nulls is not null) source.Nulls?.AsSpan(sourceStart, count).CopyTo(_nulls.AsSpan(start));
    }

    public void Append(ReadOnlySpan<T> values, int start)
    {
        var bits = SignificantBits(values);
        if (bits < 8 && _values is sbyte[]) Store<sbyte>(values, start);
        else if (bits < 16 && _values is sbyte[] or short[]) Store<short>(values, start);
        else if (bits < 32 && _values is not long[]) Store<int>(values, start);
        else Store<long>(values, start);
    }

    public override void Read(int start, int count, ColumnBuffer target)
    {
        Read(start, target.As<T>()[..count]);
        _nulls?.AsSpan(start, count).CopyTo(target.Nulls);
    }

    public void Read<TTo>(int start, Span<TTo> target) where TTo : IBinaryInteger<TTo>
    {
        switch (_values)
        {
            case sbyte[] stored: Convert<sbyte, TTo>(stored.AsSpan(start, target.Length), target); break;
            case short[] stored: Convert<short, TTo>(stored.AsSpan(start, target.Length), target); break;
            case int[] stored: Convert<int, TTo>(stored.AsSpan(start, target.Length), target); break;
            case long[] stored: Convert<long, TTo>(stored.AsSpan(start, target.Length), target); break;
        }
    }

    // Not counting the sign.
    private static int SignificantBits(ReadOnlySpan<T> values)
    {
        var (bits, i) = (Vector<T>.Zero, 0);
        for (; i + Vector<T>.Count <= values.Length; i += Vector<T>.Count)
        {
            var some = new Vector<T>(values[i..]);
            bits |= some ^ Vector.LessThan(some, Vector<T>.Zero);
        }

        var all = T.Zero;
        for (var lane = 0; lane < Vector<T>.Count; lane++) all |= bits[lane];
        foreach (var value in values[i..]) all |= T.IsNegative(value) ? ~value : value;
        return 64 - BitOperations.LeadingZeroCount(ulong.CreateTruncating(all));
    }

    private static void Convert<TFrom, TTo>(ReadOnlySpan<TFrom> source, Span<TTo> target) where TFrom : IBinaryInteger<TFrom> where TTo : IBinaryInteger<TTo>
    {
        target = target[..source.Length];
        for (var i = 0; i < source.Length; i++) target[i] = TTo.CreateTruncating(source[i]);
    }

    private void Store<TStored>(ReadOnlySpan<T> values, int start) where TStored : struct, IBinaryInteger<TStored>
    {
        if (_values is not TStored[] { Length: > 0 } stored)
        {
            stored = GC.AllocateUninitializedArray<TStored>(capacity);
            Read(0, stored.AsSpan(0, start));
            _values = stored;
        }

        Convert(values, stored.AsSpan(start));
    }
}
