namespace SimRecorder;

/// <summary>
/// Which points of a design share their seeds. A set is run once, so blocks that could have one in common must share
/// them, however many more blocks are added. Like the points themselves, this must never change.
/// </summary>
internal static class DesignStreams
{
    // Among so many combinations of discrete factors, sample points seldom meet.
    private const double Countless = 1e6;

    /// <summary>
    /// A and its mixed points share one, so that their differences have no noise. B has that of the sample point
    /// before:
    /// with their own, a first-order index would take in how the factor and the seed act together.
    /// </summary>
    /// <param name="factors">Those of the design.</param>
    /// <param name="points">As <see cref="UnitPoints.Sobol"/> gives them.</param>
    public static IEnumerable<ulong> OfSobol(Factor[] factors, IEnumerable<double[]> points)
    {
        var areApart = factors.Aggregate(1.0, (product, factor) => product * factor.Values) >= Countless;
        ulong StreamOf(double[] point) => RunIdentity.Digest(areApart ? point : []);

        ulong? before = null;
        foreach (var block in points.Chunk(factors.Length + 2))
        {
            var own = StreamOf(block[0]);
            for (var point = 0; point < block.Length; point++)
                yield return point == 1 ? before ?? StreamOf(block[1]) : own;
            before = own;
        }
    }

    /// <summary>A factor steps between two levels. Trajectories meet only if they have the same two for each.</summary>
    public static IEnumerable<ulong> OfMorris(Factor[] factors, Trajectory[] paths, int levels)
    {
        int[] telling =
        [
            .. Enumerable
                .Range(0, factors.Length)
                .Where(i => factors[i].Kind != FactorKind.Choice && factors[i].Values >= levels),
        ];
        return paths.SelectMany(path =>
            Enumerable.Repeat(
                RunIdentity.Digest(telling.Select(i => Math.Min(path.From[i], path.To[i]))),
                factors.Length + 1
            )
        );
    }
}
