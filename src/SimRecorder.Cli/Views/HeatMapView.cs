namespace SimRecorder.Cli;

internal sealed class HeatMapView(Moments moments, AllTimes allTimes) : ScopedView("grid", "Heat map")
{
    private const int LongestWholeSide = 2000;
    private const int FewestBinsOfReals = 5;
    private const int MostBinsOfReals = 50;

    private static readonly ColumnField Value = new("column", "Column");
    private static readonly ColumnField Across = new("x", "X axis", Accepts.Numbers);
    private static readonly ColumnField Up = new("y", "Y axis", Accepts.Numbers);

    protected override Picture Draw(Form form, Scope scope)
    {
        var usual = Usual.Sides(scope);
        var usualValue = Usual.IsGrid(scope) ? Usual.Column(scope) : null;
        if (usualValue == usual.X || usualValue == usual.Y)
            usualValue = null;
        var value = form.Column(Value, scope.Schema, usualValue, none: "(number of rows)");
        var isNumber = value is not null && Form.Suits(value, Accepts.Numbers);
        var (x, y) = (form.Column(Across, scope.Schema, usual.X), form.Column(Up, scope.Schema, usual.Y));
        var asked = value is null ? "" : form.Choose(Panel.Chart, "cell", "Per cell", StatisticsOf(isNumber), "");
        scope.Filter(form);
        var time = moments.ChooseTime(form, scope, offersAll: false);
        if (x is null || y is null || x == y)
            throw new InvalidOperationException("A heat map needs two columns of numbers for its sides. Choose them.");
        var range = isNumber ? allTimes.ChooseRanges(form, scope, time, value!)[0] : null;

        var (rows, across, up) = InCells(moments.Rows(scope, time, [x.Name, y.Name, (value ?? x).Name]), x, y);

        // The greatest keeps a peak that a block's mean would hide.
        var usualStatistic = isNumber && (across, up) == (x.Name, y.Name) ? "Mean" : "Max";
        var statistic = asked == "" ? usualStatistic : asked;
        var counts = Totals.By(across, up).Count(rows.Schema);
        var cells = rows.Aggregate(value is null ? counts : counts.Of(statistic, value.Name));

        NotePooledRuns(form, scope);
        if (value is not null && cells.Data.Boxed(2).Max() is long most and > 1)
            form.Notes.Add($"A cell has up to {Words.Count(most, "row")}, and shows {Described(statistic, isNumber)}.");
        var title = (value is null ? "Number of rows" : Axis.TitleOf(value)) + When(scope, time);
        var states = value is null || isNumber ? [] : allTimes.StatesOf(scope, value);
        var map = HeatMap.Of(title, cells.Data, x, y, value ?? cells.Schema.Columns[2], states);
        return new((map with { Value = map.Value with { Range = range } }).On(x, y), cells);
    }

    /// <returns>The rows, and the two columns that give their cells.</returns>
    private static (Query Rows, string Across, string Up) InCells(Query rows, SchemaColumn x, SchemaColumn y)
    {
        var wide = rows.Data.CountDistinct([x.Name], LongestWholeSide);
        var high = rows.Data.CountDistinct([y.Name], LongestWholeSide);
        var (count, fits) = (rows.Data.RowCount, wide * high <= HeatMap.MostCells);
        var across = SideOf(x, wide);
        var up = SideOf(y, high);
        return (rows, across, up);

        string SideOf(SchemaColumn side, int? places)
        {
            // The places of a lattice repeat, or it is a single line.
            var isWhole = side.HasArithmetic && side.Arithmetic.IsWhole;
            var isLattice = isWhole || 2 * places <= count || wide == 1 || high == 1;
            if (isLattice && (fits || places <= HeatMap.LongestSide))
                return side.Name;
            var ofReals = (int)Math.Clamp(Math.Sqrt(count), FewestBinsOfReals, MostBinsOfReals);
            rows = rows.WithBins(side.Name, isLattice ? HeatMap.LongestSide : ofReals);
            return rows.Schema.Columns[^1].Name;
        }
    }

    private static List<Choice> StatisticsOf(bool isNumber) =>
        isNumber
            ? [new("", "(automatic)"), new("Max", "Greatest"), new("Min", "Least"), new("Mean", "Mean")]
            : [new("", "Last state"), new("Min", "First state")];

    private static string Described(string statistic, bool isNumber) =>
        (statistic, isNumber) switch
        {
            ("Mean", _) => "their mean",
            ("Max", true) => "the greatest of them",
            ("Min", true) => "the least of them",
            ("Max", false) => "whichever of their states sorts last",
            _ => "whichever of their states sorts first",
        };
}
