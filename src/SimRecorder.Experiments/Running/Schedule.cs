namespace SimRecorder;

/// <summary>Runs that can all be under way at once.</summary>
/// <param name="Plan">What the folder is told has been asked for.</param>
/// <param name="Positions">This process's runs, in the plan of the sweep.</param>
internal sealed record Round(RunPlan Plan, int[] Positions);

/// <summary>Which runs of a plan one process does. By default, its share of them, all in one round.</summary>
internal class Schedule(RunPlan plan, Share share)
{
    /// <summary>Every run that there could be.</summary>
    public RunPlan Plan => plan;

    /// <summary>The positions of all that this process could come to do.</summary>
    public virtual int[] Possible => field ??= share.Of(plan);

    /// <summary>Each is asked for once the one before has been stored.</summary>
    public virtual IEnumerable<Round> Rounds(RunStore store) => [new Round(plan, Possible)];

    /// <summary>The runs that count, with those of other processes, after the last round.</summary>
    public virtual RunPlan Conclude(RunStore store) => plan;

    /// <summary>For the end of the progress, after <see cref="Conclude"/>.</summary>
    public virtual IEnumerable<string> Notes() => [];
}
