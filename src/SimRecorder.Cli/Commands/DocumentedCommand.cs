using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;

namespace SimRecorder.Cli;

internal class DocumentedCommand(string name, string description, params string[] examples) : Command(name, description)
{
    public IReadOnlyList<string> Examples => examples;

    /// <exception cref="UsageException">It is blank.</exception>
    protected static string FullPathIn(ParseResult line, Argument<string> argument) =>
        line.GetRequiredValue(argument) is var path && !string.IsNullOrWhiteSpace(path)
            ? Path.TrimEndingDirectorySeparator(Path.GetFullPath(path))
            : throw new UsageException($"{argument.Name} is blank. Pass a path.");
}

internal sealed class HelpWithExamples : SynchronousCommandLineAction
{
    public override bool ClearsParseErrors => true;

    public override int Invoke(ParseResult parseResult)
    {
        var code = new HelpAction().Invoke(parseResult);
        var examples = ((DocumentedCommand)parseResult.CommandResult.Command).Examples;
        parseResult.InvocationConfiguration.Output.WriteLine(string.Join("\n  ", examples.Prepend("Examples:")));
        return code;
    }
}
