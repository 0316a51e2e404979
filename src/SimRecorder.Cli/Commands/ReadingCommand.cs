using System.CommandLine;

namespace SimRecorder.Cli;

/// <summary>A command that reads any file or folder, and so has the flags that say how.</summary>
internal abstract class ReadingCommand : DocumentedCommand
{
    private readonly Argument<string> _path;

    private readonly Option<string> _table = new("--table")
    {
        Description = "The table of an experiment",
        HelpName = "name",
    };

    private readonly Option<string[]> _columns = new("--columns")
    {
        Description = "The columns to read, with commas between them",
        HelpName = "names",
    };

    /// <param name="name">That of the command.</param>
    /// <param name="path">What the help calls its input.</param>
    /// <param name="description">What it does.</param>
    /// <param name="examples">Whole command lines.</param>
    protected ReadingCommand(string name, string path, string description, params string[] examples)
        : base(name, description, examples)
    {
        _path = new(path) { Description = "A CSV or Parquet file, a folder of Parquet files, or an experiment" };
        Add(_path);
    }

    /// <summary>
    /// Names with commas between them, in one value or several. One that has a comma is put in quotes.
    /// </summary>
    protected static string[] NamesIn(ParseResult line, Option<string[]> option) =>
        [.. (line.GetValue(option) ?? []).SelectMany(TextList.Split).Select(name => name ?? "null")];

    /// <summary>Adds the command's own options, and after them those for reading.</summary>
    protected void AddOptions(params Option[] own)
    {
        foreach (var option in own.Concat([_table, _columns]).Concat(CsvFlag.All.Select(flag => flag.CreateOption())))
            Add(option);
    }

    protected InputRequest RequestIn(ParseResult line) =>
        new(FullPathIn(line, _path))
        {
            Csv = CsvChoices.In(line),
            Columns = NamesIn(line, _columns),
            Table = line.GetValue(_table),
        };

    /// <summary>Opens the input, and says what should be known of it.</summary>
    protected Input Open(ParseResult line, Shell shell)
    {
        var input = Input.Open(RequestIn(line));
        foreach (var note in input.Notes)
            shell.Say(note);
        return input;
    }
}
