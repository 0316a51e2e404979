namespace SimRecorder;

/// <summary>
/// How much of a table falls in each bin of a column, or on each of its values if they are not numbers.
/// </summary>
/// <param name="Bars">The middle and the height of each.</param>
/// <param name="Width">That of a bar.</param>
/// <param name="Names">For values that are not numbers, the name of each bar.</param>
/// <param name="LeftOut">The share that is null or not finite.</param>
internal sealed record Histogram(
    List<(double Place, double Height)> Bars,
    double Width,
    List<string>? Names,
    double LeftOut
)
{
    private const int MostNames = 1000;

    /// <param name="data">The table.</param>
    /// <param name="column">The values.</param>
    /// <param name="amount">Adds the one statistic that gives a bar's height.</param>
    /// <param name="bins">How many bars to have, if they are for numbers.</param>
    public static Histogram Of(
        Recording data,
        SchemaColumn column,
        Func<RecordingAggregateBuilder, string, RecordingAggregateBuilder> amount,
        int? bins
    )
    {
        var height = Schema.FreeName("Height", free =>
            data.Schema.Columns.Any(own => own.Name.Equals(free, StringComparison.OrdinalIgnoreCase))
        );
        RowBuffer Tally(TableView table, string by) =>
            new Recording(table).Aggregate(a => amount(a.GroupBy(by), height)).View.Load();
        if (NumberLine.Of(column) is null)
            return OfNames(Tally(data.View, column.Name), column);

        var binned = BinnedTable.Of(data.View, column, PlotAxis.ForValues(column).At, bins);
        if (binned.Bins is not { } ranges)
            return new([], Width: 1, Names: null, LeftOut: 1);
        var rows = Tally(binned.Table, binned.Column.Name);
        return From(rows, row => rows.Columns[0].As<double>()[row], ranges.Width, names: null);
    }

    /// <summary>The same with heights that add up to 1.</summary>
    public Histogram AsShares()
    {
        var total = Bars.Sum(bar => bar.Height);
        return total == 0 ? this : this with { Bars = Bars.ConvertAll(bar => (bar.Place, bar.Height / total)) };
    }

    private static Histogram OfNames(RowBuffer rows, SchemaColumn column)
    {
        if (rows.Capacity > MostNames)
        {
            var problem =
                $"Column '{column.Name}' has more than 1,000 values. Plot a number, or filter with Where first.";
            throw new InvalidOperationException(TerminalText.Escape(problem));
        }

        // Null sorts last.
        var values = new Categories(rows, column);
        var hasNull = rows.Capacity > 0 && rows.Columns[0].IsNull(rows.Capacity - 1);
        return From(rows, row => values.PlaceOf(row), width: 0.8, hasNull ? values.Names[..^1] : values.Names);
    }

    private static Histogram From(RowBuffer rows, Func<int, double> placeOf, double width, List<string>? names)
    {
        double HeightOf(int row) => Convert.ToDouble(rows.Columns[1].Box(row), provider: null);
        var byPresence = Enumerable.Range(0, rows.Capacity).ToLookup(rows.Columns[0].IsNull);
        var (kept, leftOut) = (byPresence[false].Sum(HeightOf), byPresence[true].Sum(HeightOf));
        var bars = byPresence[false].Select(row => (placeOf(row), HeightOf(row)));
        return new([.. bars], width, names, leftOut == 0 ? 0 : leftOut / (kept + leftOut));
    }
}
