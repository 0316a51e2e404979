namespace SimRecorder;

// The calls that ask a table questions.
public sealed partial class Recording
{
    /// <summary>
    /// A row of statistics per group, as in <c>a => a.GroupBy("Id").TimeMean("Busy")</c>. It reads the rows once.
    /// </summary>
    /// <exception cref="ArgumentException">
    /// A column is unknown or does not suit its statistic, or the times of <c>During</c> do not.
    /// </exception>
    /// <exception cref="InvalidOperationException">
    /// A statistic is over time, and there is no time, a series is out of order, or rows that it needs are gone.
    /// </exception>
    /// <exception cref="OverflowException">A sum is too large for its type.</exception>
    public Recording Aggregate(Func<RecordingAggregateBuilder, RecordingAggregateBuilder> describe)
    {
        var request = RecordingAggregateBuilder.RequestOf(describe);
        var rows = TableAggregation.Of(View, request);
        var timeline = TableAggregation.TimelineOf(View.Claimed(request.Claim), rows.Schema) with
        {
            Units = TableAggregation.UnitsOf(View, rows.Schema),
        };
        return new Recording(new RowStore(rows).Snapshot(IsComplete).With(timeline));
    }

    /// <summary>
    /// Each key's row as it stood at a time, with that time in it. In memory, and in order of the keys. Past the end of
    /// a run, it gives the last state.
    /// </summary>
    /// <typeparam name="TTime">The type of the table's time. For a clock of numbers, any number.</typeparam>
    /// <exception cref="InvalidOperationException">
    /// There is no time, a series is out of order, or rows that it needs are gone.
    /// </exception>
    public Recording At<TTime>(TTime time) =>
        new(
            TooLarge.Guard("a row of every key", "Select fewer columns", () =>
                Snapshots.At(new TimedTable(View, nameof(At)), GivenValue.Of(time, nameof(time)))
            )
        );

    /// <summary>
    /// Each key's row as it stood at every multiple of a step, from the first time of its run to the end. The times are
    /// read here, and the rows are made whenever they are read.
    /// </summary>
    /// <typeparam name="TStep">A number, or for a clock of dates or durations a <see cref="TimeSpan"/>.</typeparam>
    /// <exception cref="ArgumentException">The step is not positive, or gives more than 100,000,000 rows.</exception>
    /// <inheritdoc cref="At" path="/exception"/>
    public Recording Resample<TStep>(TStep step)
    {
        var table = new TimedTable(View, nameof(Resample));
        var grid = new TimeGrid(table.Axis, GivenValue.Of(step, nameof(step)));
        return new Recording(ResampledSource.Of(new Resampling(table, grid)));
    }

    /// <summary>
    /// Every row of this table, in order, with the other columns of its one match in another, or with nulls. The other
    /// table is read into memory here, and this one whenever the result is.
    /// </summary>
    /// <param name="other">The table to look in. A column whose name is taken gets <c>_2</c> after it.</param>
    /// <param name="columns">Those that must be equal. A null matches nothing.</param>
    /// <exception cref="ArgumentException">
    /// A column is unknown or of unlike types, or two rows of the other table have the same key.
    /// </exception>
    public Recording Join(Recording other, params IEnumerable<string> columns)
    {
        ArgumentNullException.ThrowIfNull(other);
        ArgumentNullException.ThrowIfNull(columns);
        return new(
            TooLarge.Guard(
                "the table that is passed to Join, which is held whole",
                "Pass the smaller table, Select fewer of its columns",
                () => TableJoin.Of(View, other.View, [.. columns])
            )
        );
    }

    /// <summary>
    /// The rows whose cell in one column is from one value to another, both included. Lazy, and it skips the parts of a
    /// Parquet file that have none.
    /// </summary>
    /// <typeparam name="T">The column's type. For a column of numbers, any number.</typeparam>
    /// <exception cref="ArgumentException">The values are reversed, or do not suit the column.</exception>
    public Recording WhereBetween<T>(string column, T from, T to)
    {
        var range = new ValueRange(Schema[column], GivenValue.Of(from, nameof(from)), GivenValue.Of(to, nameof(to)));
        return new Recording(
            View.Where(RowFilter.Within(range.Column.Role == ColumnRole.Time ? range.WithSlack() : range))
        );
    }

    /// <summary>
    /// A column's mean, spread and extremes at each time, in few enough points for a chart. Changes give steps. In an
    /// experiment's table, each run gives one value at a time, the mean of its rows, and keeps its last when it has
    /// ended.
    /// </summary>
    /// <param name="column">Numbers, bools or durations, which are taken in seconds.</param>
    /// <param name="by">The columns whose values get a curve each.</param>
    /// <exception cref="ArgumentException">A column is unknown or does not suit.</exception>
    /// <exception cref="InvalidOperationException">There is no time.</exception>
    public Curves OverTime(string column, params IEnumerable<string> by)
    {
        ArgumentNullException.ThrowIfNull(column);
        ArgumentNullException.ThrowIfNull(by);
        return new Curves(View, CurveRequest.Of(View, column, by));
    }

    /// <summary>
    /// The same for the number of keys that are there at each time, or in a table without keys of its rows. It is 0
    /// wherever a run has none.
    /// </summary>
    /// <inheritdoc cref="OverTime" path="/param[@name='by']|/exception"/>
    public Curves CountOverTime(params IEnumerable<string> by)
    {
        ArgumentNullException.ThrowIfNull(by);
        return new Curves(View, CurveRequest.Of(View, column: null, by));
    }

    /// <summary>
    /// The same rows with one more column to group by, named like <c>Bin_Age</c>: the middle of the value's bin, or
    /// null if it is not finite. That column's metadata has their <c>width</c>. The range of the values is read here.
    /// </summary>
    /// <param name="column">Numbers, or durations, which are taken in seconds.</param>
    /// <param name="bins">At most how many to have. By default up to about 40, of a round width.</param>
    /// <exception cref="ArgumentException">The column is unknown, or holds anything else.</exception>
    public Recording WithBins(string column, int? bins = null)
    {
        BinnedTable.CheckCount(bins);
        return new Recording(BinnedTable.Of(View, Schema[column], bins).Table);
    }

    /// <summary>
    /// Suggests by MSER-5 when a column has forgotten how the model began. It gives a row per parameter set: the
    /// parameters, <c>WarmUp</c>, which is the first time to keep, and <c>IsTooShort</c>, which says that the column
    /// had not settled by half the time, so that the runs should be longer.
    /// </summary>
    /// <param name="column">Averaged at each time over all keys and replicates. Changes are resampled first.</param>
    /// <exception cref="InvalidOperationException">There is no time, or there are fewer than 20.</exception>
    public Recording SuggestWarmUp(string column) => new(WarmUps.ToTable(WarmUps.Of(View, column)));

    /// <summary>
    /// The same rows, with your word that each holds until its key's next, is forgotten or fails the recorder's
    /// <c>Where</c>. Whoever is missing at a time was only left out. It also overrides a refusal after a filter.
    /// </summary>
    public Recording AsChanges() => new(View.Claimed(Claim.Changes));

    /// <summary>
    /// The same rows, with your word that each time lists everyone who was there, as in most files of agents. Whoever
    /// is missing at a time has left.
    /// </summary>
    public Recording AsPopulations() => new(View.Claimed(Claim.Populations));
}
