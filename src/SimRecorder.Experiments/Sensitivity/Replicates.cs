using SimRecorder.Tables;

namespace SimRecorder;

/// <summary>An outcome in each replicate of a set, in order. None if one is unfinished.</summary>
internal sealed class Replicates(double?[] values)
{
    private readonly double?[] _values = values;
    private readonly Moments _moments = Moments.Of(values.OfType<double>());

    /// <summary>NaN if none has a value.</summary>
    public double Mean => _moments.Mean;

    /// <summary>
    /// The covariance of the errors of two means, from the replicates that both sets have. 0 if it cannot be told.
    /// </summary>
    /// <param name="other">The other set, or this one for its variance.</param>
    /// <param name="unit">What the values are measured in, so that their products do not overflow.</param>
    public double NoiseWith(Replicates other, double unit)
    {
        var (products, both) = (0.0, 0);
        for (var replicate = 0; replicate < Math.Min(_values.Length, other._values.Length); replicate++)
        {
            if ((_values[replicate] - Mean) / unit * ((other._values[replicate] - other.Mean) / unit) is { } product)
                (products, both) = (products + product, both + 1);
        }

        var unlikePairs = (_moments.Count * other._moments.Count) - both;
        return unlikePairs == 0 ? 0 : products / unlikePairs;
    }
}
