namespace SimRecorder.Cli;

/// <summary>A view of the rows of one table.</summary>
internal abstract class ScopedView(string name, string label) : View(name, label)
{
    public sealed override Picture Draw(Form form, Input input, Func<Scope> scope) => Draw(form, scope());

    protected abstract Picture Draw(Form form, Scope scope);

    /// <summary>Such as <c> at Timestep 50</c>, or nothing.</summary>
    protected static string When(Scope scope, object? time)
    {
        if (scope.Roles.Time is not { } clock)
            return "";
        return time switch
        {
            null => " at all times",
            double real => $" at {scope.Schema[clock].Title} {real:G9}",
            _ => $" at {scope.Schema[clock].Title} {Cells.Spelled(time)}",
        };
    }

    /// <summary>Says so if the rows are of runs that are not alike.</summary>
    protected static void NotePooledRuns(Form form, Scope scope)
    {
        if (scope.HasRuns && !scope.Filters.Exists(filter => filter.Column == "Replicate"))
            form.Notes.Add("The rows of all runs that pass the filters are shown together.");
        else if (Split.SetsIn(scope.Input, scope.Filters).Count > 1)
            form.Notes.Add("The rows of all parameter sets that pass the filters are shown together.");
    }

    /// <summary>How many rows fall in each cell of a fine grid, in the place of a point for each.</summary>
    protected static Picture Density(Query rows, SchemaColumn x, SchemaColumn y, string title)
    {
        const int Bins = 100;
        var across = rows.WithBins(x.Name, Bins);
        var both = across.WithBins(y.Name, Bins);
        var totals = Totals.By(across.Schema.Columns[^1].Name, both.Schema.Columns[^1].Name).Count(both.Schema);
        var cells = both.Aggregate(totals);
        return new(HeatMap.Of(title, cells.Data, x, y, cells.Schema.Columns[^1], states: []).On(x, y), cells);
    }
}
