using System.Diagnostics;

namespace SimRecorder.Benchmarks;

/// <summary>What BenchmarkDotNet cannot measure: the first call in a process, and memory that is retained.</summary>
public static class Footprint
{
    public static void Run(string[] args)
    {
        if (args is ["first-build"])
        {
            Console.WriteLine(BuildMilliseconds());
            return;
        }

        Console.WriteLine($"First Build() in a process, median of 9: {Median(9, () => InNewProcess("first-build")[0]):F0} ms");
        Console.WriteLine($"Repeated Build(), median of 101: {Median(101, BuildMilliseconds):F3} ms");
        var memory = new MemoryBenchmarks();
        Console.WriteLine($"Retained by List<Row>: {RetainedPerRow(memory.ListOfRows):F1} B/row");
        Console.WriteLine($"Retained by SimRecorder: {RetainedPerRow(memory.SimRecorder):F1} B/row");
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

    private static double[] InNewProcess(params string[] args)
    {
        using var child = Process.Start(new ProcessStartInfo(Environment.ProcessPath!, ["footprint", .. args]) { RedirectStandardOutput = true })!;
        return [.. child.StandardOutput.ReadToEnd().Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(double.Parse)];
    }
}
