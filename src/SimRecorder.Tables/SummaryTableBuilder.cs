namespace SimRecorder.Tables;

/// <summary>
/// Pivots statistics of one variable by groups. Only combinations that occur are filled. Immutable: each call returns a
/// new builder.
/// </summary>
[TypeFormatterSource]
public sealed class SummaryTableBuilder : IShownAsHtml
{
    private readonly PivotSpec _spec;

    internal SummaryTableBuilder(PivotSpec spec) => _spec = spec;

    /// <summary>Groups the rows, nested from the first variable to the last.</summary>
    public SummaryTableBuilder Rows(params IEnumerable<string> columns) => new(_spec.WithRows(columns));

    /// <summary>Groups the columns, nested from the first variable to the last.</summary>
    public SummaryTableBuilder Columns(params IEnumerable<string> columns) => new(_spec.WithColumns(columns));

    /// <summary>Adds rows at the end that summarise the records of all rows.</summary>
    public SummaryTableBuilder SummarizeRows(params IReadOnlyList<Stat> stats) =>
        new(_spec.WithRowSummaries(null, stats));

    /// <summary>Adds rows after each level of a row variable that summarise all its records.</summary>
    public SummaryTableBuilder SummarizeRows(string per, params IReadOnlyList<Stat> stats) =>
        new(_spec.WithRowSummaries(per, stats));

    /// <summary>Leaves the variable's name out of the header.</summary>
    public SummaryTableBuilder HideVariableHeader() => new(_spec with { HidesVariable = true });

    /// <inheritdoc cref="TableOneBuilder.Label"/>
    public SummaryTableBuilder Label(string column, Content label) =>
        new(_spec with { Source = _spec.Source.WithLabel(column, label) });

    /// <inheritdoc cref="TableOneBuilder.LevelOrder"/>
    public SummaryTableBuilder LevelOrder<T>(string column, params T[] levels) =>
        new(_spec with { Source = _spec.Source.WithLevelOrder(column, levels) });

    /// <inheritdoc cref="TableOneBuilder.LabelLevel"/>
    public SummaryTableBuilder LabelLevel(string column, object? level, Content label) =>
        new(_spec with { Source = _spec.Source.WithLevelLabel(column, level, label) });

    /// <inheritdoc cref="TableOneBuilder.WithUnusedLevels"/>
    public SummaryTableBuilder WithUnusedLevels(params IReadOnlyList<string> columns) =>
        new(_spec with { Source = _spec.Source.WithUnusedLevels(columns) });

    /// <inheritdoc cref="TableOneBuilder.WithOptions"/>
    public SummaryTableBuilder WithOptions(TableOptions options) =>
        new(_spec with { Source = _spec.Source with { Options = options } });

    /// <inheritdoc cref="TableOneBuilder.Unsorted"/>
    public SummaryTableBuilder Unsorted() => new(_spec with { Source = _spec.Source with { IsSorted = false } });

    /// <summary>Reads the data once and makes the table.</summary>
    /// <exception cref="InvalidOperationException">There are too many groups.</exception>
    public Table Build() => new(PivotGrid.Build(WholePage()));

    /// <summary>The table's numbers, unrounded, in the grouping columns and then Scope, Statistic and Value.</summary>
    public Recording ToRecording() => PivotNumbers.Of(WholePage());

    /// <summary>The table so far, as text.</summary>
    public override string ToString() => Build().ToText();

    /// <summary>The table so far, as HTML, which is what a notebook shows.</summary>
    public string ToHtml() => Build().ToHtml();

    private PivotPage WholePage() => PivotPage.Whole(_spec, maxGroups: Table.MaxCells / _spec.CellStats.Length);
}
