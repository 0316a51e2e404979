namespace SimRecorder.Cli;

internal sealed class StatusCommand(Shell shell)
    : ExperimentCommand(
        "status",
        "Prints how many of an experiment's runs are done, failed and left, each error, and the earlier studies.",
        shell,
        "simrec status out/sweep",
        "watch simrec status out/sweep"
    )
{
    protected override void Run(InputRequest request, Shell shell)
    {
        var input = Input.Of(request, new StudyFollower(request.FullPath).Now);
        var result = input.Result!;
        shell.PrintHeading(RunCounts.Of(result).ToString());
        if (result.TableNames.Count > 0)
            shell.Print($"Tables: {string.Join(", ", result.TableNames)}");

        PrintEarlier(new EarlierStudies(new ExperimentFolder(request.FullPath)), shell);

        var (status, error) = RunCounts.ColumnsOf(result.Runs);
        string[] facts = [.. input.Parameters, "Replicate", "Seed"];
        var troubled = result.Runs.Where<string?>(error, text => text is not null);
        foreach (var run in troubled.Select(["Run", status, error, .. facts]).Texts())
        {
            var settings = facts.Zip(run[3..], (name, value) => $"{name} = {value ?? "null"}");
            var state = run[1] == nameof(RunStatus.Failed) ? "failed" : "is not done";
            shell.Print();
            shell.PrintHeading($"Run {run[0]} {state}: {string.Join(", ", settings)}");
            foreach (var line in run[2]!.ReplaceLineEndings("\n").Split('\n'))
                shell.Print("  " + line);
        }
    }

    private static void PrintEarlier(EarlierStudies earlier, Shell shell)
    {
        foreach (var (index, study) in earlier.All.Index())
        {
            if (index == 0)
            {
                shell.Print();
                shell.PrintHeading("Earlier studies, which you may open or delete:");
            }

            var bytes = new DirectoryInfo(study.Path)
                .EnumerateFiles("*", SearchOption.AllDirectories)
                .Sum(file => file.Length);
            shell.Print($"  {study.Path}: {RunsOf(study)}, {SizeOf(bytes)}");
            if (File.Exists(study.WhyAside))
                shell.Print($"    Set aside with: {File.ReadAllText(study.WhyAside)}");
        }
    }

    private static string RunsOf(ExperimentFolder study)
    {
        try
        {
            var runs = Words.Count(new RunStore(study).FinishedIds().Count, "run");
            return Manifest.Open(study).Identity.Version is { } version ? $"version '{version}', {runs}" : runs;
        }
        catch (InvalidDataException)
        {
            return "damaged";
        }
    }

    private static string SizeOf(long bytes)
    {
        var (unit, name) =
            bytes < 1e6 ? (1e3, "kB")
            : bytes < 1e9 ? (1e6, "MB")
            : (1e9, "GB");
        return FormattableString.Invariant($"{bytes / unit:0.0} {name}");
    }
}
