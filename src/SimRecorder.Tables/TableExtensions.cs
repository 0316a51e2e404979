namespace SimRecorder.Tables;

/// <summary>Makes tables from a recording.</summary>
public static class TableExtensions
{
    /// <summary>Begins a table of the rows as they are, to be given titles, spanners, formats and notes.</summary>
    public static StyledTableBuilder Style(this Recording data)
    {
        ArgumentNullException.ThrowIfNull(data);
        var columns = data.Schema.Columns.Select(column => new ColumnSpec(column));
        return new(new StyleSpec(data, new TableOptions(), [.. columns]));
    }

    /// <summary>Begins a plain table of these columns, in this order, or else of all.</summary>
    public static SimpleTableBuilder SimpleTable(this Recording data, params IReadOnlyList<string> columns)
    {
        ArgumentNullException.ThrowIfNull(data);
        ArgumentNullException.ThrowIfNull(columns);
        var chosen = columns.Count == 0 ? data : data.Select(columns);
        return new(chosen.Style().Align(TextAlignment.Center), chosen.Schema, null);
    }

    /// <summary>
    /// Begins a Table 1, which describes these variables, or else all but the grouping ones, overall and by group.
    /// </summary>
    public static TableOneBuilder TableOne(this Recording data, params IReadOnlyList<string> variables)
    {
        var source = new SummarySource(data);
        return new(new TableOneSpec(source, source.Names(variables)));
    }

    /// <summary>Begins a table of one variable's raw values, laid out by rows and columns of groups.</summary>
    public static ListingTableBuilder ListingTable(this Recording data, string variable) =>
        new(new PivotSpec(new SummarySource(data), data.Schema[variable].Name, CellStats: []));

    /// <summary>Begins a table of one variable's statistics, by rows and columns of groups.</summary>
    /// <exception cref="ArgumentException">No statistic is given, or one does not suit the variable.</exception>
    public static SummaryTableBuilder SummaryTable(
        this Recording data,
        string variable,
        params IReadOnlyList<Stat> stats
    )
    {
        var source = new SummarySource(data);
        var column = data.Schema[variable];
        return new(new PivotSpec(source, column.Name, Stat.Checked(stats, column)));
    }

    /// <summary>
    /// Begins a table with a row about each column: its type, statistics, frequencies, a graph and its missing values.
    /// </summary>
    public static OverviewTableBuilder OverviewTable(this Recording data) =>
        new(new SummarySource(data), maxLevels: 10);

    /// <summary>
    /// What <c>Estimate</c>, <c>CompareWith</c> or <c>BatchMeans</c> has given, as "mean (low, high)" for each
    /// parameter set and outcome, with the method in a footnote.
    /// </summary>
    /// <param name="estimates">The estimates, or some of their rows.</param>
    /// <param name="decimals">By default, as many as show two digits of the widest interval's half.</param>
    /// <exception cref="ArgumentException">The table holds no estimates.</exception>
    public static Table EstimateTable(this Recording estimates, int? decimals = null)
    {
        ArgumentNullException.ThrowIfNull(estimates);
        return new(new EstimateGrid(estimates, IntervalDigits.Checked(decimals)).Build());
    }

    /// <summary>
    /// What a design's <c>Indices</c> or <c>Effects</c> has given, with a row for each factor and the method in a
    /// footnote.
    /// </summary>
    /// <param name="indices">The indices or effects, or some of their rows.</param>
    /// <param name="decimals">By default two for indices, and for effects as many as their intervals justify.</param>
    /// <exception cref="ArgumentException">The table holds neither.</exception>
    public static Table SensitivityTable(this Recording indices, int? decimals = null)
    {
        ArgumentNullException.ThrowIfNull(indices);
        return new(new SensitivityGrid(indices, IntervalDigits.Checked(decimals)).Build());
    }
}
