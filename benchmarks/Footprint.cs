using System.Diagnostics;
using System.Globalization;

namespace SimRecorder.Benchmarks;

/// <summary>What BenchmarkDotNet cannot measure: the first call in a process, retained and peak memory, and file sizes.</summary>
public static class Footprint
{
    public static void Run(string[] args)
    {
        if (args is ["first-build"])
        {
            Console.WriteLine(BuildMilliseconds());
            return;
        }

        if (args is ["stream", var format, var steps])
        {
            Stream(format, int.Parse(steps, CultureInfo.InvariantCulture));
            return;
        }

        Console.WriteLine($"First Build() in a process, median of 9: {Median(9, () => InNewProcess("footprint", "first-build")[0]):F0} ms");
        Console.WriteLine($"Repeated Build(), median of 101: {Median(101, BuildMilliseconds):F3} ms");
        var memory = new MemoryBenchmarks();
        Console.WriteLine($"Retained by List<Row>: {RetainedPerRow(memory.ListOfRows):F1} B/row");
        Console.WriteLine($"Retained by SimRecorder: {RetainedPerRow(memory.SimRecorder):F1} B/row");
        foreach (var extension in new[] { ".csv", ".parquet" })
        {
            double[] small = InNewProcess("footprint", "stream", extension, "1000"), large = InNewProcess("footprint", "stream", extension, "10000");
            Console.WriteLine($"Writing {extension}, 10 and 100 million rows: {Compare(small[0], large[0], "s")}; peak {Compare(small[1], large[1], "MB")}");
            Console.WriteLine($"Then filtering it: {Compare(small[2], large[2], "s")}; peak {Compare(small[3], large[3], "MB")}");
        }

        ParquetBenchmarks.PrintFileSizes();
    }

    public static string Compare(double small, double large, string unit) => $"{small:F1} and {large:F1} {unit} ({large / small:F2}x)";

    private static void Stream(string extension, int steps)
    {
        var folder = Directory.CreateTempSubdirectory();
        var path = Path.Combine(folder.FullName, "people" + extension);
        var run = Workload.Run(moving: true);
        Report(() =>
        {
            using var recorder = (extension == ".csv" ? Workload.Setup.WriteToCsv(path) : Workload.Setup.WriteToParquet(path)).Build();
            for (var t = 0; t < steps; t++) recorder.RecordAll(t, run[t % run.Length]);
        });
        Report(() => (extension == ".csv" ? CsvRecording.Open(path) : ParquetRecording.Open(path)).Where<long>("Timestep", t => t == 500).Select("Id", "Weight").WriteTo(new MemorySink()));
        folder.Delete(recursive: true);

        static void Report(Action action)
        {
            var start = Stopwatch.GetTimestamp();
            action();
            Console.WriteLine(Stopwatch.GetElapsedTime(start).TotalSeconds);
            Console.WriteLine(Process.GetCurrentProcess().PeakWorkingSet64 / 1e6);
        }
    }

    private static double BuildMilliseconds()
    {
        var start = Stopwatch.GetTimestamp();
        using var recorder = Workload.Setup.Build();
        return Stopwatch.GetElapsedTime(start).TotalMilliseconds;
    }

    private static double RetainedPerRow(Func<object> record)
    {
        var before = GC.GetTotalMemory(forceFullCollection: true);
        var result = record();
        var after = GC.GetTotalMemory(forceFullCollection: true);
        GC.KeepAlive(result);
        return (after - before) / (double)Workload.Rows;
    }

    private static double Median(int count, Func<double> measure) => Enumerable.Range(0, count).Select(_ => measure()).Order().ElementAt(count / 2);

    public static double[] InNewProcess(params string[] args)
    {
        using var child = Process.Start(new ProcessStartInfo(Environment.ProcessPath!, args) { RedirectStandardOutput = true })!;
        return [.. child.StandardOutput.ReadToEnd().Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(double.Parse)];
    }
}
