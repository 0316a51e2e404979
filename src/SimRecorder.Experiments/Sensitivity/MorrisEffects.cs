using SimRecorder.Tables;
using static SimRecorder.Tables.EstimateColumns;

namespace SimRecorder;

/// <summary>
/// Morris's elementary effects, and the mean of their sizes. A block has the outcomes along one trajectory.
/// </summary>
/// <param name="trajectories">Those of the design.</param>
/// <param name="factors">Those that they change.</param>
internal sealed class MorrisEffects(Trajectory[] trajectories, Factor[] factors) : IFactorMethod
{
    private const int FewestSeeds = 6;

    public int BlockLength => factors.Length + 1;

    public string Blocks => "Trajectories";

    public SchemaColumn[] Columns(double level) =>
        [Number("MuStar"), .. Bounds(level, "MuStar"), Number("Mu"), Number("Sigma")];

    public string? Obstacle(OutcomeBlock[] blocks, DesignNoise noise) =>
        noise.IsInseparable ? Doubt(blocks, noise) : null;

    public string? Doubt(OutcomeBlock[] blocks, DesignNoise noise) =>
        noise.Doubt(replicatesRemoveIt: false)
        ?? (
            HasFewSeeds(blocks, noise)
                ? $"Trajectories of so few factors meet, and share fewer than {FewestSeeds} seeds, "
                    + "which gives no intervals. Add replicates."
                : null
        );

    public IEnumerable<double?[]> Estimate(OutcomeBlock[] blocks, DesignNoise noise, double level)
    {
        // Trajectories that draw from one seed are not independent.
        var isSeeded = noise.Randomness == Randomness.FromSeed;
        var clusters = blocks
            .GroupBy(block => isSeeded ? noise.Seeds[block.Number][0] : block.Number, EffectsOf)
            .ToList();
        var hasIntervals = clusters.Count > 1 && !HasFewSeeds(blocks, noise);
        return factors.Select(
            (_, factor) =>
            {
                var parts = clusters.ConvertAll(cluster => new Part(
                    cluster.Average(effects => Math.Abs(effects[factor])),
                    cluster.Count()
                ));
                var sizes = Moments.Of(WeightedParts.Evened(parts));
                var signed = Moments.Of(clusters.SelectMany(cluster => cluster, (_, effects) => effects[factor]));

                // The same effect with a few seeds does not show that it is so with all.
                (double Low, double High)? bounds =
                    hasIntervals && !(isSeeded && sizes.IsConstant)
                        ? StudentEstimate.OfMean(sizes).Interval(level)
                        : null;
                return new[]
                {
                    sizes.Mean,
                    bounds?.Low < 0 ? 0 : bounds?.Low,
                    bounds?.High,
                    signed.Mean,
                    Math.Sqrt(signed.Variance),
                };
            }
        );
    }

    private static bool HasFewSeeds(OutcomeBlock[] blocks, DesignNoise noise) =>
        noise is { Randomness: Randomness.FromSeed, IsShared: true }
        && blocks.DistinctBy(block => noise.Seeds[block.Number][0]).Count() * noise.Replicates < FewestSeeds;

    private double[] EffectsOf(OutcomeBlock block)
    {
        var trajectory = trajectories[block.Number];
        var effects = new double[factors.Length];
        foreach (var (step, factor) in trajectory.Order.Index())
        {
            var change = block.Sets[step + 1].Mean - block.Sets[step].Mean;

            // Adding zero drops the sign of a zero.
            effects[factor] = (change / trajectory.StepOf(factor, factors[factor])) + 0.0;
        }

        return effects;
    }
}
