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

    public IEnumerable<double?[]> Estimate(OutcomeBlock[] blocks, Bootstrap bootstrap)
    {
        var effects = Array.ConvertAll(blocks, EffectsOf);
        var sizes = bootstrap.Of(Array.ConvertAll(effects, all => Array.ConvertAll(all, Math.Abs)), means => means);
        return sizes.Select(
            (size, factor) =>
            {
                var signed = Moments.Of(effects.Select(all => all[factor]));
                return new[] { size.Value, size.Low, size.High, signed.Mean, Math.Sqrt(signed.Variance) };
            }
        );
    }

    private double[] EffectsOf(OutcomeBlock block)
    {
        var trajectory = trajectories[block.Number];
        var effects = new double[factors.Length];
        foreach (var (step, factor) in trajectory.Order.Index())
        {
            var change = block.Values[step + 1] - block.Values[step];

            // Adding zero drops the sign of a zero.
            effects[factor] = (change / trajectory.StepOf(factor, factors[factor])) + 0.0;
        }

        return effects;
    }
}
