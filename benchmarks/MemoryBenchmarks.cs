using BenchmarkDotNet.Attributes;

namespace SimRecorder.Benchmarks;

/// <summary>Keeping every row in memory.</summary>
public class MemoryBenchmarks
{
    private readonly Person[] _people = Workload.Population();

    public sealed record Row(long Timestep, long Id, int Age, string Name, double Weight, string BloodType, int HeartRate, int Iq);

    [Benchmark(Baseline = true, OperationsPerInvoke = Workload.Rows)]
    public List<Row> ListOfRows()
    {
        var rows = new List<Row>();
        for (var t = 0; t < Workload.Steps; t++)
            foreach (var p in _people) rows.Add(new Row(t, p.Id, p.Age, p.Name, p.Weight, p.BloodType, p.HeartRate, p.Iq));
        return rows;
    }

    [Benchmark(OperationsPerInvoke = Workload.Rows)]
    public List<PersonColumns> HandWrittenChunks() => [.. Enumerable.Range(0, Workload.Steps).Select(t => new PersonColumns().Fill(t, _people))];

    [Benchmark(OperationsPerInvoke = Workload.Rows)]
    public Recording SimRecorder() => Workload.Record(Workload.Setup, _people, Workload.Steps).ToRecording();
}
