using System.Numerics;

namespace SimRecorder;

/// <summary>Quantiles of values that come and go, each in logarithmic time, by a Fenwick tree of their ranks.</summary>
internal sealed class SlidingQuantiles
{
    private readonly double[] _sorted;
    private readonly int[] _tree;

    /// <param name="candidates">Every value that may come. They are sorted in place.</param>
    public SlidingQuantiles(double[] candidates)
    {
        Array.Sort(candidates);
        (_sorted, _tree) = (candidates, new int[candidates.Length + 1]);
    }

    public int Count { get; private set; }

    /// <param name="value">One of the candidates.</param>
    /// <param name="times">Negative to take it out.</param>
    public void Add(double value, int times)
    {
        Count += times;
        for (var node = Array.BinarySearch(_sorted, value) + 1; node < _tree.Length; node += node & -node)
            _tree[node] += times;
    }

    /// <inheritdoc cref="Quantiles.Of"/>
    public double At(double probability)
    {
        // NaN sorts first.
        var position = (Count - 1) * probability;
        var rank = (int)position;
        return double.IsNaN(OfRank(0))
            ? double.NaN
            : Quantiles.Of([OfRank(rank), OfRank(Math.Min(rank + 1, Count - 1))], position - rank);
    }

    private double OfRank(int rank)
    {
        var before = 0;
        for (var step = 1 << BitOperations.Log2((uint)_tree.Length); step > 0; step /= 2)
        {
            if (before + step < _tree.Length && _tree[before + step] <= rank)
                rank -= _tree[before += step];
        }

        return _sorted[before];
    }
}
