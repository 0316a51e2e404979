using System.Diagnostics;
using System.Globalization;
using System.Text.Json.Nodes;
using DuckDB.NET.Data;
using SimRecorder.Cli;

namespace SimRecorder.Benchmarks;

/// <summary>The viewer's first chart, from opening the file to the page's last byte of it.</summary>
public static class Viewing
{
    private const int Agents = 25_000;

    // The viewer also gives the SD. With that, DuckDB takes longer, so it is spared it.
    private const string Statistics = "avg(Weight), min(Weight), max(Weight), count(Weight)";

    private static readonly HttpClient Http = new(new SocketsHttpHandler { UseProxy = false });

    public static void Compare()
    {
        var folder = Directory.CreateTempSubdirectory("simrecorder-viewing-");
        try
        {
            using var duck = Duck.Open();
            var path = Path.Combine(folder.FullName, "people.parquet");
            Record(path, agents: Agents, steps: 400, populations: 1);
            CompareChart(duck, "Reference: the first chart of 10M rows", path, "", "Timestep");
            Record(path, agents: Agents, steps: 400, populations: 20);
            CompareChart(duck, "Moving: the first chart of 10M rows", path, "", "Timestep");
            CompareChart(duck, "Moving: split into 4 text groups", path, "by=BloodType", "BloodType, Timestep");
            var small = InNewProcess(path);
            Record(path, agents: Agents, steps: 4000, populations: 20);
            Print("Moving", small, InNewProcess(path));

            Record(path, agents: 10, steps: 1_000_000, populations: 20);
            CompareChart(duck, "Ten: the first chart of 10M rows, at a million times", path, "", "Timestep");
            small = InNewProcess(path);
            Record(path, agents: 10, steps: 10_000_000, populations: 20);
            Print("Ten", small, InNewProcess(path));
            FollowCsv(Path.Combine(folder.FullName, "live.csv"));
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static void Record(string path, int agents, int steps, int populations)
    {
        var turns = Enumerable.Range(1, populations).Select(seed => Person.Population(agents, seed)).ToArray();
        using var recorder = Person.Setup.WriteToParquet(path).Build();
        for (var t = 0; t < steps; t++)
            recorder.RecordAll(t, turns[t % populations]);
    }

    private static void CompareChart(DuckDBConnection duck, string job, string path, string settings, string groups)
    {
        var sql = $"select {Statistics} from '{path}' group by {groups} order by {groups}";
        var reply = Chart(path, settings);
        CheckAgainst(duck, path, sql, reply);

        // DuckDB keeps its answer, so that fetching a million rows of it does not count.
        var times = InTurns.Compare(
            () => Duck.Numbers(duck, $"create or replace temp table answer as {sql}"),
            () => Chart(path, settings)
        );
        Console.WriteLine(
            string.Create(
                CultureInfo.InvariantCulture,
                $"{job}, in {reply.Length / 1e3:F0} KB: DuckDB {times.Peer * 1e3:F0} ms, "
                    + $"ours {times.Ours * 1e3:F0}: {1 / times.Gain:F2}x its time"
            )
        );
    }

    // A chart of too many times has only their peaks.
    private static void CheckAgainst(DuckDBConnection duck, string path, string sql, byte[] reply)
    {
        var series = JsonNode.Parse(reply)!["chart"]!["series"]!.AsArray();
        List<double> Ours(string name) =>
            [.. series.SelectMany(each => each!["values"]![name]!.AsArray().GetValues<double>())];
        var (theirs, means) = (Duck.Numbers(duck, sql), Ours("mean"));
        var hasMeans =
            theirs.Count > 5000
            || (
                theirs.Count == means.Count && theirs.Zip(means).All(pair => Math.Abs(pair.First - pair.Second) < 1e-9)
            );
        if (!hasMeans || Ours("max").Max() != Duck.Numbers(duck, $"select max(Weight) from '{path}'")[0])
            throw new InvalidOperationException("The answers differ.");
    }

    // With a new viewer and a new server, so that nothing of the file is known.
    private static byte[] Chart(string path, string settings)
    {
        var server = ViewServer.Start(new Viewer(new InputRequest(path)), port: 0).Result;
        var reply = Http.GetByteArrayAsync($"{server.Address}chart?{settings}").Result;
        server.DisposeAsync().AsTask().Wait();
        return reply;
    }

    private static void FollowCsv(string path)
    {
        const int Steps = 400;
        var people = Person.Population(Agents);
        using var recorder = Person.Setup.WriteToCsv(path).Build();
        for (var t = 0; t < Steps; t++)
            recorder.RecordAll(t, people);
        recorder.Flush();

        var start = Stopwatch.GetTimestamp();
        var viewer = new Viewer(new InputRequest(path));
        viewer.Chart(Settings.None);
        var first = Stopwatch.GetElapsedTime(start).TotalMilliseconds;
        var update = InTurns.Median(Enumerable.Range(Steps, 9).Select(AfterStep));
        Console.WriteLine($"An open CSV of 10M rows: first chart {first:F0} ms, after one more step {update:F0} ms");

        double AfterStep(int t)
        {
            recorder.RecordAll(t, people);
            recorder.Flush();
            var asked = Stopwatch.GetTimestamp();
            viewer.Chart(Settings.None);
            return Stopwatch.GetElapsedTime(asked).TotalMilliseconds;
        }
    }

    private static double[] InNewProcess(string path)
    {
        var runs = Enumerable.Range(0, 3).Select(_ => Once()).ToList();
        return [InTurns.Median(runs.Select(run => run.Seconds)), InTurns.Median(runs.Select(run => run.Megabytes))];

        (double Seconds, double Megabytes) Once()
        {
            var start = Stopwatch.GetTimestamp();
            var tool = new ProcessStartInfo(
                "dotnet",
                [typeof(Cli.Program).Assembly.Location, "view", path, "--no-browser"]
            )
            {
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            };
            using var process = Process.Start(tool)!;
            Http.GetByteArrayAsync($"{process.StandardOutput.ReadLine()}chart").Wait();
            var result = (Stopwatch.GetElapsedTime(start).TotalSeconds, process.PeakWorkingSet64 / 1e6);
            process.Kill();
            return result;
        }
    }

    private static void Print(string workload, double[] small, double[] large) =>
        Console.WriteLine($"{workload}: a new process, 10M and 100M rows: {ChildProcess.TimeAndPeak(small, large)}");
}
