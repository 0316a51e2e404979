using System.Diagnostics;
using System.Globalization;
using Epidemic;

namespace SimRecorder.Benchmarks;

/// <summary>
/// What it costs to know a model, and to resume a finished study, with the model of the Sweep sample.
/// </summary>
public static class Resuming
{
    private const int Rounds = 9;

    public static void Compare()
    {
        var rounds = Enumerable.Range(0, Rounds).Select(_ => (Own: Start("model"), Vouched: Start("version"))).ToList();
        var extra = InTurns.Median(rounds.Select(round => round.Own - round.Vouched));
        var ratio = InTurns.Median(rounds.Select(round => round.Own / round.Vouched));
        Console.WriteLine($"The first run starts {extra * 1000:F0} ms later than under WithVersion: {ratio:F2}x");

        foreach (var (runs, layout) in new[] { (80, "loose"), (10_000, "loose"), (10_000, "packed") })
        {
            var folder = Directory.CreateTempSubdirectory();
            double Time() => ChildProcess.Numbers("resume", folder.FullName, "model", $"{runs}", layout)[1];
            var (first, again) = (Time(), InTurns.Median(Enumerable.Range(0, Rounds).Select(_ => Time())));
            Console.WriteLine(
                $"Resuming {runs:N0} finished runs, {layout}: {again:F2} s, {again / first:F2}x the study"
            );
            folder.Delete(recursive: true);
        }
    }

    /// <summary>
    /// Prints the seconds until the model is first called, and until the study's table has been read.
    /// </summary>
    public static void Once(string folder, bool isVouched, string count, bool isPacked)
    {
        var runs = int.Parse(count, CultureInfo.InvariantCulture);
        var counts = Recorder
            .For<Epidemic.Person>()
            .WithTimestep("Day")
            .Aggregate(a => a.Count("Infected", p => p.State == Epidemic.Health.Infected));
        var people = Math.Min(5000, 400_000 / runs);
        var study = Experiment
            .Over([new Params(0.04, people), new Params(0.1, people)])
            .WithReplicates(runs / 2)
            .WithProgress(TextWriter.Null);
        study = isPacked ? study.WithPackedRuns() : study;
        var (toFirstRun, toEnd) = (Stopwatch.StartNew(), Stopwatch.StartNew());
        var result = (isVouched ? study.WithVersion("1") : study).Run(folder, run =>
        {
            toFirstRun.Stop();
            var town = new Town(run.Parameters.People, run.Parameters.Beta, run.Random);
            using var daily = counts.WriteTo(run.Table("daily")).Build();
            for (var day = 1; day <= 150; day++)
            {
                town.Step();
                daily.RecordAll(day, town.People);
            }

            Recording
                .From([new { Ever = town.People.Count(p => p.State != Epidemic.Health.Susceptible) }])
                .WriteTo(run.Table("outcomes"));
        });
        GC.KeepAlive(result.Table("outcomes").Column<int>("Ever"));
        Console.WriteLine($"{toFirstRun.Elapsed.TotalSeconds}\n{toEnd.Elapsed.TotalSeconds}");
    }

    private static double Start(string identity)
    {
        var folder = Directory.CreateTempSubdirectory();
        var seconds = ChildProcess.Numbers("resume", folder.FullName, identity, "2", "loose")[0];
        folder.Delete(recursive: true);
        return seconds;
    }

    private sealed record Params(double Beta, int People);
}
