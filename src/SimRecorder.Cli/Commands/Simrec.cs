using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Parsing;

namespace SimRecorder.Cli;

/// <summary>Parses the command line, runs its command, and turns whatever goes wrong into one line.</summary>
internal static class Simrec
{
    private const int Failed = 1;
    private const int WrongUsage = 2;
    private const int Interrupted = 130;

    public static async Task<int> Run(string[] args, Shell shell, CancellationToken stop)
    {
        try
        {
            var line = Parse(args, shell);
            var settings = new InvocationConfiguration
            {
                Output = shell.Results,
                Error = shell.Messages,
                EnableDefaultExceptionHandler = false,
            };
            var code = await line.InvokeAsync(settings, stop);
            shell.Results.Flush();
            return code;
        }
        catch (Exception error) when (StandardOutput.IsClosed(error))
        {
            return 0;
        }
        catch (OperationCanceledException)
        {
            return Interrupted;
        }
        catch (Exception error)
        {
            shell.SayError(Causes.Of(error));
            return error is UsageException ? WrongUsage : Failed;
        }
    }

    private static ParseResult Parse(string[] args, Shell shell)
    {
        var root = new DocumentedCommand(
            "simrec",
            "Looks at a simulation's CSV or Parquet file, or an experiment's folder, also while it runs.",
            "simrec view people.csv",
            "simrec describe run.parquet",
            "simrec status out/sweep",
            "simrec convert --help"
        )
        {
            new HelpOption { Action = new HelpWithExamples() },
            new VersionOption(),
            new ViewCommand(shell),
            new HeadCommand(shell),
            new DescribeCommand(shell),
            new ConvertCommand(shell),
            new StatusCommand(shell),
            new PackCommand(shell),
        };

        // A file's name may start with @.
        var line = root.Parse(args, new ParserConfiguration { ResponseFileTokenReplacer = null });
        return line.Errors.Count == 0 ? line : throw Refusal(line, root);
    }

    private static UsageException Refusal(ParseResult line, Command root)
    {
        var command = line.CommandResult.Command;
        if (command == root)
        {
            if (line.UnmatchedTokens is [var path, ..] && Path.Exists(path))
                return new($"Name a command first, as in 'simrec view {path}'.");
            var names = root.Subcommands.Select(known => known.Name).ToList();
            var problem = line.UnmatchedTokens is [var unknown, ..]
                ? NameHints.Unknown("command", unknown, names)
                : $"Name a command: {string.Join(", ", names)}.";
            return new($"{problem} Try 'simrec --help'.");
        }

        // An unknown flag is taken for the path, and the path is then left over.
        var paths = line.CommandResult.Children.OfType<ArgumentResult>().SelectMany(path => path.Tokens);
        var flag = paths.Select(token => token.Value).Concat(line.UnmatchedTokens).FirstOrDefault(IsFlag);
        var missing = line.Errors.Select(error => error.SymbolResult).OfType<ArgumentResult>().FirstOrDefault();
        var cause = (flag, missing) switch
        {
            (not null, _) => $"There is no option '{flag}'.",
            (_, { Parent: CommandResult, Tokens: [] }) => $"{missing.Argument.Name} is missing.",
            _ => line.Errors[0].Message,
        };
        return new($"{cause} Try 'simrec {command.Name} --help'.");
    }

    private static bool IsFlag(string word) => word is ['-', _, ..];
}
