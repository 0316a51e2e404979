namespace SimRecorder.Cli;

internal sealed class RunsView() : View("runs", "Runs")
{
    private static readonly Choice[] States =
    [
        new("", "(all)"),
        new(nameof(RunStatus.Finished), "Done"),
        new(nameof(RunStatus.Failed), "Failed"),
        new(nameof(RunStatus.Pending), "Left"),
    ];

    public override bool Suits(Input input) => input.Result is not null;

    public override Picture Draw(Form form, Input input, Func<Scope> scope)
    {
        var state = form.Choose(Panel.Chart, "status", "Status", States, "");
        var filters = FilterControls.OfParameters(form, input);
        var runs = new Query(input.Result!.Runs, Query.Chain(input.Code, "Runs"));
        if (state != "")
            runs = runs.WhereAmong(runs.Schema[RunCounts.ColumnsOf(runs.Data).Status], [Enum.Parse<RunStatus>(state)]);
        runs = runs.Where(filters);

        // What tells most comes first, so that a narrow window has it.
        var (status, error) = RunCounts.ColumnsOf(runs.Data);
        string[] first = [status, .. input.Parameters, "Replicate", error];
        return RowPage.Of(form, runs.Select(first.Union(runs.Schema.Columns.Select(column => column.Name))), "Run");
    }
}
