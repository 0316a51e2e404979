using SimRecorder.Tables;
using static SimRecorder.Tables.EstimateColumns;

namespace SimRecorder;

/// <summary>
/// First-order indices by Saltelli's estimator, and total ones by Jansen's, each less the noise that replicates show in
/// it. A block has the outcomes of A, of B, and of A with each factor from B.
/// </summary>
/// <param name="factors">How many.</param>
/// <param name="seed">That of the design, for the bootstrap.</param>
internal sealed class SobolIndices(int factors, long seed) : IFactorMethod
{
    // With fewer values that make up the variance, its error is a third of it or more.
    private const int FewestTelling = 10;

    // A point's terms begin with the mean of A and B, that of their squares, their product, and their noise.
    private const int SharedTerms = 4;
    private const int TermsPerFactor = 3;

    public int BlockLength => factors + 2;

    public string Blocks => "Points";

    public SchemaColumn[] Columns(double level) =>
        [
            .. ((string[])["First", "Total", "Unexplained"]).SelectMany(name =>
                Bounds(level, name).Prepend(Number(name))
            ),
        ];

    public string? Obstacle(OutcomeBlock[] blocks, DesignNoise noise) =>
        Moments.Of(Independent(blocks)).IsConstant
            ? "The outcome is constant, so there is no variance to divide among the factors."
            : null;

    public string? Doubt(OutcomeBlock[] blocks, DesignNoise noise)
    {
        // How many values would give the variance if all that matter were equally far from the mean.
        var (mean, unit) = ScaleOf(blocks);
        var squares = Independent(blocks).Select(value => Math.Pow((value - mean) / unit, 2)).ToList();
        if (!noise.IsInseparable && Math.Pow(squares.Sum(), 2) / squares.Sum(square => square * square) < FewestTelling)
            return "The variance rests on a few runs, so the indices are unreliable. Use more points.";
        return noise.Doubt(replicatesRemoveIt: true)
            ?? (
                noise is { Randomness: Randomness.FromSeed, HasReplicates: false }
                    ? "Noise that changes with a factor counts for that factor. WithReplicates(2) tells the two apart."
                    : null
            );
    }

    public IEnumerable<double?[]> Estimate(OutcomeBlock[] blocks, DesignNoise noise, double level)
    {
        var (mean, unit) = ScaleOf(blocks);

        // With one seed for all points, a replicate's luck is the same in each, and cannot be averaged out.
        var showsNoise = noise is { HasReplicates: true, HasOneSeed: false };
        var terms = Array.ConvertAll(blocks, block => TermsOf(block.Sets, mean, unit, showsNoise));
        var shares = Array.ConvertAll(new Bootstrap(level, seed).Of(terms, SharesOf), share =>
            new[] { share.Value, share.Low, share.High }
        );
        double?[] unknown = [null, null, null];
        double?[] unexplained = noise switch
        {
            _ when showsNoise => shares[1],
            { Randomness: Randomness.None } => [0, 0, 0],
            { IsShared: true, HasOneSeed: false } => shares[0],
            _ => unknown,
        };
        return shares
            .Skip(2)
            .Chunk(2)
            .Select(pair => (double?[])[.. pair[0], .. noise.IsInseparable ? unknown : pair[1], .. unexplained]);
    }

    private static IEnumerable<double> Independent(OutcomeBlock[] blocks) =>
        blocks.SelectMany(block => block.Sets.Take(2), (_, set) => set.Mean);

    // Values are centred and scaled, so that squares neither cancel nor overflow.
    private static (double Mean, double Unit) ScaleOf(OutcomeBlock[] blocks)
    {
        var mean = Moments.Of(Independent(blocks)).Mean;
        return (mean, Independent(blocks).Max(value => Math.Abs(value - mean)));
    }

    private static double[] TermsOf(Replicates[] sets, double mean, double unit, bool showsNoise)
    {
        double ValueOf(Replicates set) => (set.Mean - mean) / unit;
        double Noise(Replicates left, Replicates right) => showsNoise ? left.NoiseWith(right, unit) : 0;

        var (ofA, ofB) = (sets[0], sets[1]);
        var (a, b) = (ValueOf(ofA), ValueOf(ofB));
        var ofFactors = sets.Skip(2)
            .SelectMany(mixed =>
            {
                var change = ValueOf(mixed) - a;
                var inProduct = Noise(ofB, mixed) - Noise(ofB, ofA);
                var inSquare = Noise(mixed, mixed) + Noise(ofA, ofA) - (2 * Noise(ofA, mixed));
                return new[] { change, (b * change) - inProduct, (change * change) - inSquare };
            });
        return [(a + b) / 2, ((a * a) + (b * b)) / 2, a * b, (Noise(ofA, ofA) + Noise(ofB, ofB)) / 2, .. ofFactors];
    }

    /// <summary>
    /// What the seed alone explains, as A and B have nothing else in common; the noise among replicates; and each
    /// factor's two indices. A resample is centred on its own mean.
    /// </summary>
    private static double[] SharesOf(double[] means)
    {
        var centre = means[0];
        var spread = means[1] - (centre * centre);
        var variance = spread > Moments.Rounding * means[1] ? spread : double.NaN;
        return
        [
            (means[2] - (centre * centre)) / variance,
            means[3] / variance,
            .. means
                .Skip(SharedTerms)
                .Chunk(TermsPerFactor)
                .SelectMany(terms =>
                {
                    var (change, product, square) = (terms[0], terms[1], terms[2]);
                    return new[] { (product - (centre * change)) / variance, square / (2 * variance) };
                }),
        ];
    }
}
