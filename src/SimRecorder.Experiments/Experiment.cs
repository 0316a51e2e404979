using System.Diagnostics.CodeAnalysis;

namespace SimRecorder;

/// <summary>
/// Where a study starts: <c>Experiment.Over(parameters).WithReplicates(20).WithSeed(42).Run(folder, run => ...)</c>.
/// </summary>
public static class Experiment
{
    /// <summary>Begins the set-up of an experiment with a run for each parameter set.</summary>
    /// <param name="parameters">
    /// The parameter sets, in any order. Their members become columns, whose values identify a run.
    /// </param>
    /// <param name="mapping">
    /// Settles those columns as for a recorder, as in <c>m => m.WithJsonColumn(p => p.Schedule)</c>.
    /// </param>
    /// <exception cref="ArgumentException">There are more than a million.</exception>
    public static ExperimentBuilder<T> Over<[DynamicallyAccessedMembers(TypeMembers.Kept)] T>(
        IEnumerable<T> parameters,
        Func<RecorderBuilder<T>, RecorderBuilder<T>>? mapping = null
    )
    {
        ArgumentNullException.ThrowIfNull(parameters);
        T[] sets = [.. parameters.Take(RunPlan.MaxRuns + 1)];
        if (sets.Length > RunPlan.MaxRuns)
            throw new ArgumentException(RunPlan.TooMany, nameof(parameters));
        var setup = Recorder.For<T>();
        if (mapping is not null)
            setup = mapping(setup);
        var seeding = Seeding.Usual with { Streams = (parameters as ISharesSeeds)?.Streams };
        return new(sets, setup, new ExperimentSettings { Seeding = seeding });
    }

    /// <summary>
    /// Every combination of the values, as in
    /// <c>Grid([0.1, 0.2], [100, 1000], (beta, people) => new Params(beta, people))</c>.
    /// </summary>
    public static IEnumerable<T> Grid<T1, T2, T>(IEnumerable<T1> first, IEnumerable<T2> second, Func<T1, T2, T> create)
    {
        ArgumentNullException.ThrowIfNull(first);
        ArgumentNullException.ThrowIfNull(second);
        ArgumentNullException.ThrowIfNull(create);

        // Listed once, as a sequence may give other values each time.
        List<T2> inner = [.. second.Take(RunPlan.MaxRuns + 1)];
        return first.SelectMany(_ => inner, create);
    }

    /// <summary>Every combination of the values of three parameters.</summary>
    public static IEnumerable<T> Grid<T1, T2, T3, T>(
        IEnumerable<T1> first,
        IEnumerable<T2> second,
        IEnumerable<T3> third,
        Func<T1, T2, T3, T> create
    )
    {
        ArgumentNullException.ThrowIfNull(create);
        var pairs = Grid(first, second, ValueTuple.Create);
        return Grid(pairs, third, (pair, last) => create(pair.Item1, pair.Item2, last));
    }

    /// <summary>Every combination of the values of four parameters.</summary>
    public static IEnumerable<T> Grid<T1, T2, T3, T4, T>(
        IEnumerable<T1> first,
        IEnumerable<T2> second,
        IEnumerable<T3> third,
        IEnumerable<T4> fourth,
        Func<T1, T2, T3, T4, T> create
    )
    {
        ArgumentNullException.ThrowIfNull(create);
        var triples = Grid(first, second, third, ValueTuple.Create);
        return Grid(triples, fourth, (triple, last) => create(triple.Item1, triple.Item2, triple.Item3, last));
    }

    /// <summary>Reads a study as it is now, with every run that was ever planned in its folder.</summary>
    /// <exception cref="InvalidDataException">
    /// The folder holds no experiment, is damaged, or is from a later release.
    /// </exception>
    public static ExperimentResult Open(string folder)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(folder);
        var study = Study.Open(new ExperimentFolder(Path.GetFullPath(folder)));
        return new ExperimentResult(study, reusedRuns: 0);
    }

    /// <summary>
    /// Gathers a study's finished runs into a few files. It opens and resumes as before, also if this is interrupted.
    /// </summary>
    /// <returns>The study, as <see cref="Open"/> gives it.</returns>
    /// <exception cref="InvalidDataException">
    /// The folder holds no experiment, or a file of it is missing or damaged.
    /// </exception>
    public static ExperimentResult Pack(string folder)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(folder);
        var study = Study.Open(new ExperimentFolder(Path.GetFullPath(folder)));
        Repacking.PackAll(study.Store, study.Plan);
        return new ExperimentResult(study, reusedRuns: 0);
    }
}
