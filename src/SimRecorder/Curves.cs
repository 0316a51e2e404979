namespace SimRecorder;

/// <summary>
/// A column over time, in at most 5,000 points that keep its peaks. The table is read once, when a result is first
/// asked for. Without a band of quantiles, its memory does not grow with its rows.
/// </summary>
public sealed class Curves
{
    private readonly TableView _table;
    private readonly CurveRequest _request;
    private readonly Lock _lock = new();
    private CurveReader? _reader;
    private CurveTable? _result;

    internal Curves(TableView table, CurveRequest request) => (_table, _request) = (table, request);

    /// <summary>
    /// Says where times have been pooled or left out, runs held, or rows taken as they are. Empty if none was needed.
    /// </summary>
    /// <inheritdoc cref="ToRecording" path="/exception"/>
    public IReadOnlyList<string> Notes => Result.Notes;

    internal CurveTable Result
    {
        get
        {
            lock (_lock)
            {
                if (_result is not null)
                    return _result;
                _reader = CurveReading.Read(_table, _request);
                return _result = new CurveTable(_reader, _table);
            }
        }
    }

    /// <summary>The same from one time to another, both included, and so in more detail.</summary>
    /// <typeparam name="TTime">The type of the table's time. For a clock of numbers, any number.</typeparam>
    public Curves During<TTime>(TTime from, TTime to) =>
        new(_table, _request with { Window = (GivenValue.Of(from, nameof(from)), GivenValue.Of(to, nameof(to))) });

    /// <summary>
    /// The same with a band between two quantiles of each point's values, as <c>Low_X</c> and <c>High_X</c>. It needs
    /// all values in memory.
    /// </summary>
    /// <param name="share">The middle share that it covers: 0.9 is from the 5% to the 95% quantile.</param>
    public Curves WithBand(double share = 0.9) =>
        share is >= 0 and <= 1
            ? new(_table, _request with { Share = share, Interval = null })
            : throw new ArgumentOutOfRangeException(
                nameof(share),
                share,
                "Pass a share from 0 to 1, such as 0.9 for the 5% to 95% quantiles."
            );

    /// <summary>
    /// A row per curve and time: the columns that split the curves, the time, for steps <c>Until</c>, and then
    /// <c>Mean_X</c>, <c>Sd_X</c>, <c>Min_X</c>, <c>Max_X</c> and the <c>Count</c> of the values. Where runs
    /// that have ended keep their last state, <c>Running</c> is the number of the others.
    /// </summary>
    /// <exception cref="ArgumentException">
    /// The times of <c>During</c> are reversed, or do not suit the clock.
    /// </exception>
    /// <exception cref="InvalidOperationException">
    /// There are more than 100 curves, or it is not known how long the rows hold.
    /// </exception>
    public Recording ToRecording() => new(Result.Rows);

    /// <summary>The first and last rows of <see cref="ToRecording"/>.</summary>
    public override string ToString() => ToRecording().ToString();

    /// <summary>The same with a band that is made of each point's values.</summary>
    internal Curves WithBand(IntervalOfPoint interval) => new(_table, _request with { Share = 0, Interval = interval });

    /// <summary>Takes over from the same curves of the table as it was, so that only the new rows are read.</summary>
    /// <param name="earlier">They are of no further use.</param>
    /// <param name="added">The rows that the table has gained since, or its new runs.</param>
    internal Curves GoOnFrom(Curves earlier, Recording added)
    {
        var reader = Interlocked.Exchange(ref earlier._reader, null);
        if (reader is null || !reader.TryAdd(added.View))
            return this;
        lock (_lock)
            (_reader, _result) = (reader, new CurveTable(reader, _table));
        return this;
    }
}
