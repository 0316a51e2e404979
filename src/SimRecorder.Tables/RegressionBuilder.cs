namespace SimRecorder.Tables;

/// <summary>
/// A linear or logistic model of one column on others, and its table. Rows with a null in any of them are left out.
/// Immutable: each call returns a new builder.
/// </summary>
[TypeFormatterSource]
public sealed class RegressionBuilder : IShownAsHtml
{
    private readonly ModelSpec _spec;

    internal RegressionBuilder(ModelSpec spec) => _spec = spec;

    private SummarySource Source => _spec.Source;

    /// <summary>Takes the values of these terms, such as coded integers, as levels.</summary>
    public RegressionBuilder Categorical(params IEnumerable<string> terms) =>
        new(_spec with { Categorical = [.. _spec.Categorical, .. Source.Names(terms)] });

    /// <summary>
    /// Makes a term categorical, and compares its other levels with this one. By default that is the first.
    /// </summary>
    /// <exception cref="ArgumentException">The column is the outcome, or cannot hold the level.</exception>
    public RegressionBuilder Reference(string term, object level)
    {
        ArgumentNullException.ThrowIfNull(level);
        var column = Source.Data.Schema[term];
        if (column.Name == _spec.Outcome)
            throw new ArgumentException("Only a term has a reference. For the outcome, use Event.", nameof(term));
        var source = Source.WithLevels(term, spec => spec with { Leader = LevelSpec.Typed(level, column) });
        return new RegressionBuilder(_spec with { Source = source }).Categorical(term);
    }

    /// <summary>
    /// Lets the effect of each of two columns depend on the other. Both become terms, if they are not yet.
    /// </summary>
    public RegressionBuilder Interaction(string first, string second)
    {
        var pair = Source.Names([first, second]);
        return new(
            _spec.WithTerms([
                [pair[0]],
                [pair[1]],
                pair,
            ])
        );
    }

    /// <summary>
    /// Sets the value of the outcome whose odds a logistic model gives. By default it is the second of two, such as
    /// true or 1.
    /// </summary>
    /// <exception cref="InvalidOperationException">The model is linear.</exception>
    public RegressionBuilder Event(object level)
    {
        ArgumentNullException.ThrowIfNull(level);
        if (!_spec.IsLogistic)
            throw new InvalidOperationException("A linear model has no event. Use LogisticRegression.");
        return new(_spec with { Event = LevelSpec.Typed(level, Source.Data.Schema[_spec.Outcome]) });
    }

    /// <summary>
    /// Takes only rows that differ in these columns as independent, and gives cluster-robust errors. By default, rows
    /// are clustered by their run's seed, and within one run by their key.
    /// </summary>
    /// <exception cref="ArgumentException">No column is named.</exception>
    public RegressionBuilder ClusterBy(params IEnumerable<string> columns) =>
        Source.Names(columns).Distinct().ToArray() is [_, ..] names
            ? new(_spec with { ClusterBy = names, HasPlainErrors = false })
            : throw new ArgumentException("Name a column, as in ClusterBy(\"Town\").", nameof(columns));

    /// <summary>Takes the rows as independent and alike in spread, whatever they show, as R's <c>lm</c> does.</summary>
    public RegressionBuilder PlainErrors() => new(_spec with { HasPlainErrors = true });

    /// <summary>Sets the confidence of the intervals, 0.95 by default.</summary>
    public RegressionBuilder Confidence(double level)
    {
        StudentEstimate.CheckLevel(level);
        return new(_spec with { Level = level });
    }

    /// <summary>Shows estimates with so many decimals. By default each has those that its interval justifies.</summary>
    public RegressionBuilder Decimals(int decimals) => new(_spec with { Decimals = IntervalDigits.Checked(decimals) });

    /// <summary>Leaves the intercept out of the table. It stays in the model.</summary>
    public RegressionBuilder HideIntercept() => new(_spec with { HidesIntercept = true });

    /// <summary>Leaves out the rows about the model as a whole, as for a stack of models with one term each.</summary>
    public RegressionBuilder HideFooter() => new(_spec with { HidesFooter = true });

    /// <summary>Names a term or the outcome in this table.</summary>
    public RegressionBuilder Label(string column, Content label) =>
        new(_spec with { Source = Source.WithLabel(column, label) });

    /// <inheritdoc cref="TableOneBuilder.LevelOrder"/>
    public RegressionBuilder LevelOrder<T>(string column, params T[] levels) =>
        new(_spec with { Source = Source.WithLevelOrder(column, levels) });

    /// <inheritdoc cref="TableOneBuilder.LabelLevel"/>
    public RegressionBuilder LabelLevel(string column, object? level, Content label) =>
        new(_spec with { Source = Source.WithLevelLabel(column, level, label) });

    /// <inheritdoc cref="TableOneBuilder.WithOptions"/>
    public RegressionBuilder WithOptions(TableOptions options) =>
        new(_spec with { Source = Source with { Options = options } });

    /// <summary>Fits the model, in a few passes over the data.</summary>
    /// <exception cref="InvalidOperationException">
    /// Terms are collinear or separate the outcome, there are too few rows, a value is NaN, or there are more than 500
    /// coefficients.
    /// </exception>
    public RegressionFit Fit() => new FittedModel(_spec).Fit;

    /// <summary>Fits the model and makes its table.</summary>
    /// <inheritdoc cref="Fit" path="/exception"/>
    public Table Build() => new(new RegressionGrid(new FittedModel(_spec)).Build());

    /// <summary>The model's numbers, unrounded, in the columns Term, Level, Statistic and Value.</summary>
    public Recording ToRecording() => new RegressionGrid(new FittedModel(_spec)).Numbers();

    /// <summary>The table so far, as text.</summary>
    public override string ToString() => Build().ToText();

    /// <summary>The table so far, as HTML, which is what a notebook shows.</summary>
    public string ToHtml() => Build().ToHtml();

    internal RegressionBuilder WithNotes(IEnumerable<Content> notes) => new(_spec with { Notes = [.. notes] });
}
