namespace SimRecorder;

/// <summary>Why a parameter set got no more replicates under <c>UntilPrecise</c>.</summary>
public enum PrecisionStatus
{
    /// <summary>The intervals of all its outcomes are narrow enough.</summary>
    Precise,

    /// <summary>
    /// It has the most replicates that are allowed, and an interval is still too wide, or rests on a few runs.
    /// </summary>
    AtMaximum,

    /// <summary>One of its runs has failed, or is another shard's and has not finished.</summary>
    Unfinished,

    /// <summary>Each of its outcomes was the same in all its runs, so there is no interval.</summary>
    NoSpread,
}
