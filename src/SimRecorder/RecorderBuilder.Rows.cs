using System.Globalization;
using System.Linq.Expressions;

namespace SimRecorder;

// The calls that choose the rows. Whatever their order here, they apply as Every, Where, Aggregate, OnChange.
public sealed partial class RecorderBuilder<T>
{
    /// <summary>
    /// Records only the timesteps divisible by this. With a clock, records each key's first time in each interval
    /// of this length, counted from zero.
    /// </summary>
    public RecorderBuilder<T> Every(long interval) => Every(new SampleInterval(interval, interval, IsDuration: false));

    /// <summary>
    /// Records the first reading of a numeric clock that falls in each interval of this length, counted from zero.
    /// </summary>
    public RecorderBuilder<T> Every(double interval)
    {
        var isWhole = double.IsInteger(interval) && interval < long.MaxValue;
        return Every(new SampleInterval(interval, isWhole ? (long)interval : null, IsDuration: false));
    }

    /// <inheritdoc cref="Every(double)"/>
    public RecorderBuilder<T> Every(float interval)
    {
        // A float goes by its shortest spelling: 0.1f is meant as 0.1.
        var spelling = interval.ToString(CultureInfo.InvariantCulture);
        return Every(double.Parse(spelling, CultureInfo.InvariantCulture));
    }

    /// <summary>
    /// Records the first reading of a clock of dates or durations that falls in each interval of this length.
    /// </summary>
    public RecorderBuilder<T> Every(TimeSpan interval) =>
        Every(new SampleInterval(interval.Ticks, interval.Ticks, IsDuration: true));

    /// <summary>
    /// Records only the objects for which this is true. It may capture variables. With several calls, all must be true.
    /// </summary>
    public RecorderBuilder<T> Where(Expression<Func<T, bool>> condition)
    {
        ArgumentNullException.ThrowIfNull(condition);
        return With(Spec with { Filters = [.. Spec.Filters, condition] });
    }

    /// <summary>
    /// Records a row only when a value differs from the last recorded row of its key. NaN equals NaN. With several
    /// <c>OnChange</c> calls, any one can let the row through.
    /// </summary>
    /// <param name="members">The members to watch, or none for every value column.</param>
    public RecorderBuilder<T> OnChange(params Expression<Func<T, object?>>[] members)
    {
        ArgumentNullException.ThrowIfNull(members);
        if (members.Length == 0)
            return Watch(new ChangeRule());
        return Watch(Array.ConvertAll(members, member => new ChangeRule { Member = Watched(member) }));
    }

    /// <summary>
    /// Records a row when a member is at least this far from the last recorded row of its key, so slow drift is caught.
    /// </summary>
    /// <param name="member">A number, or a struct of numbers, each of which is watched.</param>
    /// <param name="by">The least change that counts. For dates and durations, in seconds.</param>
    public RecorderBuilder<T> OnChange(Expression<Func<T, object?>> member, double by) =>
        Watch(new ChangeRule { Member = Watched(member), By = LeastChange(by) });

    /// <summary>Watches a column by its name, such as a computed or aggregated one.</summary>
    /// <param name="column">The column.</param>
    /// <param name="by">The least change that counts, or 0 for any. For dates and durations, in seconds.</param>
    public RecorderBuilder<T> OnChange(string column, double by = 0)
    {
        ArgumentNullException.ThrowIfNull(column);
        return Watch(new ChangeRule { Column = column, By = LeastChange(by) });
    }

    /// <summary>Watches a member with a comparison of your own.</summary>
    /// <param name="member">A member that is one column.</param>
    /// <param name="differs">
    /// Given the last recorded value and then the new one, says whether to record the row.
    /// </param>
    public RecorderBuilder<T> OnChange<TMember>(
        Expression<Func<T, TMember>> member,
        Func<TMember, TMember, bool> differs
    )
    {
        ArgumentNullException.ThrowIfNull(differs);
        return Watch(new ChangeRule { Member = Watched(member), CellsDiffer = ChangeRule.Typed(differs) });
    }

    /// <summary>Compares whole rows with a comparison of your own.</summary>
    /// <param name="differs">
    /// Given the last recorded row of a key and then the new one, says whether to record it.
    /// </param>
    public RecorderBuilder<T> OnChange(Func<RecordedRow, RecordedRow, bool> differs)
    {
        ArgumentNullException.ThrowIfNull(differs);
        return Watch(new ChangeRule { RowsDiffer = differs });
    }

    /// <summary>
    /// Records one row per <c>RecordAll</c> and group instead of the objects, as in
    /// <c>a => a.GroupBy(p => p.State).Count().Mean(p => p.Age)</c>. The groups are the table's keys.
    /// </summary>
    public RecorderBuilder<T> Aggregate(Func<AggregateBuilder<T>, AggregateBuilder<T>> describe)
    {
        ArgumentNullException.ThrowIfNull(describe);
        if (_setup.Aggregation is not null)
        {
            throw new MappingException(
                typeof(T),
                "it has two Aggregate calls. Put every statistic in one, or build a second recorder."
            );
        }

        var aggregation = describe(new AggregateBuilder<T>(new AggregationSpec([], [])))?.Spec;
        if (aggregation is not { Measures.Length: > 0 })
        {
            throw new MappingException(
                typeof(T),
                "Aggregate names no statistic. Return one, as in Aggregate(a => a.Count())."
            );
        }

        // Text and enums are refused at once. Any other type may yet be given a converter.
        foreach (var measure in aggregation.Measures.Where(measure => measure.IsOfNames))
            measure.Settled(Spec);
        return new(_setup with { Aggregation = aggregation });
    }

    /// <summary>
    /// Says that the calls at one time list everyone, so that whoever is not passed has left. Its tables then never
    /// ask.
    /// </summary>
    public RecorderBuilder<T> AsPopulations() => new(_setup with { Claim = Claim.Populations });

    /// <summary>
    /// Says that a key holds its last row until it is passed to <c>Forget</c> or fails <c>Where</c>, even if a
    /// <c>RecordAll</c> leaves it out. Its tables then never ask.
    /// </summary>
    public RecorderBuilder<T> AsChanges() => new(_setup with { Claim = Claim.Changes });

    /// <summary>
    /// Keeps in memory only the rows of the latest so many time values. Other sinks still get every row.
    /// </summary>
    public RecorderBuilder<T> Window(int times)
    {
        if (times <= 0)
            throw new ArgumentOutOfRangeException(nameof(times), times, "A window needs at least one time value.");
        return new(_setup with { Window = times });
    }

    private static MemberPath Watched(LambdaExpression member) => MemberPath.Parse(member, nameof(OnChange));

    private static double LeastChange(double by)
    {
        if (by < 0 || !double.IsFinite(by))
            throw new ArgumentOutOfRangeException(nameof(by), by, "Pass a finite number that is not negative.");
        return by;
    }

    private RecorderBuilder<T> Every(SampleInterval interval)
    {
        if (interval.Length > 0 && double.IsFinite(interval.Length))
            return new(_setup with { Interval = interval });
        throw new ArgumentOutOfRangeException(
            nameof(interval),
            interval.Length,
            "Every needs a finite interval greater than zero."
        );
    }

    private RecorderBuilder<T> Watch(params ChangeRule[] rules) =>
        new(_setup with { Changes = [.. _setup.Changes, .. rules] });
}
