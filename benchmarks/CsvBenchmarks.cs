using BenchmarkDotNet.Attributes;
using CsvHelper;
using nietras.SeparatedValues;

namespace SimRecorder.Benchmarks;

[CsvRecord]
public sealed partial record CsvRow(long Timestep, long Id, int Age, string Name, double Weight, string BloodType, int HeartRate, int Iq);

/// <summary>From objects to a closed, new file.</summary>
public class CsvBenchmarks
{
    private static readonly string[] Header = ["Timestep", "Id", "Age", "Name", "Weight", "BloodType", "HeartRate", "Iq"];
    private static readonly CsvWriterOptions Options = new() { NewLine = "\n" };

    private readonly string _path = Workload.TempFile(".csv");
    private Person[][] _run = [];

    [Params(false, true)]
    public bool Moving { get; set; }

    private IEnumerable<CsvRow> Rows =>
        _run.SelectMany((people, t) => people.Select(p => new CsvRow(t, p.Id, p.Age, p.Name, p.Weight, p.BloodType, p.HeartRate, p.Iq)));

    [GlobalSetup]
    public void Setup() => _run = Workload.Run(Moving);

    [IterationCleanup]
    public void DeleteFile() => Array.ForEach([_path, _path + "-metadata.json"], File.Delete);

    [Benchmark(Baseline = true, OperationsPerInvoke = Workload.Rows)]
    public void CsvHelperByHand()
    {
        using var csv = CsvWriter.ToFile(_path, Options);
        csv.WriteHeader(Header);
        for (var t = 0L; t < _run.Length; t++)
        {
            foreach (var p in _run[t])
            {
                csv.WriteField(t);
                csv.WriteField(p.Id);
                csv.WriteField(p.Age);
                csv.WriteField(p.Name);
                csv.WriteField(p.Weight);
                csv.WriteField(p.BloodType);
                csv.WriteField(p.HeartRate);
                csv.WriteField(p.Iq);
                csv.EndRecord();
            }
        }
    }

    [Benchmark(OperationsPerInvoke = Workload.Rows)]
    public void CsvHelperWriteRecords()
    {
        using var csv = CsvWriter.ToFile(_path, Options);
        csv.WriteRecords(Rows);
    }

    [Benchmark(OperationsPerInvoke = Workload.Rows)]
    public void CsvHelperParallelWriteRecords()
    {
        using var csv = CsvWriter.ToFile(_path, Options);
        csv.ParallelWriteRecords(Rows);
    }

    [Benchmark(OperationsPerInvoke = Workload.Rows)]
    public void StreamWriter()
    {
        using var writer = new StreamWriter(_path);
        writer.WriteLine(string.Join(',', Header));
        for (var t = 0; t < _run.Length; t++)
            foreach (var p in _run[t]) writer.WriteLine($"{t},{p.Id},{p.Age},{p.Name},{p.Weight},{p.BloodType},{p.HeartRate},{p.Iq}");
    }

    [Benchmark(OperationsPerInvoke = Workload.Rows)]
    public void SepWriter()
    {
        using var writer = Sep.New(',').Writer().ToFile(_path);
        for (var t = 0; t < _run.Length; t++)
        {
            foreach (var p in _run[t])
            {
                using var row = writer.NewRow();
                row["Timestep"].Format(t);
                row["Id"].Format(p.Id);
                row["Age"].Format(p.Age);
                row["Name"].Set(p.Name);
                row["Weight"].Format(p.Weight);
                row["BloodType"].Set(p.BloodType);
                row["HeartRate"].Format(p.HeartRate);
                row["Iq"].Format(p.Iq);
            }
        }
    }

    [Benchmark(OperationsPerInvoke = Workload.Rows)]
    public void SimRecorder() => Workload.Record(Workload.Setup.WriteToCsv(_path), _run);
}
