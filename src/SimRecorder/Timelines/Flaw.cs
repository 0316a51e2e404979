namespace SimRecorder;

/// <summary>Why it cannot be known how long a run's rows hold. The names are stored in files.</summary>
internal enum Flaw
{
    None,

    /// <summary><c>Head</c>, <c>Tail</c> or <c>Window</c> has left rows out.</summary>
    Cut,

    /// <summary>The times at which keys left, or nobody was there, are not in the table.</summary>
    Lost,

    /// <summary>Rows of different kinds, or runs of different lengths, were put in one table.</summary>
    Mixed,

    /// <summary>Keys were missing from populations that were not recorded in the order of time.</summary>
    Unordered,

    /// <summary>There were more irregular times or runs than a timeline keeps.</summary>
    Overflowed,

    /// <summary>A time had several objects, and no key tells them apart. Naming keys later mends it.</summary>
    Keyless,

    /// <summary>The rows are aggregates whose groups come and go, and do not show each time's.</summary>
    Gapped,

    /// <summary>The clock had local dates in the hour that comes twice, which a file does not tell apart.</summary>
    RepeatedHour,
}
