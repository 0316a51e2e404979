using System.Diagnostics.CodeAnalysis;

namespace SimRecorder;

/// <summary>The set-up of an experiment. Immutable: each call returns a new builder.</summary>
/// <typeparam name="T">The type of the parameter sets.</typeparam>
public sealed class ExperimentBuilder<T>
{
    private readonly T[] _sets;
    private readonly RecorderBuilder<T> _mapping;
    private readonly ExperimentSettings _settings;
    private readonly PrecisionGoal[] _goals;

    internal ExperimentBuilder(
        T[] sets,
        RecorderBuilder<T> mapping,
        ExperimentSettings settings,
        params PrecisionGoal[] goals
    )
    {
        _goals = goals;
        _sets = sets;
        _mapping = mapping;
        _settings = settings;
    }

    /// <summary>Runs each parameter set so many times, numbered from 0. Once by default.</summary>
    public ExperimentBuilder<T> WithReplicates(int count)
    {
        if (count < 1)
            throw new ArgumentOutOfRangeException(nameof(count), count, "Pass at least one replicate.");
        return With(_settings with { Replicates = count });
    }

    /// <summary>
    /// Adds replicates to each parameter set until the interval of every outcome's mean is narrow enough. It starts
    /// with those of <see cref="WithReplicates"/>, or else with 20. If it is called again, both must hold.
    /// </summary>
    /// <param name="table">The table of the outcomes.</param>
    /// <param name="describe">As for <c>Outcomes</c>.</param>
    /// <param name="relativeHalfWidth">Half the interval as a share of the mean, such as 0.05.</param>
    /// <param name="absoluteHalfWidth">The same in the outcome's unit. If both are given, either is enough.</param>
    /// <param name="maxReplicates">No set gets more.</param>
    /// <param name="level">The confidence of the interval.</param>
    public ExperimentBuilder<T> UntilPrecise(
        string table,
        Func<RecordingAggregateBuilder, RecordingAggregateBuilder> describe,
        double? relativeHalfWidth = null,
        double? absoluteHalfWidth = null,
        int maxReplicates = 100,
        double level = 0.95
    )
    {
        var request = RecordingAggregateBuilder.RequestOf(describe);
        var goal = new PrecisionGoal(table, relativeHalfWidth, absoluteHalfWidth, maxReplicates, level)
        {
            Read = (study, files, known) => OutcomeReader.Aggregating(study, files, request, known),
        };
        return new(_sets, _mapping, _settings, [.. _goals, goal]);
    }

    /// <summary>The same for an outcome of your own, with a name and a function as for <c>Outcomes</c>.</summary>
    public ExperimentBuilder<T> UntilPrecise(
        string table,
        string name,
        Func<Recording, double?> compute,
        double? relativeHalfWidth = null,
        double? absoluteHalfWidth = null,
        int maxReplicates = 100,
        double level = 0.95
    )
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        ArgumentNullException.ThrowIfNull(compute);
        var goal = new PrecisionGoal(table, relativeHalfWidth, absoluteHalfWidth, maxReplicates, level)
        {
            Read = (study, files, known) => OutcomeReader.Computing(study, files, name, compute, known),
        };
        return new(_sets, _mapping, _settings, [.. _goals, goal]);
    }

    /// <summary>
    /// Stores up to 10,000 small runs in one file for each table. Finished runs wait in memory for that, and a crash or
    /// <c>kill -9</c> loses those that are waiting. A run with a table of more than 4 MiB still gets files of its own.
    /// </summary>
    /// <param name="storeEvery">The longest that a finished run waits. A minute by default.</param>
    public ExperimentBuilder<T> WithPackedRuns(TimeSpan? storeEvery = null)
    {
        if (storeEvery <= TimeSpan.Zero)
            throw new ArgumentOutOfRangeException(nameof(storeEvery), storeEvery, "Pass a time greater than zero.");
        return With(_settings with { PackWait = storeEvery ?? TimeSpan.FromMinutes(1) });
    }

    /// <summary>Sets the master seed, from which each run's own is derived. 0 by default.</summary>
    public ExperimentBuilder<T> WithSeed(long seed) =>
        With(_settings with { Seeding = _settings.Seeding with { Master = seed } });

    /// <summary>
    /// Gives all parameter sets the same seed for each replicate, so that they differ less by chance.
    /// </summary>
    public ExperimentBuilder<T> WithCommonRandomNumbers() =>
        With(_settings with { Seeding = _settings.Seeding with { IsCommon = true, Streams = null } });

    /// <summary>
    /// Names the version of the model, which then stands for its code and the values that it reads. Change it when
    /// they change: the old version's runs are then set aside.
    /// </summary>
    public ExperimentBuilder<T> WithVersion(string version)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(version);
        return With(_settings with { Version = version });
    }

    /// <summary>
    /// Names files and folders that the model reads. When their contents change, it is another model. Calls add up.
    /// </summary>
    public ExperimentBuilder<T> WithInputs(params IReadOnlyList<string> paths)
    {
        ArgumentNullException.ThrowIfNull(paths);
        foreach (var path in paths)
            ArgumentException.ThrowIfNullOrWhiteSpace(path, nameof(paths));
        var full = paths.Select(path => Path.TrimEndingDirectorySeparator(Path.GetFullPath(path)));
        return With(_settings with { Inputs = [.. _settings.Inputs.Union(full)] });
    }

    /// <summary>Has at most so many runs going at once. By default one per core.</summary>
    public ExperimentBuilder<T> WithParallelism(int runs)
    {
        if (runs < 1)
        {
            throw new ArgumentOutOfRangeException(
                nameof(runs),
                runs,
                "Pass at least 1, or leave WithParallelism out to use every core."
            );
        }

        return With(_settings with { Parallelism = runs });
    }

    /// <summary>
    /// Does a fixed share of the runs. Processes that share the folder, each with its own index, together do them all.
    /// </summary>
    /// <param name="index">This share, counted from 0.</param>
    /// <param name="count">The number of shares.</param>
    public ExperimentBuilder<T> WithShard(int index, int count)
    {
        if (index < 0 || index >= count)
        {
            throw new ArgumentOutOfRangeException(
                nameof(index),
                index,
                $"Shards are counted from 0, so pass an index that is less than the count, {count}."
            );
        }

        return With(_settings with { Share = new Share(index, count) });
    }

    /// <summary>
    /// Takes the share from the Slurm job array and the tasks of an <c>srun</c> step, and the cores from the
    /// allocation. Outside Slurm it changes nothing.
    /// </summary>
    /// <exception cref="InvalidOperationException">One of Slurm's variables is missing or is not a number.</exception>
    public ExperimentBuilder<T> OnSlurm()
    {
        var hasTerminal = !Console.IsInputRedirected || !Console.IsOutputRedirected || !Console.IsErrorRedirected;
        return OnSlurm(new SlurmJob(Environment.GetEnvironmentVariable, hasTerminal));
    }

    /// <summary>
    /// Prints the progress to this writer instead of the console. <see cref="TextWriter.Null"/> prints none.
    /// </summary>
    public ExperimentBuilder<T> WithProgress(TextWriter output)
    {
        ArgumentNullException.ThrowIfNull(output);
        return With(_settings with { Progress = output });
    }

    /// <summary>
    /// Does the runs that the folder does not have yet, and waits for them. If the model has changed, the earlier runs
    /// are set aside first.
    /// </summary>
    /// <param name="folder">Where the tables and the manifest go.</param>
    /// <param name="simulate">
    /// Does one run. It is called on several threads at once, and must dispose its recorders before it returns.
    /// </param>
    /// <param name="cancellationToken">
    /// Stops the experiment. The finished runs stay, and those under way are discarded.
    /// </param>
    /// <returns>The runs of this experiment, including those of other shards.</returns>
    /// <exception cref="ArgumentException">The model is <c>async void</c>.</exception>
    /// <exception cref="ExperimentException">Runs have failed. All the others have been done.</exception>
    /// <exception cref="InvalidOperationException">
    /// Two parameter sets are equal; the folder has this model's runs with another seed, or of a set that has changed;
    /// or the runs share state.
    /// </exception>
    /// <exception cref="FileNotFoundException">An input is missing.</exception>
    /// <exception cref="OperationCanceledException">It was cancelled.</exception>
    public ExperimentResult Run(
        string folder,
        Action<ExperimentRun<T>> simulate,
        CancellationToken cancellationToken = default
    )
    {
        using var call = CallOf(folder, simulate);
        return ResultOf(call.Run(folder, simulate, cancellationToken));
    }

    /// <summary>The same for a model that is asynchronous. Each run lasts until its task ends.</summary>
    /// <inheritdoc cref="Run(string, Action{ExperimentRun{T}}, CancellationToken)"/>
    public ExperimentResult Run(
        string folder,
        Func<ExperimentRun<T>, Task> simulate,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(simulate);
        return Run<Task>(folder, simulate, cancellationToken);
    }

    /// <summary>
    /// The same for a model that returns something. If that can be awaited, as a <see cref="ValueTask"/> can, each run
    /// lasts until it ends. The value is not kept.
    /// </summary>
    /// <typeparam name="TResult">What the model returns.</typeparam>
    /// <inheritdoc cref="Run(string, Action{ExperimentRun{T}}, CancellationToken)"/>
    public ExperimentResult Run<[DynamicallyAccessedMembers(DynamicallyAccessedMemberTypes.PublicMethods)] TResult>(
        string folder,
        Func<ExperimentRun<T>, TResult> simulate,
        CancellationToken cancellationToken = default
    )
    {
        using var call = CallOf(folder, Awaiting(simulate));
        return ResultOf(call.Run(folder, simulate, cancellationToken));
    }

    /// <summary>Does one run alone, on this thread, as for a debugger. It is never reused.</summary>
    /// <param name="folder">
    /// Where its tables go. An earlier such run is set aside. If a study is there, they go to its folder <c>_one</c>.
    /// </param>
    /// <param name="runId">Its value in the column <c>Run</c>.</param>
    /// <param name="simulate">The model.</param>
    /// <returns>A study of that run.</returns>
    /// <exception cref="ArgumentException">
    /// The experiment has no such run, or the model is <c>async void</c>.
    /// </exception>
    /// <exception cref="ExperimentException">The run has failed.</exception>
    public ExperimentResult RunOne(string folder, string runId, Action<ExperimentRun<T>> simulate)
    {
        ArgumentNullException.ThrowIfNull(runId);
        using var call = CallOf(folder, simulate);
        return ResultOf(call.RunOne(folder, runId));
    }

    /// <summary>The same for a model that is asynchronous.</summary>
    /// <inheritdoc cref="RunOne(string, string, Action{ExperimentRun{T}})"/>
    public ExperimentResult RunOne(string folder, string runId, Func<ExperimentRun<T>, Task> simulate) =>
        RunOne<Task>(folder, runId, simulate);

    /// <summary>The same for a model that returns something, which is awaited if it can be.</summary>
    /// <typeparam name="TResult">What the model returns.</typeparam>
    /// <inheritdoc cref="RunOne(string, string, Action{ExperimentRun{T}})"/>
    public ExperimentResult RunOne<[DynamicallyAccessedMembers(DynamicallyAccessedMemberTypes.PublicMethods)] TResult>(
        string folder,
        string runId,
        Func<ExperimentRun<T>, TResult> simulate
    ) => RunOne(folder, runId, Awaiting(simulate));

    internal ExperimentBuilder<T> OnSlurm(SlurmJob job)
    {
        // A shard that was chosen by hand may be this task's already, and dividing it again would leave runs undone.
        var share = job.ArrayShare is null ? _settings.Share ?? job.Share : job.Share;
        return With(_settings with { Share = share, Parallelism = _settings.Parallelism ?? job.Cores });
    }

    private static Action<ExperimentRun<T>> Awaiting<TResult>(Func<ExperimentRun<T>, TResult> simulate)
    {
        ArgumentNullException.ThrowIfNull(simulate);
        return run => AsyncModel.WaitFor(simulate(run));
    }

    private ExperimentCall<T> CallOf(string folder, Action<ExperimentRun<T>> simulate)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(folder);
        ArgumentNullException.ThrowIfNull(simulate);
        AsyncModel.RefuseAsyncVoid(simulate);
        return new(_sets, _mapping, _settings, _goals, (set, attempt) => simulate(new ExperimentRun<T>(set, attempt)));
    }

    private ExperimentResult ResultOf(SweepEnd end)
    {
        var precision = (end.Schedule as PrecisionSchedule)?.Report();
        var result = new ExperimentResult(end.Study, end.ReusedRuns, _mapping, precision);
        return end.Failure is var (message, first) ? throw new ExperimentException(message, first, result) : result;
    }

    private ExperimentBuilder<T> With(ExperimentSettings settings) => new(_sets, _mapping, settings, _goals);
}
