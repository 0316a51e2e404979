using BenchmarkDotNet.Attributes;
using DuckDB.NET.Data;
using SimRecorder.Tables;

namespace SimRecorder.Benchmarks;

/// <summary>
/// Mean, SD, exact median, min and max of 10 million doubles in four text groups, each from its own store in memory.
/// </summary>
public class SummaryBenchmarks : IDisposable
{
    private (string Group, double Value)[] _rows = [];
    private Recording _recording = null!;
    private DuckDBConnection _duck = null!;

    [GlobalSetup]
    public void Setup()
    {
        string[] groups = ["A", "B", "AB", "O"];
        var random = new Random(1);
        _rows = [.. Enumerable.Range(0, 10_000_000).Select(_ => (groups[random.Next(4)], random.NextDouble()))];
        _recording = Recording.From(_rows);
        _duck = Duck.Open();
        Query("create table t (g varchar, x double)");
        using var appender = _duck.CreateAppender("t");
        foreach (var (group, value) in _rows)
            appender.CreateRow().AppendValue(group).AppendValue(value).EndRow();
    }

    [GlobalCleanup]
    public void Dispose()
    {
        _duck?.Dispose();
        GC.SuppressFinalize(this);
    }

    [Benchmark(Baseline = true)]
    public int DuckDb() =>
        Query("select g, avg(x), stddev_samp(x), median(x), min(x), max(x) from t group by g order by g");

    [Benchmark]
    public object Linq() =>
        _rows
            .GroupBy(row => row.Group, row => row.Value)
            .Select(group =>
            {
                var sorted = group.Order().ToList();
                var mean = group.Average();
                var sd = Math.Sqrt(group.Sum(x => (x - mean) * (x - mean)) / (sorted.Count - 1));
                var median = (sorted[(sorted.Count - 1) / 2] + sorted[sorted.Count / 2]) / 2;
                return (group.Key, mean, sd, median, sorted[0], sorted[^1]);
            })
            .ToList();

    [Benchmark]
    public Table SimRecorder() =>
        _recording.SummaryTable("Item2", Stat.Mean, Stat.Sd, Stat.Median, Stat.Min, Stat.Max).Rows("Item1").Build();

    private int Query(string sql)
    {
        using var command = _duck.CreateCommand();
        command.CommandText = sql;
        using var reader = command.ExecuteReader();
        var rows = 0;
        while (reader.Read())
            rows++;
        return rows;
    }
}
