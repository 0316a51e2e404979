using SimRecorder.Tables;

namespace SimRecorder;

/// <summary>One outcome of a study, as numbers.</summary>
/// <exception cref="InvalidOperationException">It is not a number.</exception>
internal sealed class OutcomeValues(RunOutcomes runs, int outcome)
{
    private readonly Func<int, int, double?> _numberOf = runs.NumbersOf(outcome);
    private bool? _couldBeEither;

    public SchemaColumn Column => runs.Outcomes[outcome];

    private IEnumerable<Moments> Samples => runs.Sets.SelectMany(runs.GroupsIn, Of).Where(sample => sample.Count > 0);

    public static OutcomeValues[] AllOf(RunOutcomes runs) =>
        [.. runs.Outcomes.Select((_, outcome) => new OutcomeValues(runs, outcome))];

    /// <summary>Null for a run that is unfinished, or has no value.</summary>
    public double? At(int position, int group) => _numberOf(position, group);

    public Moments Of(int[] set, int group) => Moments.Of(set.Select(position => At(position, group)).OfType<double>());

    /// <summary>
    /// Whether runs that all gave 0, or all gave 1, could have given the other: no run of the study has a third value,
    /// and its replicates are not known to be copies of one run.
    /// </summary>
    public bool CouldBeEither() =>
        _couldBeEither ??=
            Samples.All(sample => sample.IsYesNo)
            && (runs.Randomness != Randomness.None || Samples.Any(sample => !sample.IsConstant));
}
