using System.Globalization;
using DuckDB.NET.Data;

namespace SimRecorder.Benchmarks;

/// <summary>Questions to a file, from opening it to the answer, beside DuckDB on the same file.</summary>
public static class Reading
{
    private const int Timestep = 250;

    public static void Compare(string[] only)
    {
        var folder = Directory.CreateTempSubdirectory("simrecorder-reading-");
        try
        {
            using var duck = Duck.Open();
            foreach (var (name, populations) in new[] { ("Reference", 1), ("Moving", 20) })
            {
                var path = Path.Combine(folder.FullName, name);
                if (only is [] or ["Parquet"])
                    CompareParquet(duck, name, path + ".parquet", populations);
                if (only is [] or ["CSV"])
                    CompareCsv(duck, name, path + ".csv", populations);
            }
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static void CompareParquet(DuckDBConnection duck, string name, string path, int populations)
    {
        Record(Person.Setup.WriteToParquet(path), new PersonWorkload(25_000, 400, populations));
        Compare($"{name}: grouped mean of 10M rows of Parquet", duck, MeansIn(path), () => Means(Open()));

        // Both sides fetch every column of the rows.
        var step =
            $"create or replace temp table step as from '{path}' where Timestep = {Timestep}; "
            + "select Weight from step order by Id";
        Compare($"{name}: one timestep of 400 by WhereBetween", duck, step, () =>
            Weights(Open().WhereBetween("Timestep", Timestep, Timestep))
        );
        Compare($"{name}: one timestep of 400 by At", duck, step, () => Open().At(Timestep).Column<double>("Weight"));

        Recording Open() => ParquetRecording.Open(path);
    }

    private static void CompareCsv(DuckDBConnection duck, string name, string path, int populations)
    {
        var setup = Person.Setup.WriteToCsv(path, new CsvWriteOptions { WriteSidecar = false });
        Record(setup, new PersonWorkload(Workload.Agents, Workload.Steps, populations));
        Compare($"{name}: grouped mean of 2M rows of CSV without a sidecar", duck, MeansIn(path), () =>
            Means(CsvRecording.Open(path))
        );
    }

    private static void Record(RecorderBuilder<Person> setup, PersonWorkload workload)
    {
        using var recorder = setup.Build();
        foreach (var (t, people) in workload.Run.Index())
            recorder.RecordAll(t, people);
    }

    private static string MeansIn(string path) =>
        $"select avg(Weight) from '{path}' group by BloodType order by BloodType";

    private static double[] Means(Recording data) =>
        data.Aggregate(a => a.GroupBy("BloodType").Mean("Weight")).Column<double>("Mean_Weight");

    private static double[] Weights(Recording rows)
    {
        using var memory = new MemorySink();
        rows.WriteTo(memory);
        return memory.ToRecording().Column<double>("Weight");
    }

    private static void Compare(string job, DuckDBConnection duck, string sql, Func<double[]> ours)
    {
        var (theirs, own) = (Duck.Numbers(duck, sql), ours());
        if (theirs.Count != own.Length || theirs.Zip(own).Any(pair => Math.Abs(pair.First - pair.Second) > 1e-9))
            throw new InvalidOperationException($"{job}: the answers differ.");
        var times = InTurns.Compare(() => Duck.Numbers(duck, sql), () => ours());
        Console.WriteLine(
            string.Create(
                CultureInfo.InvariantCulture,
                $"{job}: DuckDB {times.Peer * 1e3:F1} ms, ours {times.Ours * 1e3:F1}: {1 / times.Gain:F2}x its time"
            )
        );
    }
}
