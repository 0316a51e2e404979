using System.Diagnostics.CodeAnalysis;
using SimRecorder.Tables;

namespace SimRecorder;

/// <summary>
/// What each run of an experiment came to. From here on the run is the unit: each counts once, however many rows it
/// wrote.
/// </summary>
public sealed class Outcomes
{
    private readonly RunOutcomes _runs;

    // The RecorderBuilder that made columns of the parameter sets, if this process has run them.
    private readonly object? _mapping;

    internal Outcomes(RunOutcomes runs, object? mapping) => (_runs, _mapping) = (runs, mapping);

    /// <summary>
    /// A row per finished run and group: <c>Run</c>, <c>Replicate</c>, <c>Seed</c>, the parameters, the groups and the
    /// outcomes. A run has every group that any run of its set has.
    /// </summary>
    public Recording ToRecording() => _runs.ToRecording();

    /// <summary>
    /// Each outcome's mean over the runs of each parameter set, with its interval: the parameters, the groups,
    /// <c>Outcome</c>, <c>Runs</c>, <c>Mean</c>, <c>Sd</c>, <c>Low</c>, <c>High</c>, <c>Method</c>, which names the
    /// interval or says why there is none, and <c>Missing</c>, which counts the runs that are unfinished or have a
    /// null.
    /// </summary>
    /// <param name="level">The confidence of the interval.</param>
    /// <exception cref="InvalidOperationException">An outcome is not a number.</exception>
    public Recording Estimate(double level = 0.95)
    {
        StudentEstimate.CheckLevel(level);
        return Estimates.Of(_runs, level);
    }

    /// <summary>
    /// Each other set's mean less that of the set that has the named values and is otherwise the same: the parameters,
    /// the groups, <c>Outcome</c>, <c>Runs</c>, <c>Difference</c>, <c>Low</c>, <c>High</c>, <c>P</c>, <c>AdjustedP</c>,
    /// <c>Test</c>, which names it or says why there is none, and <c>Missing</c>. It is paired by replicate under
    /// common random numbers. <c>AdjustedP</c> is Holm's, over all the rows.
    /// </summary>
    /// <param name="baseline">Names parameters and their values, as in <c>new { Tills = 1 }</c>.</param>
    /// <param name="level">The confidence of each interval, which is not adjusted.</param>
    /// <exception cref="ArgumentException">
    /// No set has those values, or no other can be compared with one that has.
    /// </exception>
    /// <exception cref="InvalidOperationException">An outcome is not a number.</exception>
    public Recording CompareWith<[DynamicallyAccessedMembers(TypeMembers.Kept)] TBaseline>(
        TBaseline baseline,
        double level = 0.95
    )
    {
        ArgumentNullException.ThrowIfNull(baseline);
        StudentEstimate.CheckLevel(level);
        return Comparisons.Of(_runs, new Baseline(_runs, baseline), level);
    }

    /// <summary>
    /// Begins a linear model of an outcome, with a row for each run and group. Rows that share a seed are a cluster.
    /// </summary>
    /// <param name="outcome">A column of <see cref="ToRecording"/>.</param>
    /// <param name="terms">Others. By default, the parameters and groups that vary.</param>
    public RegressionBuilder LinearRegression(string outcome, params IReadOnlyList<string> terms) =>
        SweepModels.Begin(_runs, terms, (data, chosen) => data.LinearRegression(outcome, chosen));

    /// <summary>The same for the odds of an outcome with two values.</summary>
    /// <inheritdoc cref="LinearRegression" path="/param"/>
    public RegressionBuilder LogisticRegression(string outcome, params IReadOnlyList<string> terms) =>
        SweepModels.Begin(_runs, terms, (data, chosen) => data.LogisticRegression(outcome, chosen));

    /// <summary>The first and last rows of <see cref="ToRecording"/>.</summary>
    public override string ToString() => ToRecording().ToString();

    /// <summary>How much each factor of a design matters. Without a mapping, that of the experiment serves.</summary>
    internal Recording ByFactor<[DynamicallyAccessedMembers(TypeMembers.Kept)] T>(
        DesignSets<T> sets,
        IFactorMethod method,
        double level,
        Func<RecorderBuilder<T>, RecorderBuilder<T>>? mapping
    )
    {
        var columns = mapping?.Invoke(Recorder.For<T>()) ?? _mapping as RecorderBuilder<T> ?? Recorder.For<T>();
        return FactorTable.Of(DesignOutcomes.Of(sets, _runs, columns), method, level);
    }
}
