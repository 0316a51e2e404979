namespace SimRecorder;

/// <summary>How the rows of one run are to be read, once every doubt is settled.</summary>
/// <param name="Run">Its timeline, whose kind says whether each time lists everyone.</param>
/// <param name="Censuses">Times that end all earlier rows.</param>
/// <param name="FollowsRows">Whether the times of the rows do so too, which then come in order.</param>
internal sealed record RunReading(RunTimeline Run, RecordedTimes? Censuses, bool FollowsRows = false)
{
    /// <summary>
    /// Whether a key that has no row from a time on has stopped, for all that the run's timeline says.
    /// </summary>
    public bool IsStop(long time, long end, TimeAxis axis)
    {
        var mayYetCome = Run.IsOpen && axis.LastAt(time) >= end;
        return !mayYetCome && !(Run.Censuses?.After(axis.FirstAt(time) - 1) <= axis.LastAt(time));
    }
}
