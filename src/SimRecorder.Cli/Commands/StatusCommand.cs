namespace SimRecorder.Cli;

internal sealed class StatusCommand(Shell shell)
    : ExperimentCommand(
        "status",
        "Prints how many of an experiment's runs are done, failed and left, and each failure's error.",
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

        var (status, error) = RunCounts.ColumnsOf(result.Runs);
        string[] facts = [.. input.Parameters, "Replicate", "Seed"];
        var failures = result.Runs.Where<RunStatus>(status, state => state == RunStatus.Failed);
        foreach (var run in failures.Select(["Run", error, .. facts]).Texts())
        {
            var settings = facts.Zip(run[2..], (name, value) => $"{name} = {value ?? "null"}");
            shell.Print();
            shell.PrintHeading($"Run {run[0]} failed: {string.Join(", ", settings)}");
            foreach (var line in run[1]!.ReplaceLineEndings("\n").Split('\n'))
                shell.Print("  " + line);
        }
    }
}
