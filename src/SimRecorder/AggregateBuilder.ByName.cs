namespace SimRecorder;

// The same calls for what WithColumn, WithDelegateColumn and WithKey compute, which a lambda here could not name.
public sealed partial class AggregateBuilder<T>
{
    /// <summary>Makes a row per group of these computed columns or keys.</summary>
    public AggregateBuilder<T> GroupBy(params IEnumerable<string> columns)
    {
        ArgumentNullException.ThrowIfNull(columns);
        return WithGroups(columns.Select(column => AggregateInput.OfColumn(column, null, typeof(T))));
    }

    /// <summary>The sum of a computed column.</summary>
    public AggregateBuilder<T> Sum(string column, string? name = null) => With(Statistic.Total, column, name);

    /// <summary>The mean of a computed column.</summary>
    public AggregateBuilder<T> Mean(string column, string? name = null) => With(Statistic.Mean, column, name);

    /// <summary>The sample standard deviation of a computed column.</summary>
    public AggregateBuilder<T> Sd(string column, string? name = null) => With(Statistic.Sd, column, name);

    /// <summary>The least value of a computed column.</summary>
    public AggregateBuilder<T> Min(string column, string? name = null) => With(Statistic.Min, column, name);

    /// <summary>The greatest value of a computed column.</summary>
    public AggregateBuilder<T> Max(string column, string? name = null) => With(Statistic.Max, column, name);

    /// <summary>The exact median of a computed column.</summary>
    public AggregateBuilder<T> Median(string column, string? name = null) => With(Statistic.Median, column, name);

    /// <summary>A quantile of a computed column.</summary>
    public AggregateBuilder<T> Quantile(string column, double probability, string? name = null) =>
        With(Statistic.Quantile(probability), column, name);
}
