namespace SimRecorder;

/// <summary>A study as it was when it was run or opened. Runs that finish later are not in its tables.</summary>
public sealed class ExperimentResult
{
    private readonly Study _study;
    private readonly Lazy<Recording> _runs;
    private readonly Recording? _precision;

    // The RecorderBuilder that made columns of the parameter sets, if this process has run them.
    private readonly object? _mapping;

    internal ExperimentResult(Study study, int reusedRuns, object? mapping = null, Recording? precision = null)
    {
        _mapping = mapping;
        _precision = precision;
        _study = study;
        _runs = new(study.ListRuns, LazyThreadSafetyMode.PublicationOnly);
        ReusedRuns = reusedRuns;
    }

    /// <summary>
    /// Whether every run has finished. False while other shards are at work, and after a failure or an interruption.
    /// </summary>
    public bool IsComplete => _study.IsComplete;

    /// <summary>How many runs <c>Run</c> skipped because they had finished before.</summary>
    public int ReusedRuns { get; }

    /// <summary>
    /// A row per run, in the order of the tables: <c>Run</c>, <c>Replicate</c>, <c>Seed</c>, the parameters,
    /// <c>Status</c>, <c>Duration</c>, <c>Error</c> and <c>LibraryVersion</c>. If a parameter has one of the last four
    /// names, ours gets <c>Run</c> before it.
    /// </summary>
    public Recording Runs => _runs.Value;

    /// <summary>
    /// After <c>UntilPrecise</c>, a row per parameter set: the parameters, <c>Replicates</c>, <c>Status</c>, and of its
    /// least precise outcome <c>Outcome</c>, <c>Values</c>, <c>Mean</c>, <c>HalfWidth</c> and <c>Target</c>.
    /// </summary>
    /// <exception cref="InvalidOperationException">It is not the result of such a run.</exception>
    public Recording Precision =>
        _precision
        ?? throw new InvalidOperationException(
            "Only Run with UntilPrecise knows the precision that was asked for. Call that: it reuses the finished runs."
        );

    /// <summary>The tables that finished runs have written.</summary>
    public IReadOnlyList<string> TableNames => [.. _study.TableNames];

    /// <summary>
    /// The rows of all finished runs, read lazily, ordered by parameter values and then by replicate.
    /// </summary>
    /// <exception cref="ArgumentException">No finished run has written such a table.</exception>
    /// <exception cref="InvalidDataException">A finished run's file is missing or damaged.</exception>
    public Recording Table(string name) => new(TableSource.Of(FilesOf(name), IsComplete));

    /// <summary>
    /// Statistics of each finished run's rows of a table, as in <c>a => a.During(100, 500).Mean("Wait")</c>. Each run
    /// is read once, here, on all cores.
    /// </summary>
    /// <param name="table">The table. A run that has not written it has no rows.</param>
    /// <param name="describe">As for <see cref="Recording.Aggregate"/>.</param>
    /// <exception cref="ArgumentException">
    /// The table or a column is unknown, or does not suit its statistic.
    /// </exception>
    public Outcomes Outcomes(string table, Func<RecordingAggregateBuilder, RecordingAggregateBuilder> describe) =>
        Outcomes(table, describe, known: null);

    /// <summary>
    /// An outcome of your own, as in <c>Outcomes("daily", "Final", run => run.Column&lt;long&gt;("Ill")[^1])</c>.
    /// </summary>
    /// <param name="table">The table. For a run that has not written it, the outcome is null.</param>
    /// <param name="name">The name of the outcome.</param>
    /// <param name="compute">Given one run's rows, gives a number or null. Several threads call it at once.</param>
    /// <exception cref="ArgumentException">The table is unknown, or the name is taken.</exception>
    public Outcomes Outcomes(string table, string name, Func<Recording, double?> compute)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        ArgumentNullException.ThrowIfNull(compute);
        return new(OutcomeReader.Computing(_study, FilesOf(table), name, compute), _mapping);
    }

    /// <summary>How many runs have finished.</summary>
    public override string ToString() => _study.ToString();

    /// <summary>
    /// Reads only the runs whose outcomes are not known from an earlier state of the study, and adds them.
    /// </summary>
    internal Outcomes Outcomes(
        string table,
        Func<RecordingAggregateBuilder, RecordingAggregateBuilder> describe,
        KnownOutcomes? known
    )
    {
        var request = RecordingAggregateBuilder.RequestOf(describe);
        return new(OutcomeReader.Aggregating(_study, FilesOf(table), request, known), _mapping);
    }

    private RunFiles FilesOf(string name)
    {
        ArgumentNullException.ThrowIfNull(name);
        return _study.FindTable(name) ?? throw new ArgumentException(_study.UnknownTable(name), nameof(name));
    }
}
