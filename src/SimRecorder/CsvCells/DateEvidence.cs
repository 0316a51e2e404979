namespace SimRecorder;

/// <summary>
/// What the cells of a column say about reading it as dates. Each found cell is the first of its kind.
/// </summary>
internal sealed class DateEvidence
{
    public FoundCell? NotDayFirst { get; private set; }

    public FoundCell? NotMonthFirst { get; private set; }

    public bool IsDayFirst => NotDayFirst is null;

    public bool IsMonthFirst => NotMonthFirst is null;

    public bool IsPossible => IsDayFirst || IsMonthFirst;

    /// <summary>A date that the order of day and month would change.</summary>
    public FoundCell? OpenOrder { get; private set; }

    public FoundCell? ShortYear { get; private set; }

    public FoundCell? Zoned { get; private set; }

    public FoundCell? Unzoned { get; private set; }

    public bool HasClock { get; private set; }

    /// <summary>Whether some zone is given in hours, and not as Z or UTC.</summary>
    public bool HasOffset { get; private set; }

    public void Add(ReadOnlySpan<char> text, long line)
    {
        const int anyYearMax = 2049;
        var spelling = DateSpelling.Of(text);
        if (spelling?.Read(dayFirst: true, anyYearMax) is null)
            NotDayFirst ??= FoundCell.Of(text, line);
        if (spelling?.Read(dayFirst: false, anyYearMax) is null)
            NotMonthFirst ??= FoundCell.Of(text, line);
        if (spelling is not { } date)
            return;
        if (date.IsOrderOpen && date.First != date.Second)
            OpenOrder ??= FoundCell.Of(text, line);
        if (date.HasShortYear)
            ShortYear ??= FoundCell.Of(text, line);
        if (date.Offset is null)
            Unzoned ??= FoundCell.Of(text, line);
        else
            Zoned ??= FoundCell.Of(text, line);
        HasClock |= date.Time is not null;
        var endsInZOrUtc = text[^1] is 'Z' or 'C';
        HasOffset |= date.Offset is not null && !endsInZOrUtc;
    }

    /// <summary>Takes in what later cells have shown.</summary>
    public void Add(DateEvidence later)
    {
        NotDayFirst ??= later.NotDayFirst;
        NotMonthFirst ??= later.NotMonthFirst;
        OpenOrder ??= later.OpenOrder;
        ShortYear ??= later.ShortYear;
        Zoned ??= later.Zoned;
        Unzoned ??= later.Unzoned;
        HasClock |= later.HasClock;
        HasOffset |= later.HasOffset;
    }
}
