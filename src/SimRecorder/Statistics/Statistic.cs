namespace SimRecorder;

/// <summary>A statistic at work on one column: how to get its result for a group.</summary>
/// <param name="Type">The type of the results.</param>
/// <param name="ResultOf">Gives a group's result, which may be null.</param>
internal sealed record Formula(Type Type, Func<int, ScalarValue> ResultOf)
{
    public bool IsNullable { get; init; } = true;

    /// <summary>Whether a group's sum has outgrown its type. The result is then infinite, or means nothing.</summary>
    public Func<int, bool> HasOverflowed { get; init; } = _ => false;

    /// <summary>The result of a formula that gives doubles.</summary>
    public double? NumberOf(int group) => ResultOf(group) is { IsNull: false } result ? result.As<double>() : null;
}

/// <summary>
/// The one list of statistics, for recorders, tables and plots. Each says what it keeps of a column, and makes its
/// result of that. They skip nulls, and are null for a group that has nothing else.
/// </summary>
internal sealed class Statistic
{
    private readonly Func<ColumnTotals, Formula> _formulaFor;

    private Statistic(string name, Func<ColumnTotals, Formula> formulaFor)
    {
        Name = name;
        _formulaFor = formulaFor;
    }

    /// <summary>The number of bools that are true, which is never null.</summary>
    public static Statistic CountTrue { get; } = new("Count", column => Sums.Sum(column) with { IsNullable = false });

    public static Statistic Sum { get; } = new("Sum", Sums.Sum);

    /// <summary>The same for an aggregate, where the sum of nothing is 0.</summary>
    public static Statistic Total { get; } = new("Sum", Sums.Sum) { HasResultOfNothing = true };

    public static Statistic Mean { get; } = new("Mean", Sums.Mean);

    public static Statistic Variance { get; } = Of<Spread>("Variance", spread => spread.Variance);

    public static Statistic Sd { get; } = Of<Spread>("Sd", spread => Root(spread.Variance));

    public static Statistic Min { get; } = Extreme("Min", isGreatest: false);

    public static Statistic Max { get; } = Extreme("Max", isGreatest: true);

    public static Statistic Median { get; } = Quantile(0.5, "Median");

    /// <summary>The number of values that are not null.</summary>
    public static Statistic Present { get; } = new("Present", PresentIn) { NeedsNumbers = false };

    public static Statistic WeightedMean { get; } = Of<WeightedMoments>("TimeMean", moments => moments.Mean);

    public static Statistic WeightedSd { get; } = Of<WeightedMoments>("TimeSd", moments => Root(moments.Variance));

    /// <summary>The weight of the values that are not null.</summary>
    public static Statistic Weight { get; } = Of<WeightedMoments>("Weight", moments => moments.Weight);

    /// <summary>What the name of its column starts with.</summary>
    public string Name { get; }

    /// <summary>Whether each value counts by the weight of its row.</summary>
    public bool IsWeighted { get; private init; }

    /// <summary>Whether it takes only numbers and bools, rather than any scalar.</summary>
    public bool NeedsNumbers { get; private init; } = true;

    private bool HasResultOfNothing { get; init; }

    public static Statistic Quantile(double probability, string? name = null)
    {
        Quantiles.CheckProbability(probability);
        return Of<Sample>(name ?? Quantiles.Label(probability), sample => Quantiles.Of(sample.Values, probability));
    }

    /// <summary>The least value that has at least this share of the weight at or below it.</summary>
    public static Statistic WeightedQuantile(double probability)
    {
        Quantiles.CheckProbability(probability);
        return Of<ValueWeights>("Time" + Quantiles.Label(probability), weights => weights.Quantile(probability));
    }

    /// <summary>Has the totals keep what this statistic needs.</summary>
    public Formula For(ColumnTotals column)
    {
        var formula = _formulaFor(column);
        if (!formula.IsNullable || HasResultOfNothing)
            return formula;
        return formula with
        {
            ResultOf = group => column.Present(group) == 0 ? ScalarValue.Null : formula.ResultOf(group),
        };
    }

    private static Statistic Of<TValue>(string name, Func<TValue, double?> resultOf)
        where TValue : struct, IRunningValue<TValue>
    {
        return new(name, FormulaFor) { IsWeighted = TValue.IsWeighted };

        Formula FormulaFor(ColumnTotals column)
        {
            var kept = column.Keep<TValue>();
            return new(typeof(double), group => ScalarValue.Of(resultOf(kept[group])));
        }
    }

    private static Statistic Extreme(string name, bool isGreatest)
    {
        return new(name, FormulaFor) { NeedsNumbers = false };

        Formula FormulaFor(ColumnTotals column)
        {
            var extremes = column.KeepExtremes(isGreatest);
            return new(column.Column.Type, group => extremes[group]);
        }
    }

    private static Formula PresentIn(ColumnTotals column) =>
        new(typeof(long), group => ScalarValue.Of(column.Present(group))) { IsNullable = false };

    private static double? Root(double? variance) => variance is { } known ? Math.Sqrt(known) : null;
}
