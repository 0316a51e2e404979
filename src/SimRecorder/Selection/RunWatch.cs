using System.Runtime.CompilerServices;

namespace SimRecorder;

/// <summary>
/// Follows the times that a recorder is offered, for its timeline. It is told under the recorder's gate, and any thread
/// may ask it.
/// </summary>
internal sealed class RunWatch
{
    private readonly Schema _schema;
    private readonly RunRules _rules;
    private readonly ClockPlaces _places;
    private readonly bool _hasKeys;

    // Each is dropped when it has too many. Only timesteps are regular enough to keep all of.
    private TimeLog? _steps;
    private TimeLog? _emptyTimes = new();
    private TimeLog? _censuses;

    // The calls of the whole run, and at the current time.
    private Calls _callsOfRun;
    private Calls _calls;
    private bool _isListed;
    private long _rows;

    private long _now = TimeAxis.None;
    private long _start = TimeAxis.Never;
    private long _end = TimeAxis.None;
    private bool _isInOrder = true;
    private bool _beganWithCensus;
    private bool _hasEmptyTimes;
    private bool _hasCrowd;
    private bool _hasRepeat;
    private bool _hasTies;
    private volatile bool _isClosed;
    private volatile bool _wasCutOff;

    /// <param name="schema">The recorder's table, which has a time.</param>
    /// <param name="rules">Its set-up.</param>
    /// <param name="departures">Null if it writes no marks.</param>
    public RunWatch(Schema schema, RunRules rules, Departures? departures)
    {
        (_schema, _rules, Departures) = (schema, rules, departures);
        _places = new ClockPlaces(schema.Time!);
        _hasKeys = schema.KeyNames is not [];
        _steps = rules.Clock is null ? new() : null;
        _censuses = rules is { Clock: not null, RecordsChanges: false } ? new() : null;
    }

    [Flags]
    private enum Calls
    {
        None = 0,
        One = 1,
        All = 2,
    }

    public Departures? Departures { get; }

    private Turnout Turnout => new(_isListed || _rules.Claim == Claim.Populations, HasRows: _rows > 0);

    // An event that gives no row is no recorded time, unless it may be one of a round of calls.
    private bool IsEmptyTime =>
        _calls != Calls.None
        && _rows == 0
        && (_rules.Clock is null || Turnout.IsListed || (!_rules.RecordsChanges && _hasKeys));

    /// <summary>Notes a call that is due, and has one object.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void OfferOne(long timestep)
    {
        if (timestep != _now || _calls != Calls.One)
            Offer(timestep, Calls.One);
    }

    /// <inheritdoc cref="OfferOne(long)"/>
    public void OfferOne(in ScalarValue time) => Offer(time, Calls.One);

    /// <summary>Notes a call that is due, and has a population.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void OfferAll(long timestep)
    {
        _hasRepeat |= timestep == _now;
        Offer(timestep, Calls.All);
    }

    /// <inheritdoc cref="OfferAll(long)"/>
    public void OfferAll(in ScalarValue time)
    {
        MoveTo(time);
        _hasRepeat |= _calls != Calls.None;

        // Groups are whole in each call, so by a clock a later one takes the place of the one before.
        if (_isListed && _rules is { IsAggregate: true, Clock: not null })
            Departures?.EndTime(Turnout);
        Note(Calls.All);
    }

    /// <summary>Notes that such a call goes on, after other threads may have had their turn.</summary>
    public void GoOn(in ScalarValue time) => Offer(time, Calls.All);

    /// <summary>Notes that all of a population has been offered, and how many of it passed the condition.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void EndPopulation(long passed)
    {
        _isListed = true;
        _hasCrowd |= passed > 1;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void CountRows(int rows) => _rows += rows;

    /// <summary>Notes a call, whether it is due or not.</summary>
    public void Reach(in ScalarValue time) => Reach(_places.Of(time));

    /// <summary>Makes it the current time.</summary>
    public void MoveTo(in ScalarValue time)
    {
        var place = _places.Of(time);
        if (place == _now || place is TimeAxis.None or TimeAxis.Never || _places.AreSame(place, _now))
            return;

        var isLater = place > _now;
        MoveTo(place);
        Departures?.BeginTime(time, isLater);
    }

    /// <summary>Ends the run at the clock's time, and leaves its last marks in the queue.</summary>
    public void Close()
    {
        Reach(ClockNow());
        Describe(isFinal: true, clockNow: TimeAxis.None, Departures?.Queue);
        _isClosed = true;
    }

    /// <summary>Notes that the recorder ends, perhaps in the middle of a call.</summary>
    public void CutOff() => (_wasCutOff, _isClosed) = (!_isClosed, true);

    /// <inheritdoc cref="DescribeTimeline"/>
    public Timeline Describe(bool isFinal)
    {
        var isSnapshot = isFinal && !_isClosed;
        var pending = isSnapshot && Departures is not null ? new MarkQueue(_schema) : null;
        return new Timeline(Describe(isFinal, isSnapshot ? ClockNow() : TimeAxis.None, pending))
        {
            Time = _schema.Time!.Name,
            Zone = _places.Zone,
            Keys = _schema.KeyNames,
            Unwatched = _rules.Unwatched,
            PendingMarks = pending is { Count: > 0 }
                ? pending.Rows.Gather([.. Enumerable.Range(0, pending.Count)])
                : null,
        };
    }

    private static void Add(ref TimeLog? log, long place)
    {
        if (log is null || log.TryAddRegular(place))
            return;

        log.Add(place);
        if (log.Size >= RecordedTimes.MostStretches)
            log = null;
    }

    private RunTimeline Describe(bool isFinal, long clockNow, MarkQueue? pending)
    {
        var run = TimesSoFar(isFinal) with { IsOpen = !isFinal || _wasCutOff };
        if (Math.Max(_end, clockNow) is not (TimeAxis.None or TimeAxis.Never) and var end)
            run = run with { Start = _start == TimeAxis.Never ? null : _start, End = end };

        run = Departures?.Describe(run, isFinal && _calls != Calls.None ? Turnout : null, pending) ?? run;
        run = run.Claimed(_rules.Claim) with { LacksLists = run.LacksLists && _rules.Claim != Claim.Populations };
        return run.With(FlawOf(run));
    }

    private RunTimeline TimesSoFar(bool isFinal)
    {
        var kind = _rules switch
        {
            { RecordsChanges: true } => RowKind.Changes,
            { Clock: null } or { Claim: Claim.Populations } => RowKind.Populations,
            _ => _callsOfRun == Calls.All ? RowKind.Populations : RowKind.Events,
        };
        var steps = isFinal ? _steps?.ToSet() : null;
        var isEmptyNow = isFinal && IsEmptyTime;
        var hasEmptyTimes = _hasEmptyTimes || isEmptyNow;
        var hasLists = _callsOfRun.HasFlag(Calls.All);
        var censuses = kind == RowKind.Events && hasLists ? With(_censuses, _isListed) : null;
        var beganWithCensus = _beganWithCensus || (_isListed && _now == _start);
        return new RunTimeline(kind)
        {
            Times = steps ?? (hasEmptyTimes ? With(_emptyTimes, isEmptyNow) : null),
            HasAllTimes = steps is not null,
            HasEmptyTimes = hasEmptyTimes,
            Censuses = kind == RowKind.Changes && beganWithCensus ? RecordedTimes.Of([_start]) : censuses,
            IsInOrder = _isInOrder,
            HasOneCallPerTime = _isInOrder && ((_callsOfRun == Calls.All && !_hasRepeat) || !(_hasTies || _rows > 1)),
            LacksLists = kind == RowKind.Changes && !hasLists,
            IsBiased = _rules.Sampler?.IsBiased ?? false,
            HasRepeatedHour = _places.HasRepeatedHour,
        };

        RecordedTimes? With(TimeLog? log, bool hasNow) =>
            log is null ? null : RecordedTimes.Union(log.ToSet(), hasNow ? RecordedTimes.Of([_now]) : null);
    }

    private Flaw FlawOf(RunTimeline run)
    {
        // By timestep, the calls at one time list everyone.
        var hasCrowd =
            _hasCrowd
            || ((_hasTies || _rows > 1) && _rules is { Clock: null, RecordsChanges: false, IsAggregate: false });
        if (hasCrowd && !_hasKeys)
            return Flaw.Keyless;

        if (run.Kind == RowKind.Events && _callsOfRun.HasFlag(Calls.All) && _censuses is null)
            return Flaw.Overflowed;

        // The rows cannot show that a group of the earlier call is gone.
        var hasTwoAtOnce = _hasRepeat && _rules is { GroupsComeAndGo: true, Clock: not null, RecordsChanges: false };
        return hasTwoAtOnce ? Flaw.Gapped : Flaw.None;
    }

    // A clock that fails once its model is gone must not cost any rows.
    private long ClockNow()
    {
        try
        {
            return _rules.Clock is { } clock && _start != TimeAxis.Never ? _places.Of(clock()) : TimeAxis.None;
        }
        catch (Exception)
        {
            return TimeAxis.None;
        }
    }

    private void Offer(in ScalarValue time, Calls call)
    {
        MoveTo(time);
        Note(call);
    }

    private void Offer(long timestep, Calls call)
    {
        if (timestep != _now && timestep is not (TimeAxis.None or TimeAxis.Never))
            MoveTo(timestep);
        Note(call);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Note(Calls call)
    {
        if (_calls == Calls.None && _now != TimeAxis.None)
            Add(ref _steps, _now);
        _calls |= call;
        _callsOfRun |= call;
    }

    private void MoveTo(long place)
    {
        if (_calls != Calls.None && _now != TimeAxis.None)
            EndTime();

        _isInOrder &= place > _now;
        (_now, _calls, _isListed, _rows) = (place, Calls.None, false, 0);
        Reach(place);
    }

    private void EndTime()
    {
        _hasTies |= _rows > 1;
        _beganWithCensus |= _isListed && _now == _start;
        if (_isListed)
            Add(ref _censuses, _now);

        if (IsEmptyTime)
        {
            Add(ref _emptyTimes, _now);
            _hasEmptyTimes = true;
        }

        Departures?.EndTime(Turnout);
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
