using Microsoft.Data.Analysis;

namespace SimRecorder.Benchmarks;

public enum Shape
{
    /// <summary>10,000 people over 200 timesteps, in 8 columns, whose values stay as they are.</summary>
    Reference,

    /// <summary>
    /// The same with 20 populations in turn, so that every value and string is another at each step. So are those
    /// below.
    /// </summary>
    Moving,
    Ten,
    Million,
    Wide,
}

/// <summary>One run of a model, and each job done on it by hand and by SimRecorder.</summary>
public abstract class Workload
{
    public const int Agents = 10_000;
    public const int Steps = 200;
    public const int Rows = Agents * Steps;

    public static string TempFile { get; } =
        Path.Combine(Path.GetTempPath(), $"simrecorder-benchmark-{Environment.ProcessId}");

    public abstract long RowCount { get; }

    /// <summary>Called before each timestep, in the jobs that go from set-up to result.</summary>
    public Action? BeforeStep { get; set; }

    public static Workload Of(Shape shape) =>
        shape switch
        {
            Shape.Reference => new PersonWorkload(Agents, Steps, populations: 1),
            Shape.Moving => new PersonWorkload(Agents, Steps, populations: 20),
            Shape.Ten => new PersonWorkload(10, Rows / 10, populations: 20_000),
            Shape.Million => new PersonWorkload(1_000_000, Rows / 1_000_000, populations: 2),
            _ => new WideWorkload(),
        };

    public static void DeleteFiles() => Array.ForEach([TempFile, TempFile + "-metadata.json"], File.Delete);

    public static void RecordAll<T>(Recorder<T> recorder, IEnumerable<T> items, int steps)
    {
        for (var t = 0; t < steps; t++)
            recorder.RecordAll(t, items);
        recorder.Flush();
    }

    public static void RecordEach<T>(Recorder<T> recorder, T[] items, int steps)
    {
        for (var t = 0; t < steps; t++)
        {
            foreach (var item in items)
                recorder.Record(t, item);
        }

        recorder.Flush();
    }

    public abstract void HandLoop();

    public abstract void RecordAll();

    public abstract void RecordEach();

    /// <summary>The same from <c>Parallel.ForEach</c>, with all cores or with one.</summary>
    public abstract void RecordInParallel(int threads);

    /// <summary>What <c>Parallel.ForEach</c> itself takes, with nothing to do.</summary>
    public abstract void LoopInParallel();

    public abstract object ListOfRows();

    public abstract Recording ToMemory();

    public abstract DataFrame TypedAppend();

    public abstract DataFrame ToDataFrame();

    public abstract void CsvByHand();

    public abstract void ToCsv();

    public abstract Task ParquetByHand();

    public abstract void ToParquet();
}

/// <param name="setup">The recorder's set-up, without sinks.</param>
/// <param name="populations">They take turns.</param>
/// <param name="steps">The number of timesteps.</param>
public abstract class Workload<T>(RecorderBuilder<T> setup, T[][] populations, int steps) : Workload
{
    // On demand, or a job in a fresh process would find its projector compiled.
    private readonly Lazy<Recorder<T>> _discarding = new(() => setup.WriteTo(new DiscardSink()).Build());

    private readonly Dictionary<int, Recorder<T>> _shared = [];

    public T[][] Run { get; } = [.. Enumerable.Range(0, steps).Select(step => populations[step % populations.Length])];

    public override long RowCount => (long)steps * populations[0].Length;

    public override void RecordAll()
    {
        var recorder = _discarding.Value;
        for (var t = 0; t < Run.Length; t++)
            recorder.RecordAll(t, Run[t]);
        recorder.Flush();
    }

    public override void RecordEach()
    {
        var recorder = _discarding.Value;
        for (var t = 0; t < Run.Length; t++)
            RecordEach(recorder, t, Run[t]);
        recorder.Flush();
    }

    public override void RecordInParallel(int threads)
    {
        var recorder = _shared.GetValueOrDefault(threads)
            ?? (_shared[threads] = setup.WriteTo(new DiscardSink()).Build());
        var options = new ParallelOptions { MaxDegreeOfParallelism = threads };
        foreach (var (t, items) in Run.Index())
            Parallel.ForEach(items, options, item => recorder.Record(t, item));
        recorder.Flush();
    }

    public override void LoopInParallel()
    {
        var options = new ParallelOptions { MaxDegreeOfParallelism = Environment.ProcessorCount };
        foreach (var items in Run)
            Parallel.ForEach(items, options, _ => { });
    }

    public override Recording ToMemory() => Record(setup).ToRecording();

    public override DataFrame ToDataFrame()
    {
        var sink = new DataFrameSink();
        Record(setup.WriteTo(sink));
        return sink.ToDataFrame();
    }

    public override void ToCsv() => Record(setup.WriteToCsv(TempFile));

    public override void ToParquet() => Record(setup.WriteToParquet(TempFile));

    /// <summary>Left to the workload, because a model's own loop knows its type.</summary>
    protected abstract void RecordEach(Recorder<T> recorder, long timestep, T[] items);

    protected T[] Step(long timestep)
    {
        BeforeStep?.Invoke();
        return Run[timestep];
    }

    private Recorder<T> Record(RecorderBuilder<T> withSinks)
    {
        using var recorder = withSinks.Build();
        for (var t = 0; t < Run.Length; t++)
            recorder.RecordAll(t, Step(t));
        return recorder;
    }
}
