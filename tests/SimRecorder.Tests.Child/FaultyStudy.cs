using System.Globalization;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace SimRecorder.Tests.Child;

/// <summary>
/// Does a job on a study again and again, with a fault at its first write, sync or rename, then at its second, and so
/// on. The faults come from faults.c, which must have been loaded.
/// </summary>
public static partial class FaultyStudy
{
    private const int TrialsAtOnce = 16;

    private static ExperimentBuilder<WalkParameters> Study => Walk.Study.WithReplicates(1).WithParallelism(1);

    [GeneratedRegex(@"(\d+) of \d+ runs done", RegexOptions.RightToLeft)]
    private static partial Regex LastCount { get; }

    /// <param name="arguments">A folder, the job, and the kind of fault.</param>
    public static int Run(string[] arguments)
    {
        var (folder, job, kind) = (arguments[0], arguments[1], arguments[2]);
        var whole = RowsOf(Study.Run(Path.Combine(folder, "reference"), Walk.Simulate));
        List<Outcome> outcomes = [];
        while (outcomes.TrueForAll(outcome => outcome.IsHit))
        {
            var tasks = Enumerable
                .Range(outcomes.Count + 1, TrialsAtOnce)
                .ToList()
                .ConvertAll(number =>
                    Task.Factory.StartNew(
                        () => Try(Path.Combine(folder, $"fault-{kind}-{number}"), job, whole),
                        TaskCreationOptions.LongRunning
                    )
                );
            outcomes.AddRange(tasks.Select(task => task.Result));
        }

        Console.WriteLine(
            $"{outcomes.Count(outcome => outcome.IsHit)} faults, {outcomes.Count(outcome => outcome.HasThrown)} "
                + $"errors, {outcomes.Sum(outcome => outcome.Unstored)} runs done and not stored"
        );
        return 0;
    }

    private static Outcome Try(string trial, string job, Dictionary<string, string> whole)
    {
        var (study, progress) = (Path.Combine(trial, "study"), new StringWriter());
        var setup = Study.WithVersion("1");
        setup.WithShard(0, 4).Run(study, Walk.Simulate);
        setup.WithShard(1, 4).WithPackedRuns().Run(study, Walk.Simulate);
        if (job == "return")
            Study.WithVersion("2").WithShard(2, 4).Run(study, Walk.Simulate);
        var before = AllStored(study, whole);

        HashSet<string> simulated = [];
        void Model(ExperimentRun<WalkParameters> run)
        {
            Walk.Simulate(run);
            simulated.Add(run.Id);
        }

        setup = setup.WithProgress(progress);
        Func<ExperimentResult> work = job switch
        {
            "loose" or "return" => () => setup.Run(study, Model),
            "packed" => () => setup.WithPackedRuns().Run(study, Model),
            "change" => () => setup.WithVersion("3").WithShard(3, 4).Run(study, Walk.Simulate),
            _ => () => Experiment.Pack(study),
        };
        File.WriteAllText(trial + ".armed", "");
        var hasThrown = Throws(work);
        File.Delete(trial + ".armed");

        var after = AllStored(study, whole);
        Require(after.IsSupersetOf(before), $"{trial} has lost a stored run");
        var unstored = simulated.Count(run => !after.Contains($"1 {run}"));
        if (LastCount.Match(progress.ToString()) is { Success: true } count)
        {
            Require(
                int.Parse(count.Groups[1].Value, CultureInfo.InvariantCulture) <= RowsOf(Experiment.Open(study)).Count,
                $"{trial} counts runs that it lacks"
            );
        }

        work();
        var resumed = RowsOf(Study.WithVersion("1").Run(study, Walk.Simulate));
        Require(
            resumed.Count == whole.Count && !resumed.Except(whole).Any(),
            $"{trial} does not resume to the same rows"
        );
        Require(AllStored(study, whole).IsSupersetOf(after), $"{trial} has lost a run on resuming");
        Require(
            ParquetRecording.Open(Path.Combine(study, "steps")).RowCount
                == Experiment.Open(study).Table("steps").RowCount,
            $"{trial} shows other programs other rows"
        );
        return new Outcome(File.Exists(trial + ".hit"), hasThrown, unstored);
    }

    private static bool Throws(Func<ExperimentResult> work)
    {
        try
        {
            work();
            return false;
        }
        catch (Exception error)
            when (error is IOException or UnauthorizedAccessException or ExperimentException or SinkException)
        {
            return true;
        }
    }

    /// <summary>The version and the id of each run in the folder's studies, which must have their right rows.</summary>
    private static HashSet<string> AllStored(string study, Dictionary<string, string> whole)
    {
        HashSet<string> stored = [];
        foreach (var identity in Directory.GetFiles(study, "experiment.json", SearchOption.AllDirectories))
        {
            var manifest = Directory.GetParent(identity)!;
            if (manifest.Name != "_manifest" || !Directory.Exists(Path.Combine(manifest.FullName, "tables")))
                continue;
            var version = JsonNode.Parse(File.ReadAllText(identity))!["version"];
            foreach (var (run, rows) in RowsOf(Experiment.Open(manifest.Parent!.FullName)))
            {
                Require(rows == whole[run], $"{study} has wrong rows");
                stored.Add($"{version} {run}");
            }
        }

        return stored;
    }

    private static Dictionary<string, string> RowsOf(ExperimentResult result)
    {
        var rows = result
            .TableNames.Select(result.Table)
            .SelectMany(table => table.Column<string>("Run").Zip(table.Column<double>("Position")));
        return rows.GroupBy(row => row.First).ToDictionary(run => run.Key, run => string.Join(' ', run));
    }

    private static void Require(bool holds, string problem)
    {
        if (!holds)
            throw new InvalidOperationException(problem);
    }

    private sealed record Outcome(bool IsHit, bool HasThrown, int Unstored);
}
