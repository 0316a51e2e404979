using System.Collections;
using System.Diagnostics.CodeAnalysis;

namespace SimRecorder;

/// <summary>The parameter sets of a study of Sobol's indices. Pass it to <c>Experiment.Over</c>.</summary>
/// <typeparam name="T">The type of the parameter sets.</typeparam>
[SuppressMessage("Naming", "CA1710", Justification = "It is a design first.")]
public sealed class SensitivityDesign<[DynamicallyAccessedMembers(TypeMembers.Kept)] T>
    : IReadOnlyCollection<T>,
        ISharesSeeds
{
    private readonly DesignSets<T> _sets;
    private readonly ulong[] _streams;
    private readonly long _seed;

    internal SensitivityDesign(DesignSets<T> sets, ulong[] streams, long seed) =>
        (_sets, _streams, _seed) = (sets, streams, seed);

    /// <summary>How many different sets there are.</summary>
    public int Count => _sets.Sets.Count;

    ulong[] ISharesSeeds.Streams => _streams;

    /// <summary>
    /// Each factor's share of each outcome's variance, alone and with its interactions: the groups, <c>Outcome</c>,
    /// <c>Factor</c>, <c>First</c>, <c>FirstLow</c>, <c>FirstHigh</c>, <c>Total</c>, <c>TotalLow</c>, <c>TotalHigh</c>,
    /// the share that is <c>Unexplained</c> by any factor with its bounds, <c>Points</c>, <c>Missing</c>, which counts
    /// the points that lack a run or a value, and <c>Reason</c> for nulls or doubt.
    /// </summary>
    /// <param name="outcomes">Of an experiment over these sets, or over more. Replicates are averaged first.</param>
    /// <param name="level">The confidence of the intervals, which are by the bootstrap.</param>
    /// <param name="mapping">What <c>Over</c> was given, if anything, for a study that has been opened.</param>
    /// <exception cref="ArgumentException">The outcomes are of another design.</exception>
    public Recording Indices(
        Outcomes outcomes,
        double level = 0.95,
        Func<RecorderBuilder<T>, RecorderBuilder<T>>? mapping = null
    )
    {
        ArgumentNullException.ThrowIfNull(outcomes);
        return outcomes.ByFactor(_sets, new SobolIndices(_sets.Factors.Length, _seed), level, mapping);
    }

    /// <summary>The parameter sets, each once.</summary>
    public IEnumerator<T> GetEnumerator() => _sets.Sets.GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
