using System.Diagnostics.CodeAnalysis;
using static System.FormattableString;

namespace SimRecorder;

/// <summary>
/// The factors of a model, from which to take designs. One seed gives the same sets on every machine and in every
/// release. Sets that come out equal are given once.
/// </summary>
/// <typeparam name="T">The type of the parameter sets.</typeparam>
public sealed class DesignSpace<[DynamicallyAccessedMembers(TypeMembers.Kept)] T>
{
    private readonly FactorList _factors;
    private readonly Func<FactorDraws, T> _create;

    internal DesignSpace(FactorList factors, Func<FactorDraws, T> create) => (_factors, _create) = (factors, create);

    /// <summary>The names of the factors, in the order in which they are drawn.</summary>
    public IReadOnlyList<string> Factors => [.. _factors.All.Select(factor => factor.Name)];

    /// <summary>Sets that cover each factor's range evenly: cut into so many slices, it has one set in each.</summary>
    /// <exception cref="InvalidOperationException">The factors are not the same on every call.</exception>
    public IReadOnlyList<T> LatinHypercube(int count, long seed = 0)
    {
        CheckSize(count, fewest: 1, runsEach: 1, nameof(count));
        return SetsAt(UnitPoints.LatinHypercube(_factors.Count, count, new SeededRandom(seed))).Sets;
    }

    /// <summary>
    /// The sets from which Sobol's indices are estimated. More points with the same seed keep all the earlier sets.
    /// </summary>
    /// <param name="points">N. Each takes two runs, and one more for each factor.</param>
    /// <param name="seed">Chooses the points.</param>
    /// <exception cref="InvalidOperationException">The factors are not the same on every call.</exception>
    public SensitivityDesign<T> Sensitivity(int points, long seed = 0)
    {
        CheckSize(points, fewest: 2, runsEach: _factors.Count + 2, nameof(points));
        IEnumerable<double[]> Points() => UnitPoints.Sobol(_factors.Count, points, new SeededRandom(seed));
        var sets = SetsAt(Points());
        return new(sets, sets.StreamsOf(DesignStreams.OfSobol(_factors.All, Points())), seed);
    }

    /// <summary>
    /// The sets for Morris's screening, which ranks the factors of a slow model in few runs. More trajectories with the
    /// same seed keep all the earlier sets.
    /// </summary>
    /// <param name="trajectories">Each takes one run, and one more for each factor. 10 to 50 are usual.</param>
    /// <param name="seed">Chooses them.</param>
    /// <param name="levels">How many values each range is tried at. An even number.</param>
    /// <exception cref="InvalidOperationException">The factors are not the same on every call.</exception>
    public ScreeningDesign<T> Screening(int trajectories, long seed = 0, int levels = 4)
    {
        CheckSize(trajectories, fewest: 2, runsEach: _factors.Count + 1, nameof(trajectories));
        if (levels < 2 || levels % 2 != 0)
            throw new ArgumentOutOfRangeException(nameof(levels), levels, "Pass an even number of levels, such as 4.");
        var random = new SeededRandom(seed);
        Trajectory[] paths =
        [
            .. Enumerable.Range(0, trajectories).Select(_ => Trajectory.Draw(_factors.All, levels, random)),
        ];
        var sets = SetsAt(paths.SelectMany(path => path.Points()));
        return new(sets, sets.StreamsOf(DesignStreams.OfMorris(_factors.All, paths, levels)), paths);
    }

    private static void CheckSize(int count, int fewest, int runsEach, string name)
    {
        if (count < fewest)
            throw new ArgumentOutOfRangeException(name, count, Invariant($"Pass at least {fewest}."));
        var runs = (long)count * runsEach;
        if (runs > RunPlan.MaxRuns)
        {
            var problem = Invariant($"This design takes {runs:N0} runs, and the limit is {RunPlan.MaxRuns:N0}.");
            var fix = Invariant($"Pass at most {RunPlan.MaxRuns / runsEach:N0}.");
            throw new ArgumentOutOfRangeException(name, count, $"{problem} {fix}");
        }
    }

    private DesignSets<T> SetsAt(IEnumerable<double[]> points) => new(_factors, _create, points);
}
