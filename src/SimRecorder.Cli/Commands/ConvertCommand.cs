using System.CommandLine;

namespace SimRecorder.Cli;

internal sealed class ConvertCommand : ReadingCommand
{
    private const string ToStandardOutput = "-";

    private readonly Shell _shell;

    private readonly Argument<string> _target = new("OUT")
    {
        Description = "A .parquet, .csv, .tsv, .csv.gz or .tsv.gz file, or - for CSV on standard output",
    };

    private readonly Option<bool> _force = new("--force", "-f") { Description = "Replace OUT if it exists" };

    public ConvertCommand(Shell shell)
        : base(
            "convert",
            "IN",
            "Writes the rows in the format that OUT's extension names. OUT appears only when it is whole.",
            "simrec convert people.csv people.parquet",
            "simrec convert out/sweep daily.csv.gz --table daily --force",
            "simrec convert run.parquet - | less"
        )
    {
        _shell = shell;
        Add(_target);
        AddOptions(_force);
        SetAction((line, stop) => Task.Run(() => Convert(line, stop), stop));
    }

    private static Func<string, ISink> FormatOf(string path)
    {
        bool HasEnding(string ending) =>
            path.EndsWith(ending, StringComparison.OrdinalIgnoreCase)
            || path.EndsWith(ending + ".gz", StringComparison.OrdinalIgnoreCase);
        if (InputRequest.IsNamedParquet(path))
            return draft => new ParquetSink(draft);
        if (HasEnding(".csv") || HasEnding(".tsv"))
            return draft => new CsvSink(draft, new CsvWriteOptions { Separator = HasEnding(".tsv") ? '\t' : ',' });
        throw new UsageException(
            $"The extension of '{path}' names no format. Use .parquet, .csv, .tsv, .csv.gz or .tsv.gz."
        );
    }

    private void Convert(ParseResult line, CancellationToken stop)
    {
        if (line.GetRequiredValue(_target) == ToStandardOutput)
        {
            Open(line, _shell).ChosenTable().WriteTo(new WatchedSink(new CsvSink(_shell.Output), _ => { }, stop));
            return;
        }

        var target = FullPathIn(line, _target);
        var sinkAt = FormatOf(target);
        var output = new NewOutput(target, RequestIn(line).FullPath, mayReplace: line.GetValue(_force));
        var input = Open(line, _shell);
        var table = input.ChosenTable();

        using (var progress = new RowProgress(_shell, table.RowCount))
        {
            // An experiment's finished runs are whole, whatever the others do.
            var isWhole = table.IsComplete || input.Result is not null;
            output.Write(draft =>
                table.WriteTo(new WatchedSink(sinkAt(draft), progress.Add, stop) { IsWhole = isWhole })
            );
        }

        _shell.Say($"Wrote {Words.Count(table.RowCount, "row")} to '{target}'.");
        if (!table.IsComplete)
            _shell.Say(input.Result is null ? "The input is incomplete, and so is the copy." : $"Only {input.Result}");
    }
}
