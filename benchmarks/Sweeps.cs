using System.Diagnostics;
using System.Globalization;

namespace SimRecorder.Benchmarks;

/// <summary>How experiments scale with cores and with runs.</summary>
public static class Sweeps
{
    public static void Run(string[] args)
    {
        if (args is [var runs])
        {
            Console.WriteLine(Seconds(int.Parse(runs, CultureInfo.InvariantCulture), Environment.ProcessorCount, draws: 1));
            Console.WriteLine(Process.GetCurrentProcess().PeakWorkingSet64 / 1e6);
            return;
        }

        var gains = Enumerable.Range(0, 6).Select(_ => Seconds(16, 1, 100_000_000) / Seconds(16, 2, 100_000_000)).Skip(1).Order().ToList();
        Console.WriteLine($"CPU-bound runs, two cores against one: {gains[2]:F2}x");
        double[] small = Footprint.InNewProcess("sweeps", "1000"), large = Footprint.InNewProcess("sweeps", "10000");
        Console.WriteLine($"1,000 and 10,000 small runs: {Footprint.Compare(small[0], large[0], "s")}; peak {Footprint.Compare(small[1], large[1], "MB")}");
    }

    private static double Seconds(int runs, int parallelism, int draws)
    {
        var folder = Directory.CreateTempSubdirectory();
        var start = Stopwatch.GetTimestamp();
        var result = Experiment.Over(Enumerable.Range(0, runs).Select(number => new { Number = number })).WithParallelism(parallelism).WithProgress(TextWriter.Null).Run(folder.FullName, run =>
        {
            using var recorder = Recorder.For<double>().WithTimestep().WriteTo(run.Table("sums")).Build();
            var sum = 0.0;
            for (var i = 0; i < draws; i++) sum += run.Random.NextDouble();
            for (var t = 0; t < 10; t++) recorder.Record(t, sum);
        });
        result.Table("sums").Column<double>("Value");
        var seconds = Stopwatch.GetElapsedTime(start).TotalSeconds;
        folder.Delete(recursive: true);
        return seconds;
    }
}
