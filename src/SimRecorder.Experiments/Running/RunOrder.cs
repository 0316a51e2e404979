namespace SimRecorder;

/// <summary>Runs that are begun once all before them are stored.</summary>
/// <param name="Positions">In order.</param>
/// <param name="IsSuspect">Whether it is one run, which may have killed a process and is now tried alone.</param>
internal sealed record Stage(int[] Positions, bool IsSuspect = false);

/// <summary>
/// Puts last the runs that were under way when a process ended, and the other replicates of their sets, so that a run
/// that kills or hangs its process holds up no other.
/// </summary>
internal static class RunOrder
{
    // A power cut leaves a suspect for each core, and long ones must not be done one by one for that.
    private static readonly TimeSpan MostForTryingAlone = TimeSpan.FromMinutes(1);

    /// <param name="waiting">The positions of the runs to do.</param>
    /// <param name="plan">Theirs.</param>
    /// <param name="notes">What other processes had under way.</param>
    /// <param name="usual">How long a run takes.</param>
    public static IEnumerable<Stage> Of(List<int> waiting, RunPlan plan, List<LeftNote> notes, TimeSpan usual)
    {
        var noted = notes.SelectMany(note => note.Runs).ToHashSet();
        if (noted.Count == 0)
        {
            yield return new Stage([.. waiting]);
            yield break;
        }

        var deaths = new Deaths(notes);
        int BlameOf(int position) => deaths.BlameOf(plan.IdAt(position));
        var blameBySet = waiting
            .Where(position => BlameOf(position) > 0)
            .ToLookup(position => plan.IdAt(position).Digest, BlameOf);

        foreach (
            var level in waiting
                .GroupBy(position => blameBySet[plan.IdAt(position).Digest].Sum())
                .OrderBy(sets => sets.Key)
        )
        {
            var suspects = level.Where(position => BlameOf(position) > 0).OrderBy(BlameOf).ToList();
            var alone =
                usual * suspects.Count < MostForTryingAlone
                    ? suspects
                    : suspects.FindAll(position => BlameOf(position) > 1);
            yield return new Stage([.. level.Except(alone).OrderBy(position => noted.Contains(plan.IdAt(position)))]);
            foreach (var position in alone)
                yield return new Stage([position], IsSuspect: true);
        }
    }
}
