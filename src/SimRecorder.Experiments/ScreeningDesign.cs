using System.Collections;
using System.Diagnostics.CodeAnalysis;

namespace SimRecorder;

/// <summary>The parameter sets of Morris's screening. Pass it to <c>Experiment.Over</c>.</summary>
/// <typeparam name="T">The type of the parameter sets.</typeparam>
[SuppressMessage("Naming", "CA1710", Justification = "It is a design first.")]
public sealed class ScreeningDesign<[DynamicallyAccessedMembers(TypeMembers.Kept)] T>
    : IReadOnlyCollection<T>,
        ISharesSeeds
{
    private readonly DesignSets<T> _sets;
    private readonly ulong[] _streams;
    private readonly Trajectory[] _paths;

    internal ScreeningDesign(DesignSets<T> sets, ulong[] streams, Trajectory[] paths) =>
        (_sets, _streams, _paths) = (sets, streams, paths);

    /// <summary>How many different sets there are.</summary>
    public int Count => _sets.Sets.Count;

    ulong[] ISharesSeeds.Streams => _streams;

    /// <summary>
    /// How much each factor moves each outcome, scaled to its whole range: the groups, <c>Outcome</c>, <c>Factor</c>,
    /// <c>MuStar</c>, <c>MuStarLow</c>, <c>MuStarHigh</c>, <c>Mu</c>, <c>Sigma</c>, <c>Trajectories</c>,
    /// <c>Missing</c>, which counts those that lack a run or a value, and <c>Reason</c> for nulls or doubt.
    /// </summary>
    /// <param name="outcomes">Of an experiment over these sets, or over more. Replicates are averaged first.</param>
    /// <param name="level">The confidence of the intervals.</param>
    /// <param name="mapping">What <c>Over</c> was given, if anything, for a study that has been opened.</param>
    /// <exception cref="ArgumentException">The outcomes are of another design.</exception>
    public Recording Effects(
        Outcomes outcomes,
        double level = 0.95,
        Func<RecorderBuilder<T>, RecorderBuilder<T>>? mapping = null
    )
    {
        ArgumentNullException.ThrowIfNull(outcomes);
        return outcomes.ByFactor(_sets, new MorrisEffects(_paths, _sets.Factors), level, mapping);
    }

    /// <summary>The parameter sets, each once.</summary>
    public IEnumerator<T> GetEnumerator() => _sets.Sets.GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
