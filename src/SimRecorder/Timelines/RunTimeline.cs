namespace SimRecorder;

/// <summary>A stretch of time in which a key's last row did not hold. A later row ends it.</summary>
/// <param name="Key">The text of each of <see cref="Timeline.Keys"/>.</param>
/// <param name="From">When it left.</param>
/// <param name="Until">
/// When it came back, or <see cref="TimeAxis.Never"/>. If it is the same as <paramref name="From"/>, the absence ends
/// an earlier row for good, and spares one of that very time.
/// </param>
internal sealed record Absence(string?[] Key, long From, long Until);

/// <summary>
/// What the rows of one run cannot say of its time. Times are places on the table's <see cref="TimeAxis"/>.
/// </summary>
internal sealed record RunTimeline(RowKind Kind)
{
    /// <summary>How many absences a recorder keeps, and a file.</summary>
    public const int MostAbsences = 100_000;

    public static RunTimeline Unsaid { get; } = new(RowKind.Unsaid);

    /// <summary>The first time that the recorder was offered.</summary>
    public long? Start { get; init; }

    /// <summary>The last time that it was offered. Null if the greatest time of the rows must do.</summary>
    public long? End { get; init; }

    /// <summary>
    /// The times at which everyone had a row, so that no earlier row holds past one. For populations, null means
    /// those of the rows.
    /// </summary>
    public RecordedTimes? Censuses { get; init; }

    /// <summary>Whether the rows alone may not show all the <see cref="Censuses"/>.</summary>
    public bool MayHaveEmptyCensus { get; init; }

    public IReadOnlyList<Absence> Absences { get; init; } = [];

    public Flaw Flaw { get; init; }

    public bool LacksCensuses => Kind == RowKind.Populations && Censuses is null;

    /// <summary>Whether its rows alone show how long they hold, but for the end.</summary>
    public bool IsPlain => WithoutTimes().Flaw == Flaw.None;

    private bool HasRestarted =>
        Kind != RowKind.Populations && Censuses?.After(Start ?? TimeAxis.None) < TimeAxis.Never;

    /// <summary>Keeps the first flaw.</summary>
    public RunTimeline With(Flaw flaw) => Flaw == Flaw.None ? this with { Flaw = flaw } : this;

    /// <summary>What still holds when the times are gone. It is flawed if the rows cannot make up for them.</summary>
    public RunTimeline WithoutTimes(Flaw otherwise = Flaw.Lost)
    {
        var isNeeded = Absences.Count > 0 || MayHaveEmptyCensus || HasRestarted;
        return new RunTimeline(Kind) { Flaw = Flaw }.With(isNeeded ? otherwise : Flaw.None);
    }

    /// <summary>The same on another axis.</summary>
    /// <param name="move">Keeps the order of the places.</param>
    public RunTimeline Moved(Func<long, long> move) =>
        this with
        {
            Start = Start is { } start ? move(start) : null,
            End = End is { } end ? move(end) : null,
            Censuses = Censuses is null ? null : RecordedTimes.Of(Censuses.Places().Select(move)),
            Absences = [.. Absences.Select(away => Moved(away, move)).OfType<Absence>()],
        };

    /// <summary>That of these rows with another recorder's after them.</summary>
    public RunTimeline FollowedBy(RunTimeline next)
    {
        var kind = KindWith(next.Kind);
        var goesOn = End is null || next.Start is null || next.Start >= End;
        var endsApart = !goesOn && (next.End != End || HasRestarted) && kind != RowKind.Populations;
        var whole = new RunTimeline(kind ?? RowKind.Unsaid)
        {
            Start = new[] { Start, next.Start }.Min(),
            End = new[] { End, next.End }.Max(),
            Censuses = CensusesWith(next, kind, goesOn),
            MayHaveEmptyCensus = kind == RowKind.Populations && (MayHaveEmptyCensus || next.MayHaveEmptyCensus),
            Absences = [.. Absences.Select(away => Before(next, away)), .. next.Absences],
            Flaw = Flaw,
        };
        var lacksEmptyCensus = whole.LacksCensuses && whole.MayHaveEmptyCensus;
        return whole
            .With(next.Flaw)
            .With(kind is null || endsApart ? Flaw.Mixed : Flaw.None)
            .With(lacksEmptyCensus ? Flaw.Lost : Flaw.None);
    }

    /// <returns>Null if nothing is left of it.</returns>
    private static Absence? Moved(Absence away, Func<long, long> move)
    {
        var moved = away with
        {
            From = move(away.From),
            Until = away.Until == TimeAxis.Never ? away.Until : move(away.Until),
        };
        return moved.From == moved.Until && away.From != away.Until ? null : moved;
    }

    // The next recorder may have a row for the key at the very time that it left this one.
    private static Absence Before(RunTimeline next, Absence away) =>
        away.Until == TimeAxis.Never && away.From == next.Start ? away with { Until = away.From } : away;

    /// <returns>Null if no kind suits both.</returns>
    private RowKind? KindWith(RowKind next)
    {
        if (Kind == next)
            return Kind;
        var hasPopulations = Kind == RowKind.Populations || next == RowKind.Populations;
        var hasUnsaid = Kind == RowKind.Unsaid || next == RowKind.Unsaid;
        if (hasPopulations)
            return hasUnsaid ? RowKind.Unsaid : null;
        return Kind == RowKind.Changes || next == RowKind.Changes ? RowKind.Changes : RowKind.Unsaid;
    }

    private RecordedTimes? CensusesWith(RunTimeline next, RowKind? kind, bool goesOn)
    {
        if (kind == RowKind.Populations)
            return next.Censuses is null ? null : Censuses?.Union(next.Censuses);
        if (Kind != RowKind.Changes || !goesOn)
            return null;

        // A recorder's first population is a census, so whoever has gone since the one before does not carry on.
        if (End is null || next.Kind != RowKind.Changes || next.Censuses is null)
            return Censuses;
        return Censuses?.Union(next.Censuses) ?? next.Censuses;
    }
}
