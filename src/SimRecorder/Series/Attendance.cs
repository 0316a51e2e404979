namespace SimRecorder;

/// <summary>What a run's rows show of its keys, when each of its times is taken to list everyone.</summary>
/// <param name="schema">That of the rows.</param>
/// <param name="keyColumns">The keys among them.</param>
internal sealed class Attendance(Schema schema, int[] keyColumns)
{
    // Those that were missing, and have no series any more.
    private KeySet? _gone;

    /// <summary>Whether a key lacked a row at some time, and had one later.</summary>
    public bool HasReturned { get; set; }

    /// <summary>Whether a key lacked a row at some time, and failed the recorder's condition later.</summary>
    public bool HasReturnedToLeave { get; set; }

    /// <summary>Whether a key has had no row since some time.</summary>
    public bool HasStopped { get; set; }

    /// <summary>Whether a key had no row at the first time.</summary>
    public bool HasJoinedLate { get; set; }

    /// <summary>Whether a key had rows at two times, as none has in a log of events.</summary>
    public bool HasStayed { get; set; }

    public bool HasGaps => HasReturned || HasStopped || HasJoinedLate;

    public void Remember(RowBuffer rows, int row) => (_gone ??= new KeySet(schema, keyColumns)).Add(rows, row);

    /// <returns>Whether it was remembered.</returns>
    public bool Recall(RowBuffer rows, int row) => _gone?.Remove(rows, row) == true;
}
