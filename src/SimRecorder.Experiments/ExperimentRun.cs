namespace SimRecorder;

/// <summary>What a model is given for one run.</summary>
/// <typeparam name="T">The type of the parameter sets.</typeparam>
public sealed class ExperimentRun<T>
{
    private readonly Attempt _attempt;
    private readonly SeededRandom _random;

    internal ExperimentRun(T parameters, Attempt attempt)
    {
        _attempt = attempt;
        Parameters = parameters;
        _random = new SeededRandom(attempt.Run.Seed);
    }

    /// <summary>The parameter set. Its replicates share it, so a run that changes it fails.</summary>
    public T Parameters { get; }

    /// <summary>The value of the <c>Run</c> column, made from the parameter values and the replicate.</summary>
    public string Id => _attempt.Run.Id.ToString();

    /// <summary>Which replicate this is, counted from 0.</summary>
    public int Replicate => Own(_attempt.Run.Replicate);

    /// <summary>The seed of <see cref="Random"/>.</summary>
    public long Seed => Own(_attempt.Run.Seed);

    /// <summary>This run's own <see cref="SeededRandom"/>.</summary>
    public Random Random => Own(_random);

    /// <summary>
    /// Says that the experiment is stopping. A model that records is stopped anyway, by an exception from its recorder.
    /// </summary>
    public CancellationToken CancellationToken => _attempt.Stopping;

    /// <summary>
    /// The sink for this run's rows of a table, to pass to <c>WriteTo</c>. It adds the run's id, replicate, seed and
    /// parameters as columns.
    /// </summary>
    /// <param name="name">Also the name of its folder: letters, digits, hyphens and underscores.</param>
    /// <param name="options">How its Parquet is written.</param>
    /// <exception cref="ArgumentException">
    /// The name cannot be that of a folder, or this run has such a table already.
    /// </exception>
    public ISink Table(string name, ParquetWriteOptions? options = null) =>
        _attempt.AddTable(name, options ?? new ParquetWriteOptions());

    private TValue Own<TValue>(TValue value)
    {
        _attempt.UsesSeed = true;
        return value;
    }
}
