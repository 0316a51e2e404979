using System.CommandLine;

namespace SimRecorder.Cli;

/// <summary>A command for the folder of an experiment.</summary>
internal abstract class ExperimentCommand : DocumentedCommand
{
    protected ExperimentCommand(string name, string description, Shell shell, params string[] examples)
        : base(name, description, examples)
    {
        var folder = new Argument<string>("FOLDER") { Description = "The folder that was passed to Run" };
        Add(folder);
        SetAction(line =>
        {
            var request = new InputRequest(FullPathIn(line, folder));
            if (!Path.Exists(request.FullPath))
                throw new DirectoryNotFoundException($"There is no folder '{request.FullPath}'. Check the path.");
            Run(request, shell);
        });
    }

    protected abstract void Run(InputRequest request, Shell shell);
}
