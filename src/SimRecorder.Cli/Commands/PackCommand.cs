namespace SimRecorder.Cli;

internal sealed class PackCommand(Shell shell)
    : ExperimentCommand(
        "pack",
        "Gathers an experiment's finished runs into a few files. It opens and resumes as before.",
        shell,
        "simrec pack out/sweep"
    )
{
    protected override void Run(InputRequest request, Shell shell)
    {
        var before = FilesOf(Experiment.Open(request.FullPath));
        var result = Experiment.Pack(request.FullPath);
        shell.Print(RunCounts.Of(result).ToString());
        shell.Print($"The tables were in {Words.Count(before, "file")}, and are in {Words.Number(FilesOf(result))}.");
    }

    // A table's paths start with its folder.
    private static int FilesOf(ExperimentResult result) =>
        result.TableNames.Sum(name => result.Table(name).View.Paths.Count() - 1);
}
