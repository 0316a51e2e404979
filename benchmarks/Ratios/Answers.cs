using System.Globalization;

namespace SimRecorder.Benchmarks;

/// <summary>A time-weighted mean for each of 10,000 series, whose changes come in random order.</summary>
public static class Answers
{
    private const int Series = 10_000;

    public static void Compare()
    {
        var folder = Directory.CreateTempSubdirectory("simrecorder-answers-");
        try
        {
            var (small, large) = (
                Path.Combine(folder.FullName, "small.parquet"),
                Path.Combine(folder.FullName, "large.parquet")
            );
            using var memory = new MemorySink();
            var end = Record(10_000_000, memory, new ParquetSink(small));
            AgainstDuckDb(memory.ToRecording(), small, end);

            Record(50_000_000, new ParquetSink(large));

            // Without a limit on the children's heap, the peak would show only when the collector chose to run.
            Environment.SetEnvironmentVariable("DOTNET_GCHeapHardLimit", "0x6000000");
            foreach (var job in new[] { "TimeMean", "Resample", "Join" })
            {
                var (less, more) = (
                    ChildProcess.Numbers("answer", job, small),
                    ChildProcess.Numbers("answer", job, large)
                );
                Console.WriteLine($"{job} of 10M and 50M rows: {ChildProcess.TimeAndPeak(less, more)}");
            }
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    /// <summary>Prints the seconds and the peak memory of one job, as the only one of its process.</summary>
    public static void Once(string job, string path)
    {
        var data = ParquetRecording.Open(path);
        var traits = Recording.From(Enumerable.Range(0, Series).Select(id => new { Id = id, Floor = id % 7 }));
        ChildProcess.PrintTimeAndPeak(() =>
            _ = job switch
            {
                "Resample" => data.Resample(Series).Aggregate(a => a.GroupBy("Id").Mean("Waiting")),
                "Join" => data.Join(traits, "Id").Aggregate(a => a.GroupBy("Floor").Mean("Waiting")),
                _ => TimeMeans(data),
            }
        );
    }

    private static Recording TimeMeans(Recording data) => data.Aggregate(a => a.GroupBy("Id").TimeMean("Waiting"));

    /// <returns>The time at which the run ends.</returns>
    private static double Record(int rows, params ISink[] sinks)
    {
        var (random, now) = (new Random(1), 0.0);
        var setup = Recorder.For<Desk>().WithKey(desk => desk.Id).WithTime(() => now).OnChange();
        using var recorder = sinks.Aggregate(setup, (builder, sink) => builder.WriteTo(sink)).Build();
        for (var row = 0; row < rows; row++)
        {
            now += 0.5 + random.NextDouble();
            recorder.Record(new Desk(random.Next(Series), random.Next(20)), force: true);
        }

        return now;
    }

    private static void AgainstDuckDb(Recording memory, string path, double end)
    {
        using var duck = Duck.Open();
        Duck.Numbers(duck, $"create table t as from '{path}'");
        Compare("memory", "t", () => memory);
        Compare("Parquet", $"'{path}'", () => ParquetRecording.Open(path));

        void Compare(string name, string table, Func<Recording> open)
        {
            var spans = string.Create(
                CultureInfo.InvariantCulture,
                $"lead(Time, 1, {end}::double) over (partition by Id order by Time) - Time"
            );
            var sql =
                "select sum(Waiting * span) / sum(span) from (select *, "
                + $"{spans} as span from {table}) group by Id order by Id";
            var ours = TimeMeans(open()).Column<double>("TimeMean_Waiting");
            var worst = ours.Zip(Duck.Numbers(duck, sql), (left, right) => Math.Abs(left - right)).Max();
            var times = InTurns.Compare(() => Duck.Numbers(duck, sql), () => TimeMeans(open()));
            Console.WriteLine(
                $"Time means from {name}: DuckDB {times.Peer * 1e3:F0} ms, ours {times.Ours * 1e3:F0}: "
                    + $"{times.Gain:F2}x faster; they differ by up to {worst:G2}"
            );
        }
    }

    private readonly record struct Desk(int Id, int Waiting);
}
