using System.Runtime.CompilerServices;

namespace SimRecorder;

/// <summary>
/// Follows the times that a recorder is offered, for its timeline. It is told under the recorder's gate, and any thread
/// may ask it.
/// </summary>
internal sealed class RunWatch
{
    private readonly Timeline _columns;
    private readonly TimeAxis? _axis;
    private readonly bool _isLong;
    private readonly Presence? _presence;
    private volatile TimeLog? _censuses;
    private volatile bool _mayHaveEmptyTime;
    private volatile bool _hasDropped;
    private volatile bool _hasCrowd;
    private volatile bool _hasRepeat;
    private long _now = TimeAxis.None;
    private long _start = TimeAxis.Never;
    private long _end = TimeAxis.None;

    /// <param name="schema">The recorder's table, which has a time.</param>
    /// <param name="kind">What its rows are.</param>
    /// <param name="presence">For changes, who is there.</param>
    public RunWatch(Schema schema, RowKind kind, Presence? presence)
    {
        var time = schema.Time!;
        _axis = TimeAxis.Of(time);
        _isLong = time.Type == typeof(long) && !time.IsNullable;
        _presence = presence;
        _censuses = kind == RowKind.Populations ? new TimeLog() : null;
        _columns = new Timeline(new RunTimeline(kind)) { Time = time.Name, Keys = schema.KeyNames };
    }

    /// <summary>Whether the recorder's condition may drop some rows of a key and keep others.</summary>
    public bool DropsStates { get; init; }

    /// <summary>
    /// Whether a second population at one time takes the place of the first, which its rows cannot show.
    /// </summary>
    public bool HasOneCallPerTime { get; init; }

    /// <summary>Notes a call that is due, and has a population.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void OfferPopulation(in ScalarValue time)
    {
        var place = PlaceOf(time);
        if (HasOneCallPerTime && place == _now && place != TimeAxis.None)
            _hasRepeat = true;
        Offer(place);
        _presence?.BeginPopulation();
    }

    /// <summary>Notes a call that is due.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Offer(in ScalarValue time) => Offer(PlaceOf(time));

    /// <summary>The same for a time's place, as which a timestep serves.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Offer(long place)
    {
        if (place != _now)
            MoveTo(place);
    }

    /// <summary>Notes a call, whether it is due or not.</summary>
    public void Reach(in ScalarValue time) => Reach(PlaceOf(time));

    /// <summary>Notes that an object failed the recorder's condition, or that a population was empty.</summary>
    public void LeaveOut(bool isAnObject)
    {
        _mayHaveEmptyTime = true;
        if (isAnObject)
            _hasDropped = true;
    }

    /// <summary>Notes that one call has given several rows.</summary>
    public void SeeCrowd() => _hasCrowd = true;

    /// <inheritdoc cref="DescribeTimeline"/>
    public Timeline Describe(bool withTimes)
    {
        var isPopulations = _columns.Kind == RowKind.Populations;
        var run = new RunTimeline(_columns.Kind) { MayHaveEmptyCensus = isPopulations && _mayHaveEmptyTime };
        if (_columns.Kind == RowKind.Events && DropsStates && _hasDropped)
            run = run.With(Flaw.Dropped);

        var end = Volatile.Read(ref _end);
        var censuses = _censuses;
        if (!withTimes)
            run = run.WithoutTimes();
        else if (isPopulations && censuses is null)
            run = run.WithoutTimes(Flaw.Overflowed);
        else
            run = run with { Censuses = censuses?.ToSet() };
        if (withTimes && end != TimeAxis.None)
            run = run with { Start = Volatile.Read(ref _start), End = end };

        run = run.With(_hasRepeat ? Flaw.Repeated : Flaw.None)
            .With(_hasCrowd && _columns.Keys is [] ? Flaw.Keyless : Flaw.None);
        var only = _presence is null ? new(run) : new Lazy<RunTimeline>(_presence.Describe(run, withTimes));
        return _columns with { RunOf = _ => only.Value };
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long PlaceOf(in ScalarValue time) => _isLong ? time.As<long>() : _axis?.PlaceOf(time) ?? TimeAxis.None;

    private void MoveTo(long place)
    {
        if (place is TimeAxis.None or TimeAxis.Never)
            return;
        _now = place;
        Reach(place);
        _presence?.MoveTo(place);
        if (_censuses is not { } censuses || censuses.TryAddRegular(place))
            return;
        censuses.Add(place);
        if (censuses.Size > RecordedTimes.MostStretches)
            _censuses = null;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Reach(long place)
    {
        if (place < _start && place != TimeAxis.None)
            Volatile.Write(ref _start, place);
        if (place > _end && place != TimeAxis.Never)
            Volatile.Write(ref _end, place);
    }
}
