namespace SimRecorder;

/// <summary>
/// A stretch of time in which a key's last row did not hold, for rows that have no <see cref="Marks"/> among them:
/// those of a frame, or of a file of version 1. A later row ends it.
/// </summary>
/// <param name="Key">The text of each of <see cref="Timeline.Keys"/>.</param>
/// <param name="From">When it left.</param>
/// <param name="Until">
/// When it came back, or <see cref="TimeAxis.Never"/>. If it is the same as <paramref name="From"/>, the absence ends
/// an earlier row for good, and spares one of that very time.
/// </param>
internal sealed record Absence(string?[] Key, long From, long Until)
{
    /// <summary>How many a file keeps of a run.</summary>
    public const int MostStored = 100_000;

    public Mark Cause { get; init; } = Mark.Missing;

    /// <returns>Null if nothing is left of it.</returns>
    public Absence? Moved(Func<long, long> move)
    {
        var moved = this with { From = move(From), Until = Until == TimeAxis.Never ? Until : move(Until) };
        return moved.From == moved.Until && From != Until ? null : moved;
    }
}
