namespace SimRecorder.Cli;

/// <summary>A chart, and the table of its numbers.</summary>
internal sealed record Picture(Chart Chart, Query Numbers);

/// <summary>
/// One tab of the page. It reads all its settings before any rows, so that its controls are there to mend an error.
/// </summary>
/// <param name="name">Its name in the address.</param>
/// <param name="label">Its name for people.</param>
internal abstract class View(string name, string label)
{
    public Choice Tab { get; } = new(name, label);

    public virtual bool Suits(Input input) => true;

    /// <param name="form">The settings.</param>
    /// <param name="input">As it is now.</param>
    /// <param name="scope">Gives the chosen table, and offers the controls for that.</param>
    public abstract Picture Draw(Form form, Input input, Func<Scope> scope);

    /// <summary>The number that a modeller most likely wants to see. Null if there is none.</summary>
    protected static SchemaColumn? UsualNumber(Scope scope)
    {
        var numbers = scope.Values.FindAll(column => Form.Suits(column, Accepts.Numbers));
        var place = Guesses.Place(scope.Schema.Columns);
        var telling = numbers.FindAll(column => !Guesses.IsLabel(column) && column != place?.X && column != place?.Y);

        // An agent's whole numbers are often traits, such as its age.
        var real = scope.Roles.Keys is []
            ? null
            : telling.Find(column => column.IsNumeric && !column.Arithmetic.IsWhole);
        return real ?? telling.FirstOrDefault() ?? numbers.FirstOrDefault();
    }

    /// <summary>The same for a column of any type.</summary>
    protected static SchemaColumn? UsualColumn(Scope scope) =>
        (scope.Roles.Keys is [] ? null : Guesses.State(scope.Values))
        ?? UsualNumber(scope)
        ?? scope.Values.FirstOrDefault();

    /// <summary>Such as <c> at Timestep 50</c>, or nothing.</summary>
    protected static string When(Scope scope, object? time)
    {
        if (scope.Roles.Time is not { } clock)
            return "";
        var shown =
            time is double real ? $"{real:G9}"
            : time is null ? null
            : Cells.Spelled(time);
        return shown is null ? " at all times" : $" at {scope.Schema[clock].Title} {shown}";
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
        return new(HeatMap.Of(title, cells.Data, x, y, cells.Schema.Columns[^1]), cells);
    }
}
