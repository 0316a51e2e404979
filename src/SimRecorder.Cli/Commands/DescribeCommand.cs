using SimRecorder.Tables;

namespace SimRecorder.Cli;

internal sealed class DescribeCommand : ReadingCommand
{
    // An overview holds every number and every distinct text.
    private const long MostCellsInOverview = 10_000_000;

    private readonly Shell _shell;

    public DescribeCommand(Shell shell)
        : base(
            "describe",
            "FILE",
            "Prints the columns, their types and roles, the number of rows, what was inferred, and an overview.",
            "simrec describe people.csv",
            "simrec describe lake.out --header-line 2 --decimal-separator ,",
            "simrec describe out/sweep"
        )
    {
        _shell = shell;
        AddOptions();
        SetAction(line => Describe(Open(line, shell)));
    }

    private static string KindOf(Input input) =>
        input switch
        {
            { Report.UsedSidecar: true } => "CSV, read as its sidecar says",
            { Report: not null } => "Text, with its layout and types inferred",
            { Result: not null } => "An experiment",
            _ => Directory.Exists(input.Request.FullPath) ? "A folder of Parquet files" : "Parquet",
        };

    private static Recording ColumnsOf(Schema schema)
    {
        var columns = Recording.From(
            schema.Columns.Select(column => new
            {
                Column = column.Name,
                Type = column.TypeName,
                Role = column.Role.ToString(),
                Label = column.Label ?? "",
                Levels = string.Join(", ", column.Levels ?? []),
            })
        );
        bool IsUsed(SchemaColumn fact) => columns.Column<string>(fact.Name).Any(text => text != "");
        return columns.Select(columns.Schema.Columns.Where(IsUsed).Select(fact => fact.Name));
    }

    private static Recording SummaryOf(Recording table)
    {
        var numbers = table.Schema.Columns.Where(column => column.HasArithmetic).Select(column => column.Name).ToList();
        var totals = table.Aggregate(a =>
            numbers.Aggregate(a.Count(), (all, name) => all.Mean(name).Sd(name).Min(name).Max(name))
        );
        double? Number(int column) => totals.Column<object?>(totals.Schema.Columns[column].Name)[0].ToNumber();
        return Recording.From(
            numbers.Select(
                (name, i) =>
                    new
                    {
                        Column = name,
                        Mean = Number(1 + (4 * i)),
                        Sd = Number(2 + (4 * i)),
                        Min = Number(3 + (4 * i)),
                        Max = Number(4 + (4 * i)),
                    }
            )
        );
    }

    private static string? TryOverview(Recording table)
    {
        try
        {
            return table.OverviewTable().ToString();
        }
        catch (InsufficientMemoryException)
        {
            return null;
        }
    }

    private void Describe(Input input)
    {
        // First, so that a wrong name gives nothing but its error.
        IReadOnlyList<string?> names =
            input.Request.Table is null && input.Result is { } all ? [.. all.TableNames] : [input.Request.Table];
        var tables = names.Select(input.Table).ToList();

        _shell.PrintHeading(input.Request.FullPath);
        _shell.Print($"Format: {KindOf(input)}");
        if (input.Report is { UsedSidecar: false } report)
        {
            foreach (var line in report.ToString().Split('\n').Where(line => !line.StartsWith("Columns:", default)))
                _shell.Print(line);
        }

        if (input.Result is { } result)
        {
            _shell.Print(RunCounts.Of(result).ToString());
            _shell.Print($"Parameters: {string.Join(", ", input.Parameters)}");
        }

        foreach (var (name, table) in names.Zip(tables))
        {
            if (name is not null)
            {
                _shell.Print();
                _shell.PrintHeading($"Table {name}");
            }

            Describe(table, isInferred: input.Report is { UsedSidecar: false });
        }
    }

    private void Describe(Recording table, bool isInferred)
    {
        var areChanges = table.View.Timeline.Kind == RowKind.Changes;
        var complete = (table.IsComplete, isInferred) switch
        {
            (false, _) => "no; its run is still going, or did not end in order",
            (_, true) => "as far as can be told; only a sidecar says whether its run has ended",
            _ => "yes",
        };
        _shell.Print($"Rows: {Words.Number(table.RowCount)}{(areChanges ? ", recorded on change" : "")}");
        _shell.Print($"Complete: {complete}");
        _shell.Print();
        _shell.Print(ColumnsOf(table.Schema));
        _shell.Print();
        _shell.Results.Flush();
        var isSmall = table.RowCount * table.Schema.Columns.Count <= MostCellsInOverview;
        if (isSmall && TryOverview(table) is { } overview)
        {
            _shell.Results.WriteLine(overview);
            return;
        }

        _shell.Print(SummaryOf(table));
        _shell.Print(areChanges ? "Each change counts once, however long it lasted." : "");
        var limit = isSmall ? "needs more memory" : $"is for up to {Words.Count(MostCellsInOverview, "cell")}";
        _shell.Print($"A full overview {limit}: pass fewer --columns.");
    }
}
