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
    public int BlockLength => factors.Length + 1;

    public string Blocks => "Trajectories";

    public SchemaColumn[] Columns(double level) =>
        [Number("MuStar"), .. Bounds(level, "MuStar"), Number("Mu"), Number("Sigma")];

    public string? Obstacle(OutcomeBlock[] blocks, DesignNoise noise) =>
        noise.IsInseparable ? Doubt(blocks, noise) : null;

    public string? Doubt(OutcomeBlock[] blocks, DesignNoise noise) => noise.Doubt(replicatesRemoveIt: false);

    public IEnumerable<double?[]> Estimate(OutcomeBlock[] blocks, DesignNoise noise, double level)
    {
        // Trajectories that draw from one seed are not independent.
        var bySeed = noise.Randomness == Randomness.FromSeed && blocks.DistinctBy(SeedOf).Count() > 1;
        var clusters = blocks.GroupBy(block => bySeed ? SeedOf(block) : block.Number, EffectsOf).ToList();
        return factors.Select(
            (_, factor) =>
            {
                var parts = clusters.ConvertAll(cluster => new Part(
                    cluster.Average(effects => Math.Abs(effects[factor])),
                    cluster.Count()
                ));
                var sizes = Moments.Of(WeightedParts.Evened(parts));
                var (low, high) = StudentEstimate.OfMean(sizes).Interval(level);
                var signed = Moments.Of(clusters.SelectMany(cluster => cluster, (_, effects) => effects[factor]));
                return new double?[] { sizes.Mean, Math.Max(0, low), high, signed.Mean, Math.Sqrt(signed.Variance) };
            }
        );

        long SeedOf(OutcomeBlock block) => noise.Seeds[block.Number];
    }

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
