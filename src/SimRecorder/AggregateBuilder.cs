using System.Diagnostics.CodeAnalysis;
using System.Linq.Expressions;
using System.Runtime.CompilerServices;

namespace SimRecorder;

/// <summary>
/// The groups and statistics of an aggregating recorder. Immutable. Statistics skip nulls, and are null when no value
/// is left; NaN is a value and makes them NaN. A column is named like <c>Mean_Age</c> unless it is given a name.
/// </summary>
/// <typeparam name="T">The type of the objects.</typeparam>
public sealed partial class AggregateBuilder<T>
{
    internal AggregateBuilder(AggregationSpec spec) => Spec = spec;

    internal AggregationSpec Spec { get; }

    /// <summary>
    /// Makes a row per group, in sorted order. Every value of an enum or bool gets its row, even with no members.
    /// </summary>
    [OverloadResolutionPriority(1)]
    public AggregateBuilder<T> GroupBy(params Expression<Func<T, object?>>[] members)
    {
        ArgumentNullException.ThrowIfNull(members);
        return WithGroups(members.Select(member => AggregateInput.Of(member, null, nameof(GroupBy))));
    }

    /// <summary>
    /// Groups by a value under a name of your choice, as in <c>GroupBy(p => p.Age / 10, "Decade")</c>.
    /// </summary>
    public AggregateBuilder<T> GroupBy<[DynamicallyAccessedMembers(TypeMembers.Kept)] TGroup>(
        Expression<Func<T, TGroup>> value,
        string name
    ) => WithGroups(AggregateInput.Of(value, name, nameof(GroupBy)));

    /// <summary>The number of objects, as a <c>long</c>.</summary>
    public AggregateBuilder<T> Count(string name = "Count") =>
        With(new Measure(null, new AggregateInput(null, null, AggregateInput.CheckName(name, typeof(T)))));

    /// <summary>The number of objects for which a condition is true, as a <c>long</c>.</summary>
    public AggregateBuilder<T> Count(string name, Expression<Func<T, bool>> condition) =>
        With(Statistic.CountTrue, condition, name ?? "");

    /// <summary>
    /// The sum: a <c>long</c> for integers and bools, a <c>decimal</c> for decimals, and otherwise a <c>double</c>. A
    /// sum that does not fit makes the recording call throw an <see cref="OverflowException"/>.
    /// </summary>
    public AggregateBuilder<T> Sum<TValue>(Expression<Func<T, TValue>> value, string? name = null) =>
        With(Statistic.Total, value, name);

    /// <summary>The mean. For a bool, the share that is true.</summary>
    public AggregateBuilder<T> Mean<TValue>(Expression<Func<T, TValue>> value, string? name = null) =>
        With(Statistic.Mean, value, name);

    /// <summary>The sample standard deviation, with n - 1. Null for fewer than two values.</summary>
    public AggregateBuilder<T> Sd<TValue>(Expression<Func<T, TValue>> value, string? name = null) =>
        With(Statistic.Sd, value, name);

    /// <summary>The least value, in its own type, which may be any scalar.</summary>
    public AggregateBuilder<T> Min<TValue>(Expression<Func<T, TValue>> value, string? name = null) =>
        With(Statistic.Min, value, name);

    /// <summary>The greatest value, in its own type, which may be any scalar.</summary>
    public AggregateBuilder<T> Max<TValue>(Expression<Func<T, TValue>> value, string? name = null) =>
        With(Statistic.Max, value, name);

    /// <summary>The exact median. It keeps eight bytes per object of the largest population.</summary>
    public AggregateBuilder<T> Median<TValue>(Expression<Func<T, TValue>> value, string? name = null) =>
        With(Statistic.Median, value, name);

    /// <summary>A quantile, interpolated as R and NumPy do by default, in a column named like <c>Q25_Age</c>.</summary>
    /// <param name="value">The number to summarise.</param>
    /// <param name="probability">From 0 to 1.</param>
    /// <param name="name">The column's name.</param>
    public AggregateBuilder<T> Quantile<TValue>(
        Expression<Func<T, TValue>> value,
        double probability,
        string? name = null
    ) => With(Statistic.Quantile(probability), value, name);

    private AggregateBuilder<T> With(
        Statistic statistic,
        LambdaExpression value,
        string? name,
        [CallerMemberName] string call = ""
    ) => With(new Measure(statistic, AggregateInput.Of(value, name, call)) { Call = call });

    private AggregateBuilder<T> With(
        Statistic statistic,
        string column,
        string? name,
        [CallerMemberName] string call = ""
    ) => With(new Measure(statistic, AggregateInput.OfColumn(column, name, typeof(T))) { Call = call });

    private AggregateBuilder<T> With(Measure measure) => new(Spec with { Measures = [.. Spec.Measures, measure] });

    private AggregateBuilder<T> WithGroups(params IEnumerable<AggregateInput> groups) =>
        new(Spec with { Groups = [.. Spec.Groups, .. groups] });
}
