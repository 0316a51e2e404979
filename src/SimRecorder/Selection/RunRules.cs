namespace SimRecorder;

/// <summary>What a recorder's set-up says of its time and of who is there.</summary>
internal sealed record RunRules
{
    /// <summary>Null for a recorder that is passed timesteps.</summary>
    public Func<ScalarValue>? Clock { get; init; }

    public Sampler? Sampler { get; init; }

    public Claim Claim { get; init; }

    public bool RecordsChanges { get; init; }

    /// <summary>The columns that <c>OnChange</c> does not watch.</summary>
    public string[] Unwatched { get; init; } = [];

    /// <summary>Whether the keys are groups, of which a call has all there are.</summary>
    public bool IsAggregate { get; init; }

    /// <summary>Whether such a group has no row while it has no members.</summary>
    public bool GroupsComeAndGo { get; init; }
}
