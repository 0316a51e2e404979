using SimRecorder.Tables;
using static SimRecorder.Tables.EstimateColumns;

namespace SimRecorder;

/// <summary>
/// First-order indices by Saltelli's estimator, and total ones by Jansen's, the latter less the noise that replicates
/// show in it. A block has the outcomes of A, of B, and of A with each factor from B.
/// </summary>
/// <param name="factors">How many.</param>
/// <param name="seed">That of the design, for the bootstrap.</param>
internal sealed class SobolIndices(int factors, long seed) : IFactorMethod
{
    // With fewer values that make up the variance, its error is a third of it or more.
    private const int FewestTelling = 10;

    // A point's terms begin with the mean of A and B, that of their squares, the product of A with the B that has its
    // seed, whether there is one, and the noise of A and B.
    private const int SharedTerms = 5;
    private const int TermsPerFactor = 3;

    public int BlockLength => factors + 2;

    public string Blocks => "Points";

    public SchemaColumn[] Columns(double level) =>
        [
            .. ((string[])["First", "Total", "Unexplained"]).SelectMany(name =>
                Bounds(level, name).Prepend(Number(name))
            ),
        ];

    public IEnumerable<long> Compared(long[] seeds) => seeds.Skip(2);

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
                noise is { IsRandom: true, Replicates: 1 }
                    ? "With one replicate, Total may be too high and Unexplained too low, as their intervals show. "
                        + "WithReplicates(2) tells noise from effects."
                    : null
            );
    }

    public IEnumerable<double?[]> Estimate(OutcomeBlock[] blocks, DesignNoise noise, double level)
    {
        // With one seed for all points, a replicate's luck is the same in each, and cannot be averaged out.
        var showsNoise = noise is { Replicates: > 1, HasOneSeed: false };
        var shares = new Bootstrap(level, seed).Of(TermsOf(blocks, noise, showsNoise), SharesOf);
        var (ofSeed, ofReplicates, ofNoFactorAlone) = (shares[0], shares[1], shares[2]);

        // One replicate gives bounds: the noise is at least what the seed explains alone, and a total at least First.
        var isBounded = noise.IsRandom && !showsNoise;
        Bounded unexplained = noise switch
        {
            _ when showsNoise => ofReplicates,
            { Randomness: Randomness.None } => new(0, 0, 0),
            { IsShared: true, HasOneSeed: false } => ofSeed with
            {
                High = new[] { ofSeed.High, ofNoFactorAlone.High }.Max(),
            },
            _ => default,
        };
        return shares
            .Skip(3)
            .Chunk(2)
            .Select(pair =>
            {
                var (first, total) = (pair[0], noise.IsInseparable ? default : pair[1]);
                if (isBounded && first.Low < total.Low)
                    total = total with { Low = Math.Max(0, first.Low.Value) };
                return new[] { first, total, unexplained }
                    .SelectMany(share =>
                        noise is { IsRandom: true, HasOneSeed: true }
                            ? [share.Value, null, null]
                            : new[] { share.Value, share.Low, share.High }
                    )
                    .ToArray();
            });
    }

    private static IEnumerable<double> Independent(OutcomeBlock[] blocks) =>
        blocks.SelectMany(block => block.Sets.Take(2), (_, set) => set.Mean);

    // Values are centred and scaled, so that squares neither cancel nor overflow.
    private static (double Mean, double Unit) ScaleOf(OutcomeBlock[] blocks)
    {
        var mean = Moments.Of(Independent(blocks)).Mean;
        return (mean, Independent(blocks).Max(value => Math.Abs(value - mean)));
    }

    private static double[][] TermsOf(OutcomeBlock[] blocks, DesignNoise noise, bool showsNoise)
    {
        var (mean, unit) = ScaleOf(blocks);
        var bBySeed = blocks.ToLookup(block => noise.Seeds[block.Number][1], block => block.Sets[1]);
        double ValueOf(Replicates set) => (set.Mean - mean) / unit;
        double Noise(Replicates left, Replicates right) => showsNoise ? left.NoiseWith(right, unit) : 0;

        return Array.ConvertAll(blocks, double[] (block) =>
        {
            var (ofA, ofB) = (block.Sets[0], block.Sets[1]);
            var (a, b) = (ValueOf(ofA), ValueOf(ofB));
            var ofFactors = block
                .Sets.Skip(2)
                .SelectMany(mixed =>
                {
                    var change = ValueOf(mixed) - a;
                    var ofNoise = Noise(mixed, mixed) + Noise(ofA, ofA) - (2 * Noise(ofA, mixed));
                    return new[] { change, b * change, (change * change) - ofNoise };
                });
            double[] ofSeed = bBySeed[noise.Seeds[block.Number][0]].FirstOrDefault() is { } partner
                ? [a * ValueOf(partner), 1]
                : [0, 0];
            return
            [
                (a + b) / 2,
                ((a * a) + (b * b)) / 2,
                .. ofSeed,
                (Noise(ofA, ofA) + Noise(ofB, ofB)) / 2,
                .. ofFactors,
            ];
        });
    }

    /// <summary>
    /// What the seed explains alone; the noise among replicates; what no factor explains alone; and each factor's two
    /// indices. A resample is centred on its own mean.
    /// </summary>
    private static double[] SharesOf(double[] means)
    {
        var centre = means[0];
        var spread = means[1] - (centre * centre);
        var variance = spread > Moments.Rounding * means[1] ? spread : double.NaN;
        var indices = means
            .Skip(SharedTerms)
            .Chunk(TermsPerFactor)
            .Select(terms =>
            {
                var (change, product, square) = (terms[0], terms[1], terms[2]);
                return (First: (product - (centre * change)) / variance, Total: square / (2 * variance));
            })
            .ToList();
        return
        [
            ((means[2] / means[3]) - (centre * centre)) / variance,
            means[4] / variance,
            Math.Min(1, 1 - indices.Sum(index => index.First)),
            .. indices.SelectMany(index => new[] { index.First, index.Total }),
        ];
    }
}
