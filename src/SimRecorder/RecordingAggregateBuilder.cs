using System.Runtime.CompilerServices;

namespace SimRecorder;

/// <summary>
/// The groups and statistics of <see cref="Recording.Aggregate"/>. Immutable. Statistics skip nulls. Of nothing, a
/// count, a sum and a duration are 0, and the others null. NaN is a value and makes them NaN.
/// Durations are computed with in seconds. A column is named like
/// <c>Mean_Age</c> unless it is given a name.
/// </summary>
public sealed class RecordingAggregateBuilder
{
    private RecordingAggregateBuilder(AggregateRequest request) => Request = request;

    internal AggregateRequest Request { get; }

    /// <summary>
    /// Makes a row per group, in sorted order. Every recorded time, run and value of an enum or bool gets its row, even
    /// with no members, unless a key or another value is among the groups.
    /// </summary>
    public RecordingAggregateBuilder GroupBy(params IEnumerable<string> columns)
    {
        ArgumentNullException.ThrowIfNull(columns);
        return new(Request with { Groups = [.. Request.Groups, .. columns] });
    }

    /// <summary>
    /// Looks only at the time from one point to another. Statistics over time carry the state in from before it, and
    /// hold the last one up to its end, even past the end of the run. The others take the rows in it, at both ends too.
    /// <see cref="Min"/> and <see cref="Max"/> of changes include the state that is carried in.
    /// </summary>
    /// <typeparam name="TTime">The type of the table's time. For a clock of numbers, any number.</typeparam>
    public RecordingAggregateBuilder During<TTime>(TTime from, TTime to) =>
        new(Request with { From = GivenValue.Of(from, nameof(from)), To = GivenValue.Of(to, nameof(to)) });

    /// <summary>
    /// The same as <see cref="During"/> from a time, such as the end of a warm-up, until each run ends. A run
    /// that has ended by then counts with its last state.
    /// </summary>
    public RecordingAggregateBuilder After<TTime>(TTime from) =>
        new(Request with { From = GivenValue.Of(from, nameof(from)), To = null });

    /// <inheritdoc cref="Recording.AsPopulations"/>
    public RecordingAggregateBuilder AsPopulations() => new(Request with { Claim = Claim.Populations });

    /// <inheritdoc cref="Recording.AsChanges"/>
    public RecordingAggregateBuilder AsChanges() => new(Request with { Claim = Claim.Changes });

    /// <summary>The number of rows, as a <c>long</c>.</summary>
    /// <param name="name">
    /// That of the result. One of the table's columns is refused, as it would not be counted.
    /// </param>
    public RecordingAggregateBuilder Count(string name = "Count") =>
        With(new(nameof(Count), null, null, Checked(name)) { IsNamedCount = name != nameof(Count) });

    /// <summary>The number of rows in which a column of bools is true, as a <c>long</c>.</summary>
    public RecordingAggregateBuilder Count(string name, string column) =>
        With(Statistic.CountTrue, column, Checked(name));

    /// <summary>
    /// The sum: a <c>long</c> for integers and bools, a <c>decimal</c> for decimals, and otherwise a <c>double</c>.
    /// </summary>
    public RecordingAggregateBuilder Sum(string column, string? name = null) => With(Statistic.Total, column, name);

    /// <summary>The mean of the rows, however long each holds. For a state, use <see cref="TimeMean"/>.</summary>
    public RecordingAggregateBuilder Mean(string column, string? name = null) => With(Statistic.Mean, column, name);

    /// <summary>The sample standard deviation, with n - 1. Null for fewer than two values.</summary>
    public RecordingAggregateBuilder Sd(string column, string? name = null) => With(Statistic.Sd, column, name);

    /// <summary>The least value, in its own type, which may be any scalar.</summary>
    public RecordingAggregateBuilder Min(string column, string? name = null) => With(Statistic.Min, column, name);

    /// <summary>The greatest value, in its own type, which may be any scalar.</summary>
    public RecordingAggregateBuilder Max(string column, string? name = null) => With(Statistic.Max, column, name);

    /// <summary>The exact median. It keeps eight bytes per row.</summary>
    public RecordingAggregateBuilder Median(string column, string? name = null) => With(Statistic.Median, column, name);

    /// <summary>A quantile, interpolated as R and NumPy do by default, in a column named like <c>Q25_Age</c>.</summary>
    /// <param name="column">The numbers to summarise.</param>
    /// <param name="probability">From 0 to 1.</param>
    /// <param name="name">The name of the result.</param>
    public RecordingAggregateBuilder Quantile(string column, double probability, string? name = null) =>
        With(Statistic.Quantile(probability), column, name);

    /// <summary>
    /// The mean over time: each row counts by how long it holds. For a bool, the share of the time that it is true. The
    /// series of a group are pooled.
    /// </summary>
    public RecordingAggregateBuilder TimeMean(string column, string? name = null) =>
        With(Statistic.WeightedMean, column, name);

    /// <summary>The standard deviation over time, in the form for a population.</summary>
    public RecordingAggregateBuilder TimeSd(string column, string? name = null) =>
        With(Statistic.WeightedSd, column, name);

    /// <summary>
    /// The least value that is not exceeded for this share of the time, in a column named like <c>TimeQ90_Waiting</c>.
    /// Its memory grows with the distinct values.
    /// </summary>
    /// <inheritdoc cref="Quantile" path="/param"/>
    public RecordingAggregateBuilder TimeQuantile(string column, double probability, string? name = null) =>
        With(Statistic.WeightedQuantile(probability), column, name);

    /// <summary>
    /// The time for which a group's rows hold, added up over its series. In seconds for a clock of dates or durations.
    /// </summary>
    public RecordingAggregateBuilder Duration(string name = "Duration") =>
        With(new(nameof(Duration), null, null, Checked(name)) { IsWeighted = true });

    /// <summary>What a user's function asks for.</summary>
    internal static AggregateRequest RequestOf(Func<RecordingAggregateBuilder, RecordingAggregateBuilder> describe)
    {
        ArgumentNullException.ThrowIfNull(describe);
        if (describe(new(new AggregateRequest([], [])))?.Request is { Measures.Length: > 0 } request)
            return request;
        throw new ArgumentException("No statistic is named. Return one, as in a => a.Count().", nameof(describe));
    }

    private static string Checked(string name)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        return name;
    }

    private RecordingAggregateBuilder With(
        Statistic statistic,
        string column,
        string? name,
        [CallerMemberName] string call = ""
    )
    {
        ArgumentNullException.ThrowIfNull(column);
        return With(new(call, statistic, column, name is null ? null : Checked(name)));
    }

    private RecordingAggregateBuilder With(ColumnMeasure measure) =>
        new(Request with { Measures = [.. Request.Measures, measure] });
}
