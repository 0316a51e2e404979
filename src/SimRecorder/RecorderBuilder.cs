namespace SimRecorder;

/// <summary>
/// The set-up of a recorder. Immutable: each call returns a new builder, so one set-up can serve many runs, on any
/// thread, each adding its own sinks and clock.
/// </summary>
/// <typeparam name="T">The type of the objects to record.</typeparam>
public sealed partial class RecorderBuilder<T>
{
    private readonly RecorderSetup _setup;

    internal RecorderBuilder(RecorderSetup setup) => _setup = setup;

    internal RecorderSetup Setup => _setup;

    internal MappingSpec Spec => _setup.Mapping;

    /// <summary>Adds a first column of type <c>long</c>, whose value is passed to each recording call.</summary>
    /// <param name="name">The column's name.</param>
    public RecorderBuilder<T> WithTimestep(string name = "Timestep") => WithTimeColumn(name, typeof(long), clock: null);

    /// <summary>
    /// Adds a first column that is read from a clock, once per recording call. For discrete-event models.
    /// </summary>
    /// <param name="clock">Gives the model's time, as any scalar type, or one that has a converter.</param>
    /// <param name="name">The column's name.</param>
    public RecorderBuilder<T> WithTime<TTime>(Func<TTime> clock, string name = "Time")
    {
        ArgumentNullException.ThrowIfNull(clock);

        // Any other type may yet be given a converter, and is checked when the recorder is built.
        if (typeof(TTime) == typeof(object) && Conversion.For(typeof(object), Spec.Conversions) is null)
            throw new MappingException(typeof(T), MappingProblems.NoClock(typeof(object)));
        return WithTimeColumn(name, typeof(TTime), new ModelClock<TTime>(clock));
    }

    /// <summary>
    /// Says what happens to a row whose time and key have been recorded before. By default it is appended.
    /// </summary>
    public RecorderBuilder<T> OnDuplicate(Duplicates policy)
    {
        if (!Enum.IsDefined(policy))
            throw new ArgumentOutOfRangeException(nameof(policy), policy, "Choose Append, Throw or Replace.");
        return new(_setup with { Duplicates = policy });
    }

    /// <summary>Keeps the rows in memory, as a recorder does when no sink is named.</summary>
    public RecorderBuilder<T> WriteToMemory() => WriteTo(() => new MemorySink());

    /// <summary>
    /// Streams the rows to a CSV file, compressed if the path ends in <c>.gz</c>. A missing folder is created.
    /// </summary>
    public RecorderBuilder<T> WriteToCsv(string path, CsvWriteOptions? options = null)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(path);
        CsvRehearsal.Once.Begin();
        return WriteTo(() => new CsvSink(path, options));
    }

    /// <summary>
    /// Streams the rows as CSV to a stream, which is flushed but left open. Such a set-up builds one recorder.
    /// </summary>
    public RecorderBuilder<T> WriteToCsv(Stream stream, CsvWriteOptions? options = null) =>
        WriteTo(new CsvSink(stream, options));

    /// <summary>
    /// Prints the rows as a live table, as they are recorded and in order with the program's own output.
    /// </summary>
    public RecorderBuilder<T> WriteToConsole(ConsoleOptions? options = null) => WriteTo(() => new ConsoleSink(options));

    /// <summary>Adds a sink, which the recorder owns and disposes. Such a set-up builds one recorder.</summary>
    public RecorderBuilder<T> WriteTo(ISink sink)
    {
        ArgumentNullException.ThrowIfNull(sink);
        return WriteTo(() => sink);
    }

    /// <summary>Adds a sink that is made anew for each recorder.</summary>
    public RecorderBuilder<T> WriteTo(Func<ISink> createSink)
    {
        ArgumentNullException.ThrowIfNull(createSink);
        return new(_setup with { Sinks = [.. _setup.Sinks, createSink] });
    }

    /// <summary>Checks the set-up, compiles the projector unless it is cached, and only then opens the sinks.</summary>
    /// <exception cref="MappingException">The type cannot be turned into columns as it is set up.</exception>
    /// <exception cref="InvalidOperationException">
    /// The settings contradict each other, or a sink has been used already.
    /// </exception>
    /// <exception cref="IOException">A file cannot be written. No existing file has been changed.</exception>
    public Recorder<T> Build() => Build(interpret: false);

    internal Recorder<T> Build(bool interpret) => new(_setup, interpret);

    private RecorderBuilder<T> WithTimeColumn(string name, Type type, ModelClock? clock)
    {
        var isTimestep = clock is null;
        var wasTimestep = _setup.Clock is null;
        if (Spec.Time is not null && isTimestep != wasTimestep)
        {
            throw new MappingException(
                typeof(T),
                "it has both WithTimestep and WithTime, and a row has one time. "
                    + "Keep one, and add the other with WithColumn."
            );
        }

        var call = isTimestep ? nameof(WithTimestep) : nameof(WithTime);
        var time = new TimeRule(ColumnName(name, call), type);
        return new(_setup with { Mapping = Spec with { Time = time }, Clock = clock });
    }
}
