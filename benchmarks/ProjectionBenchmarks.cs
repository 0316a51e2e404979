using BenchmarkDotNet.Attributes;

namespace SimRecorder.Benchmarks;

/// <summary>From objects to reused column buffers, in steady state: both sides have their buffers already.</summary>
public class ProjectionBenchmarks
{
    private readonly Person[] _people = Workload.Population();
    private readonly List<Person> _list = [.. Workload.Population()];
    private readonly Queue<Person> _queue = new(Workload.Population());
    private readonly PersonColumns _columns = new();
    private readonly Recorder<Person> _recorder = Workload.Setup.WriteTo(new DiscardSink(SinkDelivery.Batched)).Build();
    private readonly Recorder<Person> _threaded = Workload.Setup.WriteTo(new DiscardSink(SinkDelivery.Background)).Build();

    [Benchmark(Baseline = true, OperationsPerInvoke = Workload.Rows)]
    public void HandWritten()
    {
        for (var t = 0; t < Workload.Steps; t++) _columns.Fill(t, _people);
    }

    [Benchmark(OperationsPerInvoke = Workload.Rows)]
    public void RecordAllArray() => Workload.RecordAll(_recorder, _people, Workload.Steps);

    [Benchmark(OperationsPerInvoke = Workload.Rows)]
    public void RecordAllArrayToAnotherThread() => Workload.RecordAll(_threaded, _people, Workload.Steps);

    [Benchmark(OperationsPerInvoke = Workload.Rows)]
    public void RecordAllList() => Workload.RecordAll(_recorder, _list, Workload.Steps);

    [Benchmark(OperationsPerInvoke = Workload.Rows)]
    public void RecordAllSequence() => Workload.RecordAll(_recorder, _queue, Workload.Steps);

    [Benchmark(OperationsPerInvoke = Workload.Rows)]
    public void RecordEach() => Workload.RecordEach(_recorder, _people, Workload.Steps);

    [Benchmark(OperationsPerInvoke = Workload.Rows)]
    public void RecordEachToAnotherThread() => Workload.RecordEach(_threaded, _people, Workload.Steps);
}
