using System.Globalization;

namespace SimRecorder.Benchmarks;

/// <summary>The time and peak memory of writing and reading long files, each job in a process of its own.</summary>
public static class Streaming
{
    public static void Compare()
    {
        foreach (var extension in new[] { ".parquet", ".csv" })
        {
            var folder = Directory.CreateTempSubdirectory("simrecorder-streaming-");
            try
            {
                var small = Path.Combine(folder.FullName, "1000" + extension);
                Compare(small, large: Path.Combine(folder.FullName, "10000" + extension));
            }
            finally
            {
                folder.Delete(recursive: true);
            }
        }
    }

    /// <param name="job">"write", or what to ask.</param>
    /// <param name="path">A file that is named for its number of timesteps.</param>
    public static void Once(string job, string path)
    {
        if (job == "write")
        {
            var run = ((PersonWorkload)Workload.Of(Shape.Moving)).Run;
            ChildProcess.PrintTimeAndPeak(() => Write(run, path));
            return;
        }

        ChildProcess.PrintTimeAndPeak(() =>
        {
            var data = IsCsv(path) ? CsvRecording.Open(path) : ParquetRecording.Open(path);
            if (job == "one timestep")
                data.WhereBetween("Timestep", 500, 500).WriteTo(new MemorySink());
            else
                data.Aggregate(a => a.GroupBy("BloodType").Mean("Weight"));
        });
    }

    private static void Compare(string small, string large)
    {
        Measure("write");
        Measure("one timestep");
        Measure("grouped mean");
        if (!IsCsv(small))
            return;
        File.Delete(small + "-metadata.json");
        File.Delete(large + "-metadata.json");
        Measure("grouped mean without a sidecar");

        void Measure(string job)
        {
            var (less, more) = (ChildProcess.Numbers("stream", job, small), ChildProcess.Numbers("stream", job, large));
            Console.WriteLine(
                $"10M and 100M rows of {Path.GetExtension(small)}, {job}: {ChildProcess.TimeAndPeak(less, more)}"
            );
        }
    }

    private static void Write(Person[][] run, string path)
    {
        var steps = int.Parse(Path.GetFileNameWithoutExtension(path), CultureInfo.InvariantCulture);
        var setup = IsCsv(path) ? Person.Setup.WriteToCsv(path) : Person.Setup.WriteToParquet(path);
        using var recorder = setup.Build();
        for (var t = 0; t < steps; t++)
            recorder.RecordAll(t, run[t % run.Length]);
    }

    private static bool IsCsv(string path) => Path.GetExtension(path) == ".csv";
}
