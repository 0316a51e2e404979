using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace SimRecorder.Tables;

/// <summary>The loops in which a fit spends its time, on vectors. MathNet's own take a number at a time.</summary>
internal static class Lanes
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Dot(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        var lefts = MemoryMarshal.Cast<double, Vector<double>>(left);
        var rights = MemoryMarshal.Cast<double, Vector<double>>(right);
        var sums = Vector<double>.Zero;
        for (var i = 0; i < lefts.Length; i++)
            sums += lefts[i] * rights[i];

        var sum = Vector.Sum(sums);
        for (var i = lefts.Length * Vector<double>.Count; i < left.Length; i++)
            sum += left[i] * right[i];
        return sum;
    }

    /// <summary>Turns two rows in their plane, which changes no sum of products of their columns.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Rotate(Span<double> first, Span<double> second, double cosine, double sine)
    {
        var firsts = MemoryMarshal.Cast<double, Vector<double>>(first);
        var seconds = MemoryMarshal.Cast<double, Vector<double>>(second);
        for (var i = 0; i < firsts.Length; i++)
        {
            (firsts[i], seconds[i]) = (
                (cosine * firsts[i]) + (sine * seconds[i]),
                (cosine * seconds[i]) - (sine * firsts[i])
            );
        }

        for (var i = firsts.Length * Vector<double>.Count; i < first.Length; i++)
        {
            (first[i], second[i]) = (
                (cosine * first[i]) + (sine * second[i]),
                (cosine * second[i]) - (sine * first[i])
            );
        }
    }

    /// <summary>Adds so many times the source to the target.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddScaled(Span<double> target, ReadOnlySpan<double> source, double factor)
    {
        var targets = MemoryMarshal.Cast<double, Vector<double>>(target);
        var sources = MemoryMarshal.Cast<double, Vector<double>>(source);
        for (var i = 0; i < targets.Length; i++)
            targets[i] += sources[i] * factor;
        for (var i = targets.Length * Vector<double>.Count; i < target.Length; i++)
            target[i] += source[i] * factor;
    }
}
