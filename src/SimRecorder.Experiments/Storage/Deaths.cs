namespace SimRecorder;

/// <summary>The runs that were under way when their process died.</summary>
internal sealed class Deaths(IEnumerable<LeftNote> notes)
{
    private readonly ILookup<RunId, LeftNote> _notesByRun = notes
        .Where(note => note.HasDied)
        .SelectMany(note => note.Runs, (note, run) => (Note: note, Run: run))
        .ToLookup(death => death.Run, death => death.Note);

    /// <summary>
    /// 0 for a run that was in no death, 1 if it was among others in one, and more for more or alone.
    /// </summary>
    public int BlameOf(RunId run) => _notesByRun[run].Sum(note => note.WasAlone ? 2 : 1);

    /// <summary>
    /// A single death may be a <c>kill -9</c> or a power cut, unless the process said that it was exiting.
    /// </summary>
    /// <returns>Null for a run that was in no death.</returns>
    public (RunStatus Status, string Error)? FindingOn(RunId run)
    {
        const string Causes = "a stack overflow or a lack of memory";
        List<LeftNote> alone = [.. _notesByRun[run].Where(note => note.WasAlone)];
        if (alone.Exists(note => note.State == ProcessState.Exiting))
        {
            return (
                RunStatus.Failed,
                "It ended the process, by Environment.Exit or an exception on a thread of its own."
            );
        }

        if (alone.Count > 0 && _notesByRun[run].Count() > 1)
        {
            return (
                RunStatus.Failed,
                $"The process has died again with this run under way, and no other, as by {Causes}."
            );
        }

        return _notesByRun.Contains(run)
            ? (
                RunStatus.Pending,
                $"The process died while it was under way, as by kill -9, Environment.Exit, {Causes}. "
                    + "A resume does it last."
            )
            : null;
    }
}
