using BenchmarkDotNet.Attributes;
using Parquet;
using Parquet.Schema;
using ParquetSharp;

namespace SimRecorder.Benchmarks;

/// <summary>From objects to a closed, new file. The peers have their default settings, and row groups of 20 timesteps.</summary>
public class ParquetBenchmarks
{
    private const int StepsPerGroup = 20;
    private const int GroupRows = StepsPerGroup * Workload.People;

    private readonly string _path = Workload.TempFile(".parquet");
    private Person[][] _run = [];

    [Params(false, true)]
    public bool Moving { get; set; }

    public static void PrintFileSizes()
    {
        foreach (var moving in new[] { false, true })
        {
            var ways = new ParquetBenchmarks { Moving = moving };
            ways.Setup();
            double Size(Action write)
            {
                write();
                var bytes = new FileInfo(ways._path).Length;
                ways.DeleteFile();
                return bytes / (double)Workload.Rows;
            }

            Console.WriteLine(
                $"Parquet B/row, moving {moving}: Parquet.Net {Size(() => ways.ParquetNetByHand().Wait()):F1}, ParquetSharp {Size(ways.ParquetSharpByHand):F1}, SimRecorder {Size(ways.SimRecorder):F1}");
        }
    }

    [GlobalSetup]
    public void Setup() => _run = Workload.Run(Moving);

    [IterationCleanup]
    public void DeleteFile() => File.Delete(_path);

    [Benchmark(Baseline = true, OperationsPerInvoke = Workload.Rows)]
    public async Task ParquetNetByHand()
    {
        DataField[] fields =
        [
            new DataField<long>("Timestep"), new DataField<long>("Id"), new DataField<int>("Age"), new DataField<string>("Name"),
            new DataField<double>("Weight"), new DataField<string>("BloodType"), new DataField<int>("HeartRate"), new DataField<int>("Iq"),
        ];
        await using var file = File.Create(_path);
        await using var writer = await ParquetWriter.CreateAsync(new ParquetSchema(fields), file);
        foreach (var rows in Groups())
        {
            using var group = writer.CreateRowGroup();
            await group.WriteAsync<long>(fields[0], rows.Timestep);
            await group.WriteAsync<long>(fields[1], rows.Id);
            await group.WriteAsync<int>(fields[2], rows.Age);
            await group.WriteAsync(fields[3], rows.Name);
            await group.WriteAsync<double>(fields[4], rows.Weight);
            await group.WriteAsync(fields[5], rows.BloodType);
            await group.WriteAsync<int>(fields[6], rows.HeartRate);
            await group.WriteAsync<int>(fields[7], rows.Iq);
        }
    }

    [Benchmark(OperationsPerInvoke = Workload.Rows)]
    public void ParquetSharpByHand()
    {
        Column[] columns =
        [
            new Column<long>("Timestep"), new Column<long>("Id"), new Column<int>("Age"), new Column<string>("Name"),
            new Column<double>("Weight"), new Column<string>("BloodType"), new Column<int>("HeartRate"), new Column<int>("Iq"),
        ];
        using var writer = new ParquetFileWriter(_path, columns);
        foreach (var rows in Groups())
        {
            using var group = writer.AppendRowGroup();
            Write(group, rows.Timestep);
            Write(group, rows.Id);
            Write(group, rows.Age);
            Write(group, rows.Name);
            Write(group, rows.Weight);
            Write(group, rows.BloodType);
            Write(group, rows.HeartRate);
            Write(group, rows.Iq);
        }

        writer.Close();
    }

    [Benchmark(OperationsPerInvoke = Workload.Rows)]
    public void SimRecorder() => Workload.Record(Workload.Setup.WriteToParquet(_path), _run);

    private static void Write<T>(RowGroupWriter group, T[] values)
    {
        using var column = group.NextColumn().LogicalWriter<T>();
        column.WriteBatch(values);
    }

    private IEnumerable<PersonColumns> Groups()
    {
        var rows = new PersonColumns(GroupRows);
        for (var t = 0; t < _run.Length; t++)
        {
            rows.Fill(t, _run[t], t % StepsPerGroup * Workload.People);
            if ((t + 1) % StepsPerGroup == 0) yield return rows;
        }
    }
}
