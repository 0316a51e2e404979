namespace SimRecorder;

/// <summary>
/// A path of Morris's over a grid, which changes each factor once, in random order, by a little over half its range.
/// </summary>
/// <param name="From">Each factor's place at the start.</param>
/// <param name="To">And at the end.</param>
/// <param name="Order">The factor that each step changes.</param>
internal sealed record Trajectory(double[] From, double[] To, int[] Order)
{
    /// <summary>The share of a factor's range that a step covers.</summary>
    public static double StepOf(int levels) => levels / (2.0 * (levels - 1));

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
