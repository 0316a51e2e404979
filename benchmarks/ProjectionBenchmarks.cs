using BenchmarkDotNet.Attributes;

namespace SimRecorder.Benchmarks;

/// <summary>From objects to reused column buffers. Ours includes Build and Dispose.</summary>
public class ProjectionBenchmarks
{
    private readonly Person[] _people = Workload.Population();
    private readonly RecorderBuilder<Person> _setup = Workload.Setup.WriteTo(() => new DiscardSink());

    [Benchmark(Baseline = true, OperationsPerInvoke = Workload.Rows)]
    public PersonColumns HandWritten()
    {
        var columns = new PersonColumns();
        for (var t = 0; t < Workload.Steps; t++) columns.Fill(t, _people);
        return columns;
    }

    [Benchmark(OperationsPerInvoke = Workload.Rows)]
    public void RecordAllArray() => Workload.Record(_setup, _people, Workload.Steps);

    [Benchmark(OperationsPerInvoke = Workload.Rows)]
    public void RecordAllList() => RecordAll(_people.ToList());

    [Benchmark(OperationsPerInvoke = Workload.Rows)]
    public void RecordAllSequence() => RecordAll(new Queue<Person>(_people));

    [Benchmark(OperationsPerInvoke = Workload.Rows)]
    public void RecordEach()
    {
        using var recorder = _setup.Build();
        for (var t = 0; t < Workload.Steps; t++)
            foreach (var person in _people) recorder.Record(t, person);
    }

    private void RecordAll(IEnumerable<Person> people)
    {
        using var recorder = _setup.Build();
        for (var t = 0; t < Workload.Steps; t++) recorder.RecordAll(t, people);
    }
}
