namespace SimRecorder.Tables;

/// <summary>
/// Describes variables overall and by group, as the first table of a paper does. Immutable: each call returns a new
/// builder.
/// </summary>
[TypeFormatterSource]
public sealed class TableOneBuilder : IShownAsHtml
{
    private readonly TableOneSpec _spec;

    internal TableOneBuilder(TableOneSpec spec) => _spec = spec;

    private SummarySource Source => _spec.Source;

    /// <summary>
    /// Adds a column for each group, nested from the first variable to the last. A missing value is a last group of its
    /// own.
    /// </summary>
    public TableOneBuilder GroupBy(params IEnumerable<string> columns) =>
        new(_spec with { Groups = SummarySource.CheckDistinct([.. _spec.Groups, .. Source.Names(columns)]) });

    /// <summary>Adds a total after each block of these grouping variables, which cannot be the topmost.</summary>
    public TableOneBuilder GroupTotals(params IEnumerable<string> columns) =>
        new(_spec with { GroupTotals = [.. _spec.GroupTotals, .. Source.Names(columns)] });

    /// <summary>Names a variable or a grouping variable in this table.</summary>
    public TableOneBuilder Label(string column, Content label) =>
        new(_spec with { Source = Source.WithLabel(column, label) });

    /// <summary>Sets the rounding, the footnote labels and the culture.</summary>
    public TableOneBuilder WithOptions(TableOptions options) =>
        new(_spec with { Source = Source with { Options = options } });

    /// <summary>Keeps groups in the order in which they first appear.</summary>
    public TableOneBuilder Unsorted() => new(_spec with { Source = Source with { IsSorted = false } });

    /// <summary>Leaves out the column of all rows.</summary>
    public TableOneBuilder HideTotal() => new(_spec with { HidesTotal = true });

    /// <summary>Sets the heading of every total.</summary>
    public TableOneBuilder TotalLabel(Content label) => new(_spec with { TotalLabel = Content.Of(label) });

    /// <summary>Puts <c>(n=4)</c> under each group and total.</summary>
    public TableOneBuilder WithGroupSizes() => new(_spec with { ShowsSizes = true });

    /// <summary>Describes these variables by <c>Median [Q1, Q3]</c>, and compares them by their ranks.</summary>
    /// <exception cref="ArgumentException">One does not hold numbers.</exception>
    public TableOneBuilder NonNormal(params IEnumerable<string> variables)
    {
        VariableSpec AsNonNormal(VariableSpec spec, SchemaColumn column)
        {
            if (column.IsNumeric)
                return spec with { Kind = VariableKind.NonNormal };
            var message =
                $"NonNormal is for numbers, and the column is {column.Name}: {column.Holds}. "
                + "Leave it out of that call.";
            throw new ArgumentException(TerminalText.Escape(message), nameof(variables));
        }

        return Change(variables, AsNonNormal);
    }

    /// <summary>Counts the values of these variables, such as coded integers, as levels.</summary>
    public TableOneBuilder Categorical(params IEnumerable<string> variables) =>
        Change(variables, (spec, _) => spec with { Kind = VariableKind.Categorical });

    /// <summary>
    /// Shows a variable's statistics, or its levels' percentages, with exactly so many decimals. Counts never take any.
    /// </summary>
    public TableOneBuilder Decimals(ColumnNames variables, int decimals) =>
        Change(variables, (spec, _) => spec with { Decimals = TableOptions.CheckDigits(decimals) });

    /// <summary>Sets what a level's count is a percentage of; by default all rows of its group.</summary>
    public TableOneBuilder PercentOf(PercentBase percentBase) => new(_spec with { PercentBase = Defined(percentBase) });

    /// <summary>Gives variables these statistics as their rows.</summary>
    public TableOneBuilder Analyze(ColumnNames variables, params IReadOnlyList<Stat> stats) =>
        Change(variables, (spec, column) => WithStats(spec, Stat.Checked(stats, column), column));

    /// <summary>Gives variables rows of your own.</summary>
    public TableOneBuilder Analyze(ColumnNames variables, Analysis analysis) =>
        Change(variables, (spec, _) => spec with { Analysis = analysis });

    /// <summary>Gives every variable of a kind rows of your own, unless it has others.</summary>
    public TableOneBuilder Analyze(VariableKind kind, Analysis analysis) =>
        Change(kind, spec => spec with { Analysis = analysis });

    /// <summary>Adds a column of p-values, which compare all innermost groups and leave out missing values.</summary>
    /// <param name="adjustment">How they allow for there being one per variable.</param>
    public TableOneBuilder WithPValues(PAdjustment adjustment = PAdjustment.None) =>
        new(_spec with { ShowsP = true, Adjustment = Defined(adjustment) });

    /// <summary>Adds a column that names each variable's test.</summary>
    public TableOneBuilder WithTestNames() => new(_spec with { ShowsTestNames = true });

    /// <summary>
    /// Adds a column of 95% intervals for two groups: of the first mean less the second, or of Fisher's odds ratio.
    /// </summary>
    public TableOneBuilder WithConfidenceIntervals() => new(_spec with { ShowsIntervals = true });

    /// <summary>Adds a column of standardised mean differences, averaged over every pair of groups.</summary>
    public TableOneBuilder WithSmd() => new(_spec with { ShowsSmd = true });

    /// <summary>Compares these variables by another test.</summary>
    public TableOneBuilder WithTest(ColumnNames variables, GroupTest test) =>
        Change(variables, (spec, _) => spec with { Test = test });

    /// <summary>Compares every variable of a kind by another test, unless it has its own.</summary>
    public TableOneBuilder WithTest(VariableKind kind, GroupTest test) =>
        Change(kind, spec => spec with { Test = test });

    /// <summary>
    /// With more than two groups, tests numeric variables in each pair and combines the p-values. Pairs that share a
    /// group are not independent.
    /// </summary>
    /// <param name="combine">Makes one p-value of several; by default Fisher's method.</param>
    public TableOneBuilder CombinePairwise(Func<IReadOnlyList<double>, double>? combine = null) =>
        new(_spec with { CombinePairs = combine ?? ManyComparisons.FishersMethod });

    /// <summary>Adds columns of your own that compare the groups.</summary>
    public TableOneBuilder Compare(GroupComparison comparison) => new(_spec with { Comparison = comparison });

    /// <summary>Reads the data once and makes the table.</summary>
    /// <exception cref="InvalidOperationException">
    /// The settings contradict each other, a variable has over 1,000 levels, or there are too many groups.
    /// </exception>
    public Table Build() => new(TableOneGrid.Build(_spec));

    /// <summary>The table's numbers, unrounded, in the columns Variable, Level, Group, Statistic and Value.</summary>
    public Recording ToRecording() => TableOneGrid.Numbers(_spec);

    /// <summary>The table so far, as text.</summary>
    public override string ToString() => Build().ToText();

    /// <summary>The table so far, as HTML, which is what a notebook shows.</summary>
    public string ToHtml() => Build().ToHtml();

    private static T Defined<T>(T value)
        where T : struct, Enum
    {
        if (Enum.IsDefined(value))
            return value;
        var choices = string.Join(", ", Enum.GetNames<T>());
        throw new ArgumentOutOfRangeException(nameof(value), value, $"Choose from {choices}.");
    }

    private static VariableSpec WithStats(VariableSpec spec, Stat[] stats, SchemaColumn column) =>
        spec with
        {
            Stats = stats,
            Analysis = (group, _) => stats.Select(stat => (stat.Label, stat.Apply(group, column))),
        };

    private TableOneBuilder Change(VariableKind kind, Func<VariableSpec, VariableSpec> change)
    {
        var current = _spec.ByKind.GetValueOrDefault(Defined(kind)) ?? new();
        return new(_spec with { ByKind = _spec.ByKind.SetItem(kind, change(current)) });
    }

    private TableOneBuilder Change(IEnumerable<string> variables, Func<VariableSpec, SchemaColumn, VariableSpec> change)
    {
        var byName = _spec.ByName;
        foreach (var name in Source.Names(variables))
        {
            var current = byName.GetValueOrDefault(name) ?? new();
            byName = byName.SetItem(name, change(current, Source.Data.Schema[name]));
        }

        return new(_spec with { ByName = byName });
    }
}
