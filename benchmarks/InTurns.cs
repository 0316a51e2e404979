using System.Diagnostics;

namespace SimRecorder.Benchmarks;

/// <summary>
/// Times a peer and SimRecorder in turns. BenchmarkDotNet runs one long after the other, which on a shared machine
/// whose speed drifts can make a ratio wrong by half.
/// </summary>
public static class InTurns
{
    private const int Warmups = 8;
    private const int Rounds = 21;

    public static void Run()
    {
        MemoryBenchmarks memory = new();
        DataFrameBenchmarks frame = new();
        Compare("Memory", () => memory.ListOfRows(), () => memory.SimRecorder());
        Compare("DataFrame", () => frame.TypedAppend(), () => frame.SimRecorder());
        foreach (var moving in new[] { false, true })
        {
            var csv = new CsvBenchmarks { Moving = moving };
            csv.Setup();
            Compare($"CSV, moving {moving}", csv.CsvHelperByHand, csv.SimRecorder, csv.DeleteFile);
            var parquet = new ParquetBenchmarks { Moving = moving };
            parquet.Setup();
            Compare($"Parquet, moving {moving}", () => parquet.ParquetNetByHand().Wait(), parquet.SimRecorder, parquet.DeleteFile);
        }
    }

    private static void Compare(string name, Action peer, Action ours, Action? cleanUp = null)
    {
        var rounds = Enumerable.Range(0, Warmups + Rounds).Select(_ => (Peer: Time(peer, cleanUp), Ours: Time(ours, cleanUp))).ToList()[Warmups..];
        var ratios = rounds.Select(round => round.Peer / round.Ours).Order().ToList();
        double Median(IEnumerable<double> values) => values.Order().ElementAt(Rounds / 2);
        Console.WriteLine(
            $"{name}: peer {Median(rounds.Select(round => round.Peer)):F0} ns/row, ours {Median(rounds.Select(round => round.Ours)):F0}; "
            + $"{Median(ratios):F2}x faster (quartiles {ratios[Rounds / 4]:F2} to {ratios[3 * Rounds / 4]:F2})");
    }

    private static double Time(Action action, Action? cleanUp)
    {
        GC.Collect();
        var start = Stopwatch.GetTimestamp();
        action();
        var elapsed = Stopwatch.GetElapsedTime(start);
        cleanUp?.Invoke();
        return elapsed.TotalNanoseconds / Workload.Rows;
    }
}
