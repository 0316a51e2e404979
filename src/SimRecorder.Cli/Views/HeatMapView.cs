namespace SimRecorder.Cli;

internal sealed class HeatMapView(Moments moments) : ScopedView("grid", "Heat map")
{
    private const int LongestWholeSide = 2000;

    // For places that are not on a lattice.
    private const int BinsOfReals = 50;

    private static readonly ColumnField Value = new("column", "Column");
    private static readonly ColumnField Across = new("x", "Across", Accepts.Numbers);
    private static readonly ColumnField Up = new("y", "Up", Accepts.Numbers);

    protected override Picture Draw(Form form, Scope scope)
    {
        var usual = Usual.Sides(scope);
        var isPlaced = Guesses.Place(scope.Schema.Columns) is not null;
        var usualValue = isPlaced ? Usual.Column(scope) : null;
        if (usualValue == usual.X || usualValue == usual.Y)
            usualValue = null;
        var value = form.Column(Value, scope.Schema, usualValue, none: "(number of rows)");
        var (x, y) = (form.Column(Across, scope.Schema, usual.X), form.Column(Up, scope.Schema, usual.Y));
        var asked = value is null ? "" : form.Choose(Panel.Chart, "cell", "Of a cell's rows", StatisticsOf(value), "");
        scope.Filter(form);
        var time = moments.ChooseTime(form, scope, offersAll: false);
        if (x is null || y is null || x == y)
            throw new InvalidOperationException("A heat map needs two columns of numbers for its sides. Choose them.");

        var rows = moments.Rows(scope, time, [x.Name, y.Name, (value ?? x).Name]);
        var wide = rows.Data.CountDistinct([x.Name], LongestWholeSide);
        var high = rows.Data.CountDistinct([y.Name], LongestWholeSide);
        var (across, up) = (x.Name, y.Name);
        var isWhole = wide * high <= HeatMap.MostCells;
        if (!isWhole)
        {
            (rows, across) = Binned(rows, x, wide);
            (rows, up) = Binned(rows, y, high);
        }

        // The greatest keeps a peak that a block's mean would hide.
        var showsMean = isWhole && value is not null && Form.Suits(value, Accepts.Numbers);
        var usualStatistic = showsMean ? "Mean" : "Max";
        var statistic = asked == "" ? usualStatistic : asked;
        var counts = Totals.By(across, up).Count(rows.Schema);
        var cells = rows.Aggregate(value is null ? counts : counts.Of(statistic, value.Name));

        NotePooledRuns(form, scope);
        if (value is not null && cells.Data.Boxed(2).Max() is long most and > 1)
            form.Notes.Add($"A cell has up to {Words.Count(most, "row")}, and shows {Described(statistic, value)}.");
        var title = (value is null ? "Number of rows" : Axis.TitleOf(value)) + When(scope, time);
        var map = HeatMap.Of(title, cells.Data, x, y, value ?? cells.Schema.Columns[2]);
        return new(map.On(x, y), cells);
    }

    private static (Query Rows, string Side) Binned(Query rows, SchemaColumn side, int? count)
    {
        if (count <= HeatMap.LongestSide)
            return (rows, side.Name);
        var isLattice = count is not null || (side.IsNumeric && side.Arithmetic.IsWhole);
        var binned = rows.WithBins(side.Name, isLattice ? HeatMap.LongestSide : BinsOfReals);
        return (binned, binned.Schema.Columns[^1].Name);
    }

    private static List<Choice> StatisticsOf(SchemaColumn value)
    {
        List<Choice> choices = [new("", "(automatic)"), new("Max", "Greatest"), new("Min", "Least")];
        return Form.Suits(value, Accepts.Numbers) ? [.. choices, new("Mean", "Mean")] : choices;
    }

    private static string Described(string statistic, SchemaColumn value) =>
        (statistic, Form.Suits(value, Accepts.Numbers)) switch
        {
            ("Mean", _) => "their mean",
            ("Max", true) => "the greatest of them",
            ("Min", true) => "the least of them",
            ("Max", false) => "the state of them that comes last in order",
            _ => "the state of them that comes first in order",
        };
}
