using System.Diagnostics;
using System.Globalization;

namespace SimRecorder.Benchmarks;

/// <summary>How experiments scale with cores and with runs.</summary>
public static class Sweeps
{
    private const int Rounds = 3;

    public static void Compare()
    {
        var times = InTurns.Compare(() => Run(8, 1, 50_000_000), () => Run(8, 2, 50_000_000));
        Console.WriteLine($"CPU-bound runs on two cores against one: {times.Gain:F2}x faster");

        var rounds = Enumerable
            .Range(0, Rounds)
            .Select(_ =>
                (
                    Loose: InNewProcess(10_000, "loose"),
                    Packed: InNewProcess(10_000, "packed"),
                    Many: InNewProcess(100_000, "packed")
                )
            )
            .ToList();
        var gain = InTurns.Median(rounds.Select(round => round.Loose[0] / round.Packed[0]));
        var perRun = InTurns.Median(rounds.Select(round => round.Many[0] / 10 / round.Packed[0]));
        Console.WriteLine($"10,000 small runs, a file each: {Describe(rounds.ConvertAll(round => round.Loose))}");
        Console.WriteLine($"Packed, {gain:F1}x faster: {Describe(rounds.ConvertAll(round => round.Packed))}");
        Console.WriteLine(
            $"100,000 packed, {perRun:F2}x the time per run: {Describe(rounds.ConvertAll(round => round.Many))}"
        );
    }

    /// <summary>Prints the seconds to run and read a study, those to open it for its outcomes, and the peak.</summary>
    public static void SmallRuns(string count, bool isPacked)
    {
        AppContext.SetData("GCHeapHardLimit", 512UL << 20);
        GC.RefreshMemoryLimit();
        var runs = int.Parse(count, CultureInfo.InvariantCulture);
        var folder = Directory.CreateTempSubdirectory();
        var running = InTurns.Seconds(() => Run(folder.FullName, runs, Environment.ProcessorCount, draws: 1, isPacked));
        var opening = InTurns.Seconds(() =>
            Check(Experiment.Open(folder.FullName).Outcomes("sums", a => a.Mean("Value")).ToRecording().RowCount, runs)
        );
        folder.Delete(recursive: true);
        Console.WriteLine($"{running}\n{opening}\n{Process.GetCurrentProcess().PeakWorkingSet64 / 1e6}");
    }

    private static double[] InNewProcess(int runs, string layout) =>
        ChildProcess.Numbers("small-runs", $"{runs}", layout);

    private static string Describe(List<double[]> rounds)
    {
        double Median(int figure) => InTurns.Median(rounds.Select(round => round[figure]));
        return $"{Median(0):F2} s; opening and outcomes {Median(1):F2} s; peak {Median(2):F0} MB";
    }

    private static void Check(long rows, long expected)
    {
        if (rows != expected)
            throw new InvalidOperationException($"There are {rows} rows, not {expected}.");
    }

    private static void Run(int runs, int parallelism, int draws)
    {
        var folder = Directory.CreateTempSubdirectory();
        Run(folder.FullName, runs, parallelism, draws, isPacked: false);
        folder.Delete(recursive: true);
    }

    private static void Run(string folder, int runs, int parallelism, int draws, bool isPacked)
    {
        var setup = Experiment
            .Over(Enumerable.Range(0, runs).Select(number => new { Number = number }))
            .WithParallelism(parallelism)
            .WithProgress(TextWriter.Null);
        var result = (isPacked ? setup.WithPackedRuns() : setup).Run(folder, run =>
        {
            using var recorder = Recorder.For<double>().WithTimestep().WriteTo(run.Table("sums")).Build();
            var sum = 0.0;
            for (var i = 0; i < draws; i++)
                sum += run.Random.NextDouble();
            for (var t = 0; t < 10; t++)
                recorder.Record(t, sum);
        });
        Check(result.Table("sums").Column<double>("Value").Length, 10L * runs);
    }
}
