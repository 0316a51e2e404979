namespace SimRecorder;

/// <summary>How far a run has come.</summary>
public enum RunStatus
{
    /// <summary>All its tables are complete.</summary>
    Finished,

    /// <summary>It threw when it was last tried, or is known to have ended its process.</summary>
    Failed,

    /// <summary>It has not begun, is under way, was interrupted, or has lost a file.</summary>
    Pending,
}
