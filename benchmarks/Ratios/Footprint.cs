using System.Diagnostics;

namespace SimRecorder.Benchmarks;

/// <summary>The first call in a process, retained memory, and file sizes.</summary>
public static class Footprint
{
    public static void StartUp()
    {
        var first = Enumerable.Range(0, 9).Select(_ => ChildProcess.Numbers("first-build")[0]);
        Console.WriteLine($"First Build() in a process: {InTurns.Median(first):F0} ms");
        var repeated = Enumerable.Range(0, 101).Select(_ => BuildMilliseconds());
        Console.WriteLine($"Repeated Build(): {InTurns.Median(repeated):F3} ms");
    }

    public static void Sizes()
    {
        foreach (var shape in Enum.GetValues<Shape>())
        {
            var workload = Workload.Of(shape);
            var parquetSharp = "";
            if (workload is PersonWorkload people)
            {
                var bytes = BytesPerRow(workload, () => ParquetBenchmarks.WithParquetSharp(people));
                parquetSharp = $"ParquetSharp {bytes:F1}, ";
            }

            var list = RetainedPerRow(workload, workload.ListOfRows);
            var ourMemory = RetainedPerRow(workload, workload.ToMemory);
            var parquetNet = BytesPerRow(workload, () => workload.ParquetByHand().Wait());
            var ourParquet = BytesPerRow(workload, workload.ToParquet);
            Console.WriteLine(
                $"{shape, -10}B/row in memory: List<Row> {list:F1}, ours {ourMemory:F1}; "
                    + $"in Parquet: Parquet.Net {parquetNet:F1}, {parquetSharp}ours {ourParquet:F1}"
            );
        }
    }

    public static double BuildMilliseconds()
    {
        var start = Stopwatch.GetTimestamp();
        using var recorder = Person.Setup.Build();
        return Stopwatch.GetElapsedTime(start).TotalMilliseconds;
    }

    private static double BytesPerRow(Workload workload, Action write)
    {
        write();
        var bytes = new FileInfo(Workload.TempFile).Length;
        Workload.DeleteFiles();
        return bytes / (double)workload.RowCount;
    }

    private static double RetainedPerRow(Workload workload, Func<object> record)
    {
        var before = GC.GetTotalMemory(forceFullCollection: true);
        var result = record();
        var after = GC.GetTotalMemory(forceFullCollection: true);
        GC.KeepAlive(result);
        return (after - before) / (double)workload.RowCount;
    }
}
