namespace SimRecorder;

/// <summary>What a study's seeds and replicates can show of its model's noise.</summary>
internal sealed class DesignNoise
{
    public DesignNoise(DesignOutcomes study, int blockLength)
    {
        var blocks = study.Seeds.Chunk(blockLength).ToList();
        Randomness = study.Runs.Randomness;
        Seeds = [.. blocks.Select(seeds => seeds[0])];
        IsShared =
            Randomness != Randomness.Own && blocks.TrueForAll(seeds => !seeds.AsSpan().ContainsAnyExcept(seeds[0]));
        HasReplicates = Array.TrueForAll(study.RunsBySet, runs => runs.Length > 1);
    }

    public Randomness Randomness { get; }

    /// <summary>That of each block's first run.</summary>
    public long[] Seeds { get; }

    /// <summary>Whether the runs of each block have drawn from one seed.</summary>
    public bool IsShared { get; }

    public bool HasReplicates { get; }

    /// <summary>
    /// Whether the noise is known to be in every difference between two runs, with nothing to show how much.
    /// </summary>
    public bool IsInseparable => Randomness is Randomness.FromSeed or Randomness.Own && !IsShared && !HasReplicates;

    /// <summary>Whether chance has had only as many throws in the whole design as there are replicates.</summary>
    public bool HasOneSeed => IsShared && !Seeds.AsSpan().ContainsAnyExcept(Seeds[0]);

    /// <summary>Why the noise may be booked to the factors, or left out of the intervals. Null if it is not.</summary>
    public string? Doubt(bool replicatesRemoveIt)
    {
        if (Randomness == Randomness.None)
            return null;
        if (HasOneSeed)
            return "All runs of a replicate share one seed, so the intervals leave out what other seeds would give.";
        if (IsShared || (HasReplicates && replicatesRemoveIt))
            return null;
        var fix =
            Randomness == Randomness.Own ? "draw only from run.Random" : "pass Over the design itself, in a new folder";
        return "The runs that are compared do not share their random numbers, so noise cannot be told from an effect. "
            + $"Add replicates, or {fix}.";
    }
}
