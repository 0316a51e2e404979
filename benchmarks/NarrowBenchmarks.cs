using BenchmarkDotNet.Attributes;

namespace SimRecorder.Benchmarks;

/// <summary>Projection of 3 columns, where the cost of each call counts most.</summary>
public class NarrowBenchmarks
{
    private readonly Narrow[] _items = [.. Enumerable.Range(0, Workload.People).Select(id => new Narrow(id, id % 100))];
    private readonly RecorderBuilder<Narrow> _setup = Recorder.For<Narrow>().WithKey(p => p.Id).WithTimestep().WriteTo(() => new DiscardSink());

    public sealed record Narrow(long Id, int Age);

    [Benchmark(Baseline = true, OperationsPerInvoke = Workload.Rows)]
    public object HandWritten()
    {
        long[] timesteps = new long[_items.Length], ids = new long[_items.Length];
        var ages = new int[_items.Length];
        for (var t = 0; t < Workload.Steps; t++) Fill(t, _items, timesteps, ids, ages);
        return (timesteps, ids, ages);
    }

    [Benchmark(OperationsPerInvoke = Workload.Rows)]
    public void RecordAll() => Workload.Record(_setup, _items, Workload.Steps);

    [Benchmark(OperationsPerInvoke = Workload.Rows)]
    public void RecordEach()
    {
        using var recorder = _setup.Build();
        for (var t = 0; t < Workload.Steps; t++)
            foreach (var item in _items) recorder.Record(t, item);
    }

    private static void Fill(long timestep, Narrow[] items, long[] timesteps, long[] ids, int[] ages)
    {
        for (var i = 0; i < items.Length; i++) (timesteps[i], ids[i], ages[i]) = (timestep, items[i].Id, items[i].Age);
    }
}
