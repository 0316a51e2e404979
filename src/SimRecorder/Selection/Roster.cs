namespace SimRecorder;

/// <summary>
/// Follows who is there for an <c>OnChange</c> recorder, whose rows do not show who was passed. Who is missing at a
/// time is settled when the next begins, as any call until then may pass them. Rounds count the times that have calls.
/// </summary>
/// <param name="schema">The recorder's table.</param>
/// <param name="changes">Numbers the series, and has their keys.</param>
/// <param name="rules">The recorder's set-up.</param>
internal sealed class Roster(Schema schema, ChangeFilter changes, RunRules rules) : Departures(schema)
{
    // So many of those who are away keep their last row, by which a return without a change gives none.
    private const int FewestKeptAway = 100_000;

    private readonly int[] _keyColumns = schema.IndexesOf(ColumnRole.Key);
    private readonly List<int> _here = [];
    private readonly List<int> _leaving = [];
    private readonly Queue<int> _away = [];
    private Member[] _members = new Member[16];

    // Keys that went missing so long ago that they have no series any more.
    private KeySet? _longMissing;

    // The rounds in which a key of the round before was not passed. Kept only until a key skips one and comes back.
    private readonly List<(long Round, ScalarValue Time)> _stops = [];
    private bool _hasSkips;
    private bool _hasReturned;
    private bool _isInOrder = true;
    private bool _hasMissingOutOfOrder;
    private ScalarValue _greatest;

    private long _round = 1;
    private int _seen;
    private int _unseenOfLastRound;
    private int _failed;

    private enum Standing : byte
    {
        Unused,
        Here,

        /// <summary>Here until the next timestep, unless it is passed again.</summary>
        Leaving,
        Missing,
        Away,
    }

    /// <summary>The recorder's gate does not do, as a snapshot may be taken on any thread.</summary>
    public Lock Lock { get; } = new();

    // A group without members, or the one series of a table without keys, cannot have been left out by mistake.
    private Mark MarkOfUnseen => HasKeys && !rules.IsAggregate ? Mark.Missing : Mark.Left;

    private bool SendsUnseenAway => MarkOfUnseen == Mark.Left || rules.Claim != Claim.Changes;

    /// <summary>Notes that a series is passed in a row. The caller holds the <see cref="Lock"/>.</summary>
    /// <returns>Whether it was away.</returns>
    public bool See(int series, RowBuffer rows, int row)
    {
        ref var member = ref MemberOf(series);
        var wasAway = !member.IsHere;
        if (wasAway)
        {
            _hasReturned |= WasMissing(member, rows, row);
            TakeIn(series, _round);
        }
        else
        {
            Uncount(member);
            _hasSkips |= member.SeenIn < _round - 1 && _isInOrder;
        }

        _seen++;
        (member.Standing, member.SeenIn) = (Standing.Here, _round);
        if (rules.Clock is null)
            member.SeenAt = Now.As<long>();
        return wasAway;
    }

    public override void BeginTime(in ScalarValue time, bool isLater)
    {
        lock (Lock)
        {
            // As when each agent is taken through all its steps in turn.
            var leavesAt = isLater ? time : NextStep();
            foreach (var series in _leaving)
            {
                if (_members[series].Standing == Standing.Leaving)
                    Leave(series, changes.Last, series, leavesAt, isForgotten: true);
            }

            _leaving.Clear();
            _isInOrder &= isLater;
            if (rules.Clock is null && (_round == 1 || time.As<long>() > _greatest.As<long>()))
                _greatest = time;
            base.BeginTime(time, isLater);
        }
    }

    public override void EndTime(Turnout round)
    {
        lock (Lock)
        {
            if (round.IsListed && SendsUnseenAway && _seen < _here.Count)
                SendUnseenAway();
            else if (_unseenOfLastRound > 0 && !_hasSkips && !HasForgotten && _isInOrder)
                _stops.Add((_round, Now));

            ReleaseLongAway(Math.Max(FewestKeptAway, 2L * (_here.Count + _failed)));
            (_round, _unseenOfLastRound, _seen, _failed) = (_round + 1, _seen, 0, 0);
        }
    }

    public override void Leave(RowBuffer keys, int count, Leaving how)
    {
        lock (Lock)
        {
            HasForgotten |= how != Leaving.FailsCondition;
            _failed += how == Leaving.FailsCondition ? count : 0;
            var numbers = changes.SeriesOf(keys, 0, count);
            for (var row = 0; row < count; row++)
            {
                ref var member = ref MemberOf(numbers[row]);
                if (how == Leaving.FailsCondition)
                {
                    _hasSkips |= member.IsHere && member.SeenIn < _round - 1 && _isInOrder;
                    _hasReturned |= member.Standing == Standing.Missing;
                }

                if (how == Leaving.ForgottenAtNextStep && (member.IsHere || WasMissing(member, keys, row)))
                {
                    if (!member.IsHere)
                        TakeIn(numbers[row], seenIn: -1);
                    changes.Remember(numbers[row], keys, row);
                    member.Standing = Standing.Leaving;
                    changes.Forget(numbers[row]);
                    _leaving.Add(numbers[row]);
                }
                else if (member.Standing != Standing.Away || how != Leaving.FailsCondition)
                {
                    Leave(numbers[row], keys, row, Now, isForgotten: how != Leaving.FailsCondition);
                }
            }
        }
    }

    public override RunTimeline Describe(RunTimeline run, Turnout? last, MarkQueue? pending)
    {
        lock (Lock)
        {
            var isListed = last is { IsListed: true } && SendsUnseenAway;
            var lacksSome = isListed && _seen < _here.Count;
            var hasStopped = !isListed && HasStopped(last is not null);
            var isAsked = hasStopped && !_hasSkips && !HasForgotten && MarkOfUnseen == Mark.Missing;
            var keepsStops = isAsked && _isInOrder && !run.IsOpen && rules.Claim == Claim.None;
            if (pending is not null)
                AddPending(pending, lacksSome && _isInOrder, keepsStops);

            var isUnordered = _hasMissingOutOfOrder || (lacksSome && !_isInOrder);
            return run.With(isUnordered ? Flaw.Unordered : Flaw.None) with
            {
                Doubts = (_hasReturned ? Doubts.Returned : 0) | (isAsked ? Doubts.Stopped : 0),
                LacksLists = !SendsUnseenAway || (isAsked ? !keepsStops : run.LacksLists && (_hasSkips || hasStopped)),
            };
        }
    }

    private bool HasStopped(bool countsThisRound)
    {
        if (!_isInOrder && rules.Clock is null)
            return _here.Exists(series => _members[series].SeenAt < _greatest.As<long>());
        return _here.Count > _seen + (countsThisRound ? 0 : _unseenOfLastRound);
    }

    private void AddPending(MarkQueue pending, bool withMissing, bool withStopped)
    {
        var unseen = withMissing || withStopped ? _here.FindAll(series => _members[series].SeenIn != _round) : [];
        var stop = 0;
        foreach (var series in unseen.OrderBy(series => _members[series].SeenIn))
        {
            while (stop < _stops.Count && _stops[stop].Round <= _members[series].SeenIn)
                stop++;

            if (withMissing)
                pending.Add(MarkOfUnseen, Now, changes.Last, series);
            else
                pending.Add(Mark.Unlisted, stop < _stops.Count ? _stops[stop].Time : Now, changes.Last, series);
        }

        foreach (var series in _leaving.Distinct().Where(series => _members[series].Standing == Standing.Leaving))
            pending.Add(Mark.Left, NextStep(), changes.Last, series);
    }

    private ScalarValue NextStep() => ScalarValue.Of(Math.Min(Now.As<long>(), long.MaxValue - 2) + 1);

    private ref Member MemberOf(int series)
    {
        if (series >= _members.Length)
            Array.Resize(ref _members, Math.Max(series + 1, 2 * _members.Length));
        return ref _members[series];
    }

    private void TakeIn(int series, long seenIn)
    {
        (_members[series].Place, _members[series].SeenIn) = (_here.Count, seenIn);
        _here.Add(series);
    }

    private bool WasMissing(in Member member, RowBuffer keys, int row) =>
        member.Standing == Standing.Missing
        || (member.Standing == Standing.Unused && _longMissing?.Remove(keys, row) == true);

    private void Uncount(in Member member)
    {
        _seen -= member.SeenIn == _round ? 1 : 0;
        _unseenOfLastRound -= member.SeenIn == _round - 1 ? 1 : 0;
    }

    private void SendUnseenAway()
    {
        _hasMissingOutOfOrder |= !_isInOrder;
        foreach (var series in _isInOrder ? _here.FindAll(series => _members[series].SeenIn != _round) : [])
        {
            Queue.Add(MarkOfUnseen, Now, changes.Last, series);
            if (_members[series].Standing == Standing.Here)
                SendAway(series, MarkOfUnseen == Mark.Missing ? Standing.Missing : Standing.Away);
        }
    }

    private void Leave(int series, RowBuffer keys, int row, in ScalarValue time, bool isForgotten)
    {
        if (_members[series].IsHere || WasMissing(_members[series], keys, row))
            Queue.Add(Mark.Left, time, keys, row);

        if (isForgotten)
            Release(series);
        else
            SendAway(series, Standing.Away);
    }

    private void SendAway(int series, Standing standing)
    {
        ref var member = ref _members[series];
        if (member.IsHere)
        {
            Uncount(member);
            _members[_here[member.Place] = _here[^1]].Place = member.Place;
            _here.RemoveAt(_here.Count - 1);
        }

        member.Standing = standing;
        if (member.IsQueued || standing == Standing.Unused)
            return;

        member.IsQueued = true;
        _away.Enqueue(series);
    }

    private void Release(int series)
    {
        SendAway(series, Standing.Unused);
        changes.Remove(series);
    }

    private void ReleaseLongAway(long kept)
    {
        while (_away.Count > kept)
        {
            var series = _away.Dequeue();
            ref var member = ref _members[series];
            member.IsQueued = false;
            if (member.Standing == Standing.Missing && rules.Claim == Claim.None)
                (_longMissing ??= new KeySet(changes.Last.Schema, _keyColumns)).Add(changes.Last, series);
            if (member.Standing is Standing.Missing or Standing.Away)
                Release(series);
        }
    }

    private struct Member
    {
        /// <summary>The last round in which it was passed, and its timestep.</summary>
        public long SeenIn;
        public long SeenAt;

        /// <summary>Its place among those who are here, if it is.</summary>
        public int Place;
        public Standing Standing;

        /// <summary>Whether its number is in the queue of those who have been away.</summary>
        public bool IsQueued;

        public readonly bool IsHere => Standing is Standing.Here or Standing.Leaving;
    }
}
