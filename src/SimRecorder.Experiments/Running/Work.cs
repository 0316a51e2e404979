namespace SimRecorder;

/// <summary>What one call of <c>Run</c> asks for.</summary>
/// <param name="Plan">Every run that there could be.</param>
/// <param name="ScheduleOf">Says which of them this process does, from the start.</param>
/// <param name="Simulate">Does one run.</param>
/// <param name="Identity">The seeds, the version and the parameters.</param>
/// <param name="Model">The model, with its declared inputs.</param>
/// <param name="Opaque">What the parameters' fingerprints could not look into.</param>
internal sealed record Work(
    RunPlan Plan,
    Func<RunPlan, Schedule> ScheduleOf,
    Action<Attempt> Simulate,
    ExperimentIdentity Identity,
    ModelIdentity Model,
    IEnumerable<string> Opaque
)
{
    /// <summary>What makes the whole program count as the model, or null.</summary>
    public string? Doubt { get; init; }

    /// <summary>The positions of all the runs that this process could come to do.</summary>
    public int[] Share => field ??= ScheduleOf(Plan).Possible;
}
