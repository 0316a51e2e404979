using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace SimRecorder.Benchmarks;

/// <summary>Each way of recording, against its peer.</summary>
public static class Jobs
{
    private static readonly (string Name, Action<Workload> Peer, Action<Workload> Ours)[] Steady =
    [
        ("RecordAll", workload => workload.HandLoop(), workload => workload.RecordAll()),
        ("Record", workload => workload.HandLoop(), workload => workload.RecordEach()),
        (
            "Parallel",
            workload => workload.RecordInParallel(1),
            workload => workload.RecordInParallel(Environment.ProcessorCount)
        ),
        (
            "Parallel/empty",
            workload => workload.LoopInParallel(),
            workload => workload.RecordInParallel(Environment.ProcessorCount)
        ),
        (
            "Parallel/foreach",
            workload => workload.RecordEach(),
            workload => workload.RecordInParallel(Environment.ProcessorCount)
        ),
    ];

    private static readonly (string Name, Action<Workload> Peer, Action<Workload> Ours)[] Whole =
    [
        ("Memory", workload => workload.ListOfRows(), workload => workload.ToMemory()),
        ("DataFrame", workload => workload.TypedAppend(), workload => workload.ToDataFrame()),
        ("CSV", workload => workload.CsvByHand(), workload => workload.ToCsv()),
        ("Parquet", workload => workload.ParquetByHand().Wait(), workload => workload.ToParquet()),
    ];

    /// <param name="shape">The workload.</param>
    /// <param name="only">The names of the jobs to run, or none for all.</param>
    public static void Compare(Shape shape, string[] only)
    {
        var workload = Workload.Of(shape);
        foreach (var job in Steady.Concat(Whole).Where(job => only.Length == 0 || only.Contains(job.Name)))
        {
            var times = InTurns.Compare(() => job.Peer(workload), () => job.Ours(workload));
            var ratio = Steady.Contains(job)
                ? $"{1 / times.Gain:F2}x its time, {AllocatedBy(() => job.Ours(workload)) / workload.RowCount} B/row"
                : $"{times.Gain:F2}x faster";
            var peer = times.Peer * 1e9 / workload.RowCount;
            var ours = times.Ours * 1e9 / workload.RowCount;
            Console.WriteLine($"{shape, -10}{job.Name, -17} peer {peer, 6:F1} ns/row, ours {ours, 6:F1}: {ratio}");
        }
    }

    /// <summary>
    /// The projector of <c>dotnet run app.cs</c> and Native AOT. Call this before anything has asked the runtime.
    /// </summary>
    public static void WithoutCodeGeneration()
    {
        AppContext.SetSwitch("System.Runtime.CompilerServices.RuntimeFeature.IsDynamicCodeSupported", false);
        if (RuntimeFeature.IsDynamicCodeSupported)
            throw new InvalidOperationException("Code generation could not be turned off.");
        Console.WriteLine("Without code generation:");
        foreach (var shape in Enum.GetValues<Shape>())
            Compare(shape, ["RecordAll", "Record"]);
    }

    /// <summary>Each job as the only one of its process, so that all it uses is compiled while it runs.</summary>
    public static void Cold()
    {
        foreach (var (name, _, _) in Whole)
        {
            var rounds = Enumerable.Range(0, 5).Select(_ => (Peer: Seconds("peer"), Ours: Seconds("ours"))).ToList();
            var ours = InTurns.Median(rounds.Select(round => round.Ours));
            var gain = InTurns.Median(rounds.Select(round => round.Peer / round.Ours));
            Console.WriteLine($"Cold      {name, -10} ours {ours:F2} s: {gain:F2}x faster");

            double Seconds(string side) => ChildProcess.Numbers("once", name, side)[0];
        }
    }

    public static void Once(string name, bool isPeer)
    {
        var workload = Workload.Of(Shape.Reference);
        var job = Whole.Single(job => job.Name == name);
        var side = isPeer ? job.Peer : job.Ours;
        Console.WriteLine(InTurns.Seconds(() => side(workload)));
    }

    /// <summary>How long the model's own thread spends recording, when each step takes it 2 ms besides.</summary>
    public static void HoldUp()
    {
        const int warmUpRounds = 4;
        const int measuredRounds = 5;
        var workload = Workload.Of(Shape.Moving);
        foreach (var (name, peer, ours) in Whole)
        {
            var rounds = Enumerable
                .Range(0, warmUpRounds + measuredRounds)
                .Select(_ => (Peer: Pauses(workload, peer), Ours: Pauses(workload, ours)))
                .ToList()[warmUpRounds..];
            Console.WriteLine(
                $"Held up by {name, -10} per step: {Both(Enumerable.Average)}; longest: {Both(Enumerable.Max)}"
            );

            string Both(Func<List<double>, double> summarize)
            {
                var peerPause = InTurns.Median(rounds.Select(round => summarize(round.Peer)));
                var ourPause = InTurns.Median(rounds.Select(round => summarize(round.Ours)));
                return $"peer {peerPause:F2} ms, ours {ourPause:F2}";
            }
        }
    }

    public static void Summary()
    {
        using var summary = new SummaryBenchmarks();
        summary.Setup();
        var times = InTurns.Compare(() => summary.DuckDb(), () => summary.SimRecorder());
        Console.WriteLine(
            $"Grouped summary: DuckDB {times.Peer * 1e3:F0} ms, ours {times.Ours * 1e3:F0}: {times.Gain:F2}x faster"
        );
    }

    private static List<double> Pauses(Workload workload, Action<Workload> job)
    {
        var pauses = new List<double>();
        var resumedAt = 0L;
        workload.BeforeStep = () =>
        {
            var start = Stopwatch.GetTimestamp();
            if (resumedAt > 0)
                pauses.Add(Stopwatch.GetElapsedTime(resumedAt, start).TotalMilliseconds);
            do
            {
                resumedAt = Stopwatch.GetTimestamp();
            } while (Stopwatch.GetElapsedTime(start, resumedAt).TotalMilliseconds < 2);
        };
        InTurns.Seconds(() => job(workload));
        return pauses;
    }

    public static long AllocatedBy(Action action)
    {
        var before = GC.GetAllocatedBytesForCurrentThread();
        action();
        return GC.GetAllocatedBytesForCurrentThread() - before;
    }
}
