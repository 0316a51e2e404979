using SimRecorder.Tables;
using static SimRecorder.Tables.EstimateColumns;

namespace SimRecorder;

/// <summary>
/// Morris's elementary effects, and the mean of their sizes. A block has the outcomes along one trajectory.
/// </summary>
/// <param name="trajectories">Those of the design.</param>
/// <param name="step">The share of a range that a step covers.</param>
internal sealed class MorrisEffects(Trajectory[] trajectories, double step) : IFactorMethod
{
    public int BlockLength => trajectories[0].Order.Length + 1;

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
        var (from, to, order) = trajectories[block.Number];
        var effects = new double[order.Length];
        foreach (var (index, factor) in order.Index())
        {
            var (before, after) = (block.Values[index], block.Values[index + 1]);
            effects[factor] = (to[factor] > from[factor] ? after - before : before - after) / step;
        }

        return effects;
    }
}
