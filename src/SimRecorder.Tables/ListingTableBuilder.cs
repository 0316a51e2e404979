namespace SimRecorder.Tables;

/// <summary>
/// Pivots the raw values of one variable by groups, one record to a cell. Immutable: each call returns a new builder.
/// </summary>
[TypeFormatterSource]
public sealed class ListingTableBuilder : IShownAsHtml
{
    private readonly PivotSpec _spec;

    internal ListingTableBuilder(PivotSpec spec) => _spec = spec;

    /// <inheritdoc cref="SummaryTableBuilder.Rows"/>
    public ListingTableBuilder Rows(params IEnumerable<string> columns) => new(_spec.WithRows(columns));

    /// <inheritdoc cref="SummaryTableBuilder.Columns"/>
    public ListingTableBuilder Columns(params IEnumerable<string> columns) => new(_spec.WithColumns(columns));

    /// <summary>Adds rows at the end that summarise each column.</summary>
    public ListingTableBuilder SummarizeRows(params IReadOnlyList<Stat> stats) =>
        new(_spec.WithRowSummaries(null, stats));

    /// <summary>Adds rows after each level of a row variable that summarise each column.</summary>
    public ListingTableBuilder SummarizeRows(string per, params IReadOnlyList<Stat> stats) =>
        new(_spec.WithRowSummaries(per, stats));

    /// <summary>Adds columns at the end that summarise each row.</summary>
    public ListingTableBuilder SummarizeColumns(params IReadOnlyList<Stat> stats) =>
        new(_spec.WithColumnSummaries(null, stats));

    /// <summary>Adds columns after each level of a column variable that summarise each row.</summary>
    public ListingTableBuilder SummarizeColumns(string per, params IReadOnlyList<Stat> stats) =>
        new(_spec.WithColumnSummaries(per, stats));

    /// <inheritdoc cref="SummaryTableBuilder.HideVariableHeader"/>
    public ListingTableBuilder HideVariableHeader() => new(_spec with { HidesVariable = true });

    /// <inheritdoc cref="TableOneBuilder.Label"/>
    public ListingTableBuilder Label(string column, Content label) =>
        new(_spec with { Source = _spec.Source.WithLabel(column, label) });

    /// <inheritdoc cref="TableOneBuilder.LevelOrder"/>
    public ListingTableBuilder LevelOrder<T>(string column, params T[] levels) =>
        new(_spec with { Source = _spec.Source.WithLevelOrder(column, levels) });

    /// <inheritdoc cref="TableOneBuilder.LabelLevel"/>
    public ListingTableBuilder LabelLevel(string column, object? level, Content label) =>
        new(_spec with { Source = _spec.Source.WithLevelLabel(column, level, label) });

    /// <inheritdoc cref="TableOneBuilder.WithOptions"/>
    public ListingTableBuilder WithOptions(TableOptions options) =>
        new(_spec with { Source = _spec.Source with { Options = options } });

    /// <inheritdoc cref="TableOneBuilder.Unsorted"/>
    public ListingTableBuilder Unsorted() => new(_spec with { Source = _spec.Source with { IsSorted = false } });

    /// <summary>Reads the data once and makes the table.</summary>
    /// <exception cref="InvalidOperationException">
    /// Two records share a cell, which the message shows, or there are too many groups.
    /// </exception>
    public Table Build() => new(PivotGrid.Build(WholePage()));

    /// <summary>
    /// Makes the table as pages, by rows first. A section is one key, or all the keys that one summary covers.
    /// </summary>
    /// <param name="rows">The sections of rows on a page, or null for all.</param>
    /// <param name="columns">The sections of columns on a page, or null for all.</param>
    public PagedTable BuildPages(int? rows = null, int? columns = null)
    {
        if ((rows is null && columns is null) || rows < 1 || columns < 1)
            throw new ArgumentException("Pass at least 1 for rows, for columns, or for both.", nameof(rows));

        var pages = ListingPages.Of(_spec, rows, columns);
        return new(pages.Select(page => new TablePage(new Table(page.Parts), page.RowSections, page.ColumnSections)));
    }

    /// <inheritdoc cref="SummaryTableBuilder.ToRecording"/>
    public Recording ToRecording() => PivotNumbers.Of(WholePage());

    /// <summary>The table so far, as text.</summary>
    public override string ToString() => Build().ToText();

    /// <summary>The table so far, as HTML, which is what a notebook shows.</summary>
    public string ToHtml() => Build().ToHtml();

    private PivotPage WholePage() => PivotPage.Whole(_spec, maxGroups: Table.MaxCells);
}
