namespace SimRecorder;

/// <summary>
/// A column over time, in at most 5,000 points that keep its peaks. The table is read once, when a result is first
/// asked for, in a memory that does not grow with its rows.
/// </summary>
public sealed class Curves
{
    private readonly TableView _table;
    private readonly CurveRequest _request;
    private readonly Lock _lock = new();
    private CurveReader? _reader;
    private CurveTable? _result;

    internal Curves(TableView table, CurveRequest request) => (_table, _request) = (table, request);

    /// <summary>Says where times have been pooled or points left out. Empty if every point is there.</summary>
    /// <inheritdoc cref="ToRecording" path="/exception"/>
    public IReadOnlyList<string> Notes => Result.Notes;

    private CurveTable Result
    {
        get
        {
            lock (_lock)
            {
                if (_result is not null)
                    return _result;
                var reader = CurveReader.For(_table, _request);
                reader.TryAdd(_table);
                _reader = reader;
                return _result = CurveTable.Of(reader, _table);
            }
        }
    }

    /// <summary>The same from one time to another, both included, and so in more detail.</summary>
    /// <typeparam name="TTime">The type of the table's time. For a clock of numbers, any number.</typeparam>
    public Curves During<TTime>(TTime from, TTime to) =>
        new(_table, _request with { Window = (GivenValue.Of(from, nameof(from)), GivenValue.Of(to, nameof(to))) });

    /// <summary>
    /// A row per curve and time: the columns that split the curves, the time, for changes <c>Until</c>, and then
    /// <c>Mean_X</c>, <c>Sd_X</c>, <c>Min_X</c>, <c>Max_X</c> and the <c>Count</c> of the values.
    /// </summary>
    /// <exception cref="ArgumentException">
    /// The times of <c>During</c> are reversed, or do not suit the clock.
    /// </exception>
    /// <exception cref="InvalidOperationException">
    /// There are more than 100 curves, or the rows are changes and it is not known how long they hold.
    /// </exception>
    public Recording ToRecording() => new(Result.Rows);

    /// <summary>The first and last rows of <see cref="ToRecording"/>.</summary>
    public override string ToString() => ToRecording().ToString();

    /// <summary>Takes over from the same curves of the table as it was, so that only the new rows are read.</summary>
    /// <param name="earlier">They are of no further use.</param>
    /// <param name="added">The rows that the table has gained since, or its new runs.</param>
    internal Curves GoOnFrom(Curves earlier, Recording added)
    {
        var reader = Interlocked.Exchange(ref earlier._reader, null);
        if (reader is null || !reader.TryAdd(added.View))
            return this;
        lock (_lock)
            (_reader, _result) = (reader, CurveTable.Of(reader, _table));
        return this;
    }
}
