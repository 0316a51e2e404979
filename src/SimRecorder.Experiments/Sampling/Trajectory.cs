namespace SimRecorder;

/// <summary>
/// A path of Morris's over a grid, which changes each factor once, in random order, by a little over half its range.
/// </summary>
/// <param name="From">Each factor's place at the start.</param>
/// <param name="To">And at the end.</param>
/// <param name="Order">The factor that each step changes.</param>
internal sealed record Trajectory(double[] From, double[] To, int[] Order)
{
    public static Trajectory Draw(Factor[] factors, int levels, Random random)
    {
        var ends = Array.ConvertAll(factors, factor =>
            factor.Kind == FactorKind.Choice ? TwoOptions((int)factor.High + 1, random) : TwoLevels(levels, random)
        );
        return new(
            [.. ends.Select(end => end.From)],
            [.. ends.Select(end => end.To)],
            UnitPoints.Permutation(factors.Length, random)
        );
    }

    /// <summary>
    /// The share of its range by which a factor moves, with its sign. To another option is all of it.
    /// </summary>
    public double StepOf(int index, Factor factor) =>
        factor.Kind switch
        {
            FactorKind.Choice => Math.Sign(To[index] - From[index]),
            FactorKind.Integer when factor.High > factor.Low => (factor.At(To[index]) - factor.At(From[index]))
                / (factor.High - factor.Low),
            _ => To[index] - From[index],
        };

    public IEnumerable<double[]> Points()
    {
        var point = From;
        yield return point;
        foreach (var factor in Order)
        {
            point = [.. point[..factor], To[factor], .. point[(factor + 1)..]];
            yield return point;
        }
    }

    private static (double From, double To) TwoLevels(int levels, Random random)
    {
        var from = random.Next(levels);
        var to = (from + (levels / 2)) % levels;
        return (from / (levels - 1.0), to / (levels - 1.0));
    }

    // Options have no order, and a grid would never try some of them.
    private static (double From, double To) TwoOptions(int options, Random random)
    {
        var from = random.Next(options);
        var to = (from + 1 + random.Next(options - 1)) % options;
        return ((from + 0.5) / options, (to + 0.5) / options);
    }
}
