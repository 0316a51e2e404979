namespace SimRecorder.Tables;

/// <summary>
/// A labelled statistic. Immutable. The built-in ones skip missing values, are missing when none is left, and are NaN
/// if a value is.
/// </summary>
public sealed record Stat
{
    // A double holds every whole number below this.
    private const long ExactInDouble = 1L << 53;

    private Stat(Content label, Func<GroupValues, object?> compute)
    {
        Label = label;
        Compute = compute;
    }

    /// <summary>The number of values that are not missing.</summary>
    public static Stat Count { get; } = new("Count", values => values.Present);

    /// <summary>The sum.</summary>
    public static Stat Sum { get; } = From(Statistic.Sum) with { KeepsWhole = true };

    /// <summary>The mean. For a bool, the share that is true.</summary>
    public static Stat Mean { get; } =
        Numeric("Mean", values => values.Mean) with
        {
            WeighsRows = true,
            IsShareOfBools = true,
        };

    /// <summary>The sample standard deviation, with n - 1. For one value it is NaN, which tables show as NC.</summary>
    public static Stat Sd { get; } = From(Statistic.Sd).WithLabel("SD") with { WeighsRows = true };

    /// <summary>The exact median.</summary>
    public static Stat Median { get; } = Quantile(0.5).WithLabel("Median");

    /// <summary>The least value.</summary>
    public static Stat Min { get; } = From(Statistic.Min) with { KeepsWhole = true };

    /// <summary>The greatest value.</summary>
    public static Stat Max { get; } = From(Statistic.Max) with { KeepsWhole = true };

    /// <summary>Its heading.</summary>
    public Content Label { get; private init; }

    /// <summary>What a variable must keep for it, besides its values.</summary>
    internal Statistic? Statistic { get; private init; }

    internal bool NeedsValues { get; private init; }

    /// <summary>Whether it counts each row alike, where one over time would count it by how long it holds.</summary>
    internal bool WeighsRows { get; private init; }

    internal bool IsUsers { get; private init; }

    /// <summary>Whether it is computed from numbers, and is in their units.</summary>
    internal bool NeedsNumbers { get; private init; }

    /// <summary>Whether that of integers is an integer.</summary>
    internal bool KeepsWhole { get; private init; }

    private Func<GroupValues, object?> Compute { get; }

    private bool IsShareOfBools { get; init; }

    /// <summary>A quantile, interpolated as R and NumPy do by default, and labelled like <c>Q25</c>.</summary>
    public static Stat Quantile(double probability)
    {
        Quantiles.CheckProbability(probability);
        var stat = Numeric(Quantiles.Label(probability), values => values.Quantile(probability));
        return stat with { NeedsValues = true, WeighsRows = true };
    }

    /// <summary>A statistic of your own, such as <c>Stat.Of("Range", v => v.Max() - v.Min())</c>.</summary>
    /// <param name="label">Its heading.</param>
    /// <param name="compute">
    /// Gives a number, text or <see cref="Content"/>. It is also called for a group whose values are all missing.
    /// </param>
    public static Stat Of(Content label, Func<GroupValues, object?> compute)
    {
        ArgumentNullException.ThrowIfNull(compute);
        return new(Content.Of(label), compute) { NeedsValues = true, IsUsers = true };
    }

    /// <summary>The same statistic under another heading.</summary>
    public Stat WithLabel(Content label) => this with { Label = Content.Of(label) };

    /// <summary>Its label.</summary>
    public override string ToString() => Label.ToString();

    internal static Stat[] Checked(IReadOnlyList<Stat> stats, SchemaColumn column)
    {
        if (stats.Count == 0)
            throw new ArgumentException("Name at least one statistic, such as Stat.Mean.", nameof(stats));
        if (stats.FirstOrDefault(stat => stat.NeedsNumbers) is { } numeric && !column.HasArithmetic)
        {
            var problem = $"{numeric} needs numbers, and the column is {column.Name}: {column.Holds}. ";
            throw new ArgumentException(
                TerminalText.Escape(problem + "Use Stat.Count, or a function of your own."),
                nameof(stats)
            );
        }

        return [.. stats];
    }

    internal static IEnumerable<Statistic> StatisticsOf(IEnumerable<Stat> stats) =>
        stats.Select(stat => stat.Statistic).OfType<Statistic>();

    /// <summary>A variable that keeps what these need of a column.</summary>
    internal static Variable VariableFor(SchemaColumn column, Stat[] stats) =>
        new(column, isCategorical: !column.HasArithmetic)
        {
            Statistics = StatisticsOf(stats),
            KeepsValues = Array.Exists(stats, stat => stat.NeedsValues),
            KeepsOrder = Array.Exists(stats, stat => stat.IsUsers),
        };

    internal Content Apply(GroupValues values)
    {
        var column = values.Column;
        if (NeedsNumbers && values.Levels is not null)
        {
            throw new InvalidOperationException(
                TerminalText.Escape(
                    $"{this} needs numbers, and '{column.Name}' is categorical in this table. "
                        + "Leave out Categorical, or use SummaryTable."
                )
            );
        }

        var result = Compute(values);

        // A sum or an extreme of integers stays an integer, which is never rounded.
        if (KeepsWhole && column.Arithmetic.IsWhole && result is double number && Math.Abs(number) < ExactInDouble)
            return (long)number;
        return Content.Of(result);
    }

    /// <summary>Whether it has no result, because it is the SD of one value.</summary>
    internal bool IsUndefinedFor(GroupValues values) => Statistic == Statistic.Sd && values.Present == 1;

    /// <summary>What <see cref="Apply"/> gave, as a table shows it.</summary>
    internal Content Show(Content result, GroupValues values, Precision precision, TableOptions options)
    {
        if (IsUndefinedFor(values))
            return Shown.NotComputable;
        if (IsShareOfBools && values.Column.Type == typeof(bool) && result.Value is double share)
        {
            // Significant digits show a small share as it is.
            var couldRoundAway = share > 0.5 || options.Rounding == RoundingMode.Decimals;
            if (couldRoundAway && ShareText.Bound(share, whole: 1, options.Digits, options) is not null)
                return new ExactNumber(share, options.Digits) { Whole = 1 };
        }

        return NeedsNumbers ? precision.Show(result) : result;
    }

    private static Stat From(Statistic statistic) =>
        Numeric(statistic.Name, values => values.Of(statistic)) with
        {
            Statistic = statistic,
        };

    private static Stat Numeric(string label, Func<GroupValues, double> compute) =>
        new(label, values => values.Present == 0 ? null : compute(values)) { NeedsNumbers = true };
}
