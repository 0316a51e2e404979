namespace SimRecorder;

/// <summary>
/// What the rows of one run cannot say of its time. Times are places on the table's <see cref="TimeAxis"/>.
/// </summary>
internal sealed record RunTimeline(RowKind Kind)
{
    public static RunTimeline Unsaid { get; } = new(RowKind.Unsaid);

    /// <summary>The first time that the recorder was offered.</summary>
    public long? Start { get; init; }

    /// <summary>When the run ended, unless a row is later.</summary>
    public long? End { get; init; }

    /// <summary>Whether it may have gone on, so that its last time may lack rows.</summary>
    public bool IsOpen { get; init; }

    /// <summary>Some of the recorded times, and among them all that the rows do not show.</summary>
    public RecordedTimes? Times { get; init; }

    /// <summary>Whether the <see cref="Times"/> are all there are.</summary>
    public bool HasAllTimes { get; init; }

    /// <summary>Whether a recorded time may have no row.</summary>
    public bool HasEmptyTimes { get; init; }

    /// <summary>
    /// Unless all are, the times at which everyone was listed, so that no earlier row holds past one.
    /// </summary>
    public RecordedTimes? Censuses { get; init; }

    /// <summary>Whether the rows are known to come in order of time.</summary>
    public bool IsInOrder { get; init; }

    /// <summary>Whether each time is known to have had one population or one row, and so no key twice.</summary>
    public bool HasOneCallPerTime { get; init; }

    /// <summary>Whether changes were recorded, and it was not kept who was passed at each time.</summary>
    public bool LacksLists { get; init; }

    /// <summary>Whether <c>Every</c> has picked events, whose times are no sample of all times.</summary>
    public bool IsBiased { get; init; }

    /// <summary>Whether a local date was one that its ticks alone would give an hour late.</summary>
    public bool HasRepeatedHour { get; init; }

    public IReadOnlyList<Absence> Absences { get; init; } = [];

    public Claim Claim { get; init; }

    public Doubts Doubts { get; init; }

    public Flaw Flaw { get; init; }

    /// <summary>Whether there are times without rows, and they are not listed.</summary>
    public bool LacksTimes => HasEmptyTimes && Times is null;

    private bool HasLaterCensus => Censuses?.After(Start ?? TimeAxis.None) < TimeAxis.Never;

    /// <summary>Keeps the first flaw.</summary>
    public RunTimeline With(Flaw flaw) => Flaw == Flaw.None ? this with { Flaw = flaw } : this;

    /// <summary>Whether a mark ends its key's row, or for <see cref="Mark.Back"/> starts it.</summary>
    public bool Heeds(Mark mark) =>
        mark switch
        {
            Mark.Missing => Claim != Claim.Changes,
            Mark.Unlisted => Claim == Claim.Populations,
            Mark.Empty => Kind == RowKind.Populations,
            _ => true,
        };

    // No word for what the rows are can mend it.
    private Flaw FlawOfTimes => Flaw == Flaw.RepeatedHour ? Flaw : Flaw.None;

    /// <summary>With the user's word for what the rows are, which settles all doubts.</summary>
    public RunTimeline Claimed(Claim claim) =>
        claim switch
        {
            Claim.None => this,
            Claim.Changes => this with
            {
                Kind = RowKind.Changes,
                Claim = claim,
                Doubts = Doubts.None,
                Flaw = FlawOfTimes,
                Censuses = null,
                LacksLists = LacksLists || Kind != RowKind.Changes,
            },
            _ when Kind == RowKind.Changes => this with { Claim = claim, Doubts = Doubts.None },

            // Among populations, the rows will show whether those recorded one by one are events.
            _ when Censuses is not null => this with
            {
                Claim = claim,
                Doubts = Doubts & (Doubts.MayStop | Doubts.Stopped),
            },
            _ => this with
            {
                Kind = RowKind.Populations,
                Claim = claim,
                Doubts = Doubts.None,
                End = Flaw == Flaw.Cut ? null : End,
                Flaw = Kind == RowKind.Events && LacksTimes ? Flaw.Overflowed : FlawOfTimes,
            },
        };

    /// <summary>What still holds when the times are gone. It is flawed if the rows cannot make up for them.</summary>
    public RunTimeline WithoutTimes(Flaw otherwise = Flaw.Lost)
    {
        var areNeeded = Absences.Count > 0 || HasLaterCensus || (Kind == RowKind.Populations && HasEmptyTimes);
        var rest = new RunTimeline(Kind)
        {
            IsOpen = IsOpen,
            LacksLists = LacksLists,
            IsBiased = IsBiased,
            Claim = Claim,
            Doubts = Doubts,
            Flaw = Flaw,
        };
        return rest.With(areNeeded ? otherwise : Flaw.None);
    }

    /// <summary>The same on another axis.</summary>
    /// <param name="move">Keeps the order of the places.</param>
    public RunTimeline Moved(Func<long, long> move) =>
        this with
        {
            Start = Start is { } start ? move(start) : null,
            End = End is { } end ? move(end) : null,
            Times = Times is null ? null : RecordedTimes.Of(Times.Places().Select(move)),
            Censuses = Censuses is null ? null : RecordedTimes.Of(Censuses.Places().Select(move)),
            Absences = Absences is [] ? [] : [.. Absences.Select(away => away.Moved(move)).OfType<Absence>()],
        };

    /// <summary>That of these rows with another recorder's after them.</summary>
    public RunTimeline FollowedBy(RunTimeline next)
    {
        var kind = KindWith(next);
        var goesOn = End is null || next.Start is null || next.Start >= End;
        var endsApart = !goesOn && (next.End != End || HasLaterCensus) && kind != RowKind.Populations;
        var isLater = !IsOpen && End is not null && (next.Start is null || next.Start > End);
        var whole = new RunTimeline(kind ?? RowKind.Unsaid)
        {
            Start = new[] { Start, next.Start }.Min(),
            End = new[] { End, next.End }.Max(),
            IsOpen = next.IsOpen,
            Times = LacksTimes || next.LacksTimes ? null : RecordedTimes.Union(Times, next.Times),
            HasAllTimes = HasAllTimes && next.HasAllTimes,
            HasEmptyTimes = HasEmptyTimes || next.HasEmptyTimes,
            Censuses = kind == RowKind.Populations || !goesOn ? null : CensusesWith(next),
            IsInOrder = IsInOrder && next.IsInOrder && isLater,
            HasOneCallPerTime = HasOneCallPerTime && next.HasOneCallPerTime && isLater,
            LacksLists = LacksLists || next.LacksLists,
            IsBiased = IsBiased || next.IsBiased,
            HasRepeatedHour = HasRepeatedHour || next.HasRepeatedHour,
            Absences = [.. Absences.Select(away => Before(next, away)), .. next.Absences],
            Claim = next.Claim == Claim.None ? Claim : next.Claim,
            Doubts = kind == RowKind.Populations ? (Doubts | next.Doubts) & ~Doubts.MayStop : Doubts | next.Doubts,
            Flaw = Flaw,
        };
        var claimsDiffer = Claim != Claim.None && whole.Claim != Claim;
        return whole.With(next.Flaw).With(kind is null || endsApart || claimsDiffer ? Flaw.Mixed : Flaw.None);
    }

    // The next recorder may have a row for the key at the very time that it left this one.
    private static Absence Before(RunTimeline next, Absence away) =>
        away.Until == TimeAxis.Never && away.From == next.Start ? away with { Until = away.From } : away;

    /// <returns>Null if no kind suits both.</returns>
    private RowKind? KindWith(RunTimeline next) =>
        (Kind, next.Kind) switch
        {
            _ when Kind == next.Kind => Kind,

            // A clock alone does not say, until the first call.
            (_, RowKind.Events) when next.Start is null => Kind,
            (RowKind.Changes, RowKind.Populations) or (RowKind.Populations, RowKind.Changes) => null,
            (RowKind.Changes, _) or (_, RowKind.Changes) => RowKind.Changes,
            _ => RowKind.Unsaid,
        };

    // A recorder's first population is a census, so whoever has gone since the one before does not carry on.
    private RecordedTimes? CensusesWith(RunTimeline next) =>
        End is null ? Censuses : RecordedTimes.Union(Censuses, next.Censuses);
}
