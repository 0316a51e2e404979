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
    /// Adds a column for each group, nested from the first variable to the last. Rows with a missing value are a last
    /// group of their own, which is left out of all comparisons.
    /// </summary>
    public TableOneBuilder GroupBy(params IEnumerable<string> columns) =>
        new(_spec with { Groups = SummarySource.CheckDistinct([.. _spec.Groups, .. Source.Names(columns)]) });

    /// <summary>Adds a total after each block of these grouping variables, which cannot be the topmost.</summary>
    public TableOneBuilder GroupTotals(params IEnumerable<string> columns) =>
        new(_spec with { GroupTotals = [.. _spec.GroupTotals, .. Source.Names(columns)] });

    /// <summary>Leaves out the rows with a missing value in a grouping variable, and counts them in a note.</summary>
    public TableOneBuilder HideMissingGroups() => new(_spec with { HidesMissingGroups = true });

    /// <summary>Describes a variable once more, below itself, under a name by which later calls know it.</summary>
    /// <exception cref="ArgumentException">The name is taken.</exception>
    public TableOneBuilder Repeat(string variable, string name)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        if (Source.Data.Schema.Has(name) || _spec.IsRepeat(name))
        {
            throw new ArgumentException(
                TerminalText.Escape($"'{name}' is a variable already. Choose another name."),
                nameof(name)
            );
        }

        return new(_spec with { Repeats = [.. _spec.Repeats, (name, _spec.ColumnOf(variable).Name)] });
    }

    /// <summary>Names a variable or a grouping variable in this table.</summary>
    public TableOneBuilder Label(string column, Content label) =>
        _spec.IsRepeat(column)
            ? Change([column], (spec, _) => spec with { Label = Content.Of(label) })
            : new(_spec with { Source = Source.WithLabel(column, label) });

    /// <summary>Puts these levels of a column first, in this order.</summary>
    /// <exception cref="ArgumentException">The column cannot hold one.</exception>
    public TableOneBuilder LevelOrder<T>(string column, params T[] levels) =>
        new(_spec with { Source = Source.WithLevelOrder(column, levels) });

    /// <summary>Names one level of a column in this table, with any content. Null is the missing one.</summary>
    /// <exception cref="ArgumentException">The column cannot hold it.</exception>
    public TableOneBuilder LabelLevel(string column, object? level, Content label) =>
        new(_spec with { Source = Source.WithLevelLabel(column, level, label) });

    /// <summary>
    /// Also shows the levels that no row has, in these columns or else in all: those of an enum, a bool, the schema
    /// and <c>LevelOrder</c>.
    /// </summary>
    public TableOneBuilder WithUnusedLevels(params IReadOnlyList<string> columns) =>
        new(_spec with { Source = Source.WithUnusedLevels(columns) });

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
    public TableOneBuilder NonNormal(params IEnumerable<string> variables) =>
        AsNumbers(variables, VariableKind.NonNormal);

    /// <summary>Describes these variables by <c>Median [Min, Max]</c>, and compares them by their ranks.</summary>
    /// <exception cref="ArgumentException">One does not hold numbers.</exception>
    public TableOneBuilder MinMax(params IEnumerable<string> variables) => AsNumbers(variables, VariableKind.MinMax);

    /// <summary>Gives each of these variables of two values one row, which counts its yes.</summary>
    /// <param name="variables">The variables.</param>
    /// <param name="yes">The value to count, which the row then names. By default true, 1, "yes" or "y".</param>
    public TableOneBuilder YesNo(ColumnNames variables, object? yes = null) =>
        Change(variables, (spec, column) =>
            spec with
            {
                Kind = VariableKind.Categorical,
                IsYesNo = true,
                Yes = LevelSpec.Typed(yes, column),
            }
        );

    /// <summary>Counts the values of these variables, such as coded integers, as levels.</summary>
    public TableOneBuilder Categorical(params IEnumerable<string> variables) =>
        Change(variables, (spec, _) => spec with { Kind = VariableKind.Categorical });

    /// <summary>
    /// Shows a variable's statistics and percentages with exactly so many decimals. Counts never take any.
    /// </summary>
    public TableOneBuilder Decimals(ColumnNames variables, int decimals) =>
        Change(variables, (spec, _) => spec with { Decimals = TableOptions.CheckDigits(decimals) });

    /// <summary>Sets what a level's count is a percentage of; by default all rows of its group.</summary>
    public TableOneBuilder PercentOf(PercentBase percentBase) => new(_spec with { PercentBase = Defined(percentBase) });

    /// <summary>Gives variables these statistics as their rows.</summary>
    public TableOneBuilder Analyze(ColumnNames variables, params IReadOnlyList<Stat> stats) =>
        Change(variables, (spec, column) => WithStats(spec, Stat.Checked(stats, column)));

    /// <summary>Gives variables rows of your own.</summary>
    public TableOneBuilder Analyze(ColumnNames variables, Analysis analysis) =>
        Change(variables, (spec, _) => spec with { Analysis = analysis, Stats = null });

    /// <summary>Gives every variable of a kind rows of your own, unless it has others.</summary>
    public TableOneBuilder Analyze(VariableKind kind, Analysis analysis) =>
        Change(kind, spec => spec with { Analysis = analysis });

    /// <summary>
    /// Adds a column of p-values, which compare all innermost groups and leave out missing values. If a key or a run
    /// has several rows, a note takes its place.
    /// </summary>
    /// <param name="adjustment">How they allow for there being one per variable.</param>
    public TableOneBuilder WithPValues(PAdjustment adjustment = PAdjustment.None) =>
        new(_spec with { ShowsP = true, Adjustment = Defined(adjustment) });

    /// <summary>Adds a column that names each variable's test.</summary>
    public TableOneBuilder WithTestNames() => new(_spec with { ShowsTestNames = true });

    /// <summary>
    /// For two groups, adds a column of differences of means and one of odds ratios, each with its 95% interval.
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
    /// <param name="combine">Makes one p-value of several; by default the least times their number.</param>
    public TableOneBuilder CombinePairwise(Func<IReadOnlyList<double>, double>? combine = null) =>
        new(_spec with { CombinePairs = combine ?? ManyComparisons.Least });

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

    private static VariableSpec WithStats(VariableSpec spec, Stat[] stats) =>
        spec with
        {
            Stats = stats,
            Analysis = (group, _) => stats.Select(stat => (stat.Label, stat.Apply(group))),
        };

    private TableOneBuilder AsNumbers(IEnumerable<string> variables, VariableKind kind) =>
        Change(variables, (spec, column) =>
        {
            if (column.IsNumeric)
                return spec with { Kind = kind };
            var message =
                $"{kind} is for numbers, and the column is {column.Name}: {column.Holds}. Leave it out of that call.";
            throw new ArgumentException(TerminalText.Escape(message), nameof(variables));
        });

    private TableOneBuilder Change(VariableKind kind, Func<VariableSpec, VariableSpec> change)
    {
        var current = _spec.ByKind.GetValueOrDefault(Defined(kind)) ?? new();
        return new(_spec with { ByKind = _spec.ByKind.SetItem(kind, change(current)) });
    }

    private TableOneBuilder Change(IEnumerable<string> variables, Func<VariableSpec, SchemaColumn, VariableSpec> change)
    {
        var byName = _spec.ByName;
        foreach (var given in variables)
        {
            var name = _spec.IsRepeat(given) ? given : _spec.ColumnOf(given).Name;
            var current = byName.GetValueOrDefault(name) ?? new();
            byName = byName.SetItem(name, change(current, _spec.ColumnOf(name)));
        }

        return new(_spec with { ByName = byName });
    }
}
