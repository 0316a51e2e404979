namespace SimRecorder;

/// <summary>What a table's rows are, and so how long each holds. The names are stored in files.</summary>
internal enum RowKind
{
    /// <summary>The table does not say.</summary>
    Unsaid,

    /// <summary>Recorded one by one with a clock, whether changed or not. A row holds until its key's next.</summary>
    Events,

    /// <summary>Recorded only on change. A row holds until its key's next.</summary>
    Changes,

    /// <summary>Each recorded time has a row for everyone. A row holds until the next recorded time.</summary>
    Populations,
}

/// <summary>What the user has said of a table's rows. The names are stored in files.</summary>
internal enum Claim
{
    None,

    /// <summary>Whoever was not passed at a time was away.</summary>
    Populations,

    /// <summary>Only <c>Forget</c> and the recorder's <c>Where</c> say that a key has left.</summary>
    Changes,
}

/// <summary>Why the user has to say what the rows are. The names are stored in files.</summary>
[Flags]
internal enum Doubts
{
    None = 0,

    /// <summary>A key was missing from a population, and came back.</summary>
    Returned = 1,

    /// <summary>Keys stopped being passed, none was forgotten, and none skipped a time and came back.</summary>
    Stopped = 2,

    /// <summary>Only the rows can show whether <see cref="Returned"/> is so.</summary>
    MayReturn = 4,

    /// <summary>Only the rows can show whether <see cref="Stopped"/> is so.</summary>
    MayStop = 8,
}
