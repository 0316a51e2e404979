using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace SimRecorder;

/// <summary>
/// With only a few groups, a vector pass for each beats a single pass in which every row waits for the total that
/// the row before it stored.
/// </summary>
internal static class FewGroups
{
    public const int Most = 6;

    /// <summary>The rows that fill whole vectors.</summary>
    public static int WholeVectors(int rows) => rows - (rows % Vector<int>.Count);

    public static long Sum(ReadOnlySpan<int> values, ReadOnlySpan<int> groups, int group)
    {
        var groupVectors = MemoryMarshal.Cast<int, Vector<int>>(groups);
        var valueVectors = MemoryMarshal.Cast<int, Vector<int>>(values)[..groupVectors.Length];
        var wanted = new Vector<int>(group);
        var sums = Vector<long>.Zero;
        for (var i = 0; i < groupVectors.Length; i++)
        {
            var members = valueVectors[i] & Vector.Equals(groupVectors[i], wanted);
            sums += Vector.WidenLower(members) + Vector.WidenUpper(members);
        }

        return Vector.Sum(sums);
    }

    /// <summary>Adds one group's values, unless they or their sum are not finite.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static bool TryAdd(
        ReadOnlySpan<double> values,
        ReadOnlySpan<int> groups,
        int group,
        ref CompensatedSum total
    )
    {
        var groupVectors = MemoryMarshal.Cast<int, Vector<int>>(groups);
        var valueVectors = MemoryMarshal.Cast<double, Vector<double>>(values);
        var wanted = new Vector<int>(group);
        var sums = Vector<double>.Zero;
        var errors = Vector<double>.Zero;
        for (var i = 0; i < groupVectors.Length; i++)
        {
            var isMember = Vector.Equals(groupVectors[i], wanted);
            var low = valueVectors[2 * i] & Vector.AsVectorDouble(Vector.WidenLower(isMember));
            var high = valueVectors[(2 * i) + 1] & Vector.AsVectorDouble(Vector.WidenUpper(isMember));
            var pairs = low + high;
            var next = sums + pairs;
            errors += RoundingError(low, high, pairs) + RoundingError(sums, pairs, next);
            sums = next;
        }

        if (!double.IsFinite(Vector.Sum(errors)))
            return false;
        Span<double> lanes = stackalloc double[Vector<double>.Count];
        sums.CopyTo(lanes);
        foreach (var lane in lanes)
            total.Add(lane);
        total.Add(Vector.Sum(errors));
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> RoundingError(Vector<double> left, Vector<double> right, Vector<double> sum)
    {
        var added = sum - left;
        return (left - (sum - added)) + (right - added);
    }
}
