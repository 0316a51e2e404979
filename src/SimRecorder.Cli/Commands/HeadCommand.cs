using System.CommandLine;

namespace SimRecorder.Cli;

internal sealed class HeadCommand : ReadingCommand
{
    private readonly Option<int> _rows = new("--rows", "-n")
    {
        Description = "How many rows to print",
        HelpName = "count",
        DefaultValueFactory = _ => 10,
    };

    public HeadCommand(Shell shell)
        : base(
            "head",
            "FILE",
            "Prints the first rows.",
            "simrec head people.csv",
            "simrec head run.parquet -n 50 --columns Timestep,Id,Age",
            "simrec head out/sweep --table daily"
        )
    {
        AddOptions(_rows);
        SetAction(line =>
        {
            var rows = line.GetValue(_rows);
            if (rows < 0)
                throw new UsageException($"--rows cannot be {rows}. Pass a number that is not negative.");
            var table = Open(line, shell).ChosenTable();
            shell.Print(table.Head(rows));
            if (!table.IsComplete)
                shell.Say("The table is incomplete: its run is still going, or did not end in order.");
        });
    }
}
