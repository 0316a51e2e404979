namespace SimRecorder;

/// <summary>What a study's seeds and replicates can show of its model's noise.</summary>
internal sealed class DesignNoise
{
    private readonly bool[] _sharesSeed;

    public DesignNoise(DesignOutcomes study, IFactorMethod method)
    {
        Randomness = study.Runs.Randomness;
        Seeds = [.. study.Seeds.Chunk(method.BlockLength)];
        Replicates = study.RunsBySet.Min(runs => runs.Length);
        _sharesSeed = Array.ConvertAll(Seeds, seeds => method.Compared(seeds).All(seed => seed == seeds[0]));
        IsShared = Randomness != Randomness.Own && 2 * _sharesSeed.Count(shares => shares) > Seeds.Length;
        HasOneSeed = IsShared && Array.TrueForAll(Seeds, seeds => seeds[0] == Seeds[0][0]);
    }

    public Randomness Randomness { get; }

    /// <summary>Whether the model is known to have noise.</summary>
    public bool IsRandom => Randomness is Randomness.FromSeed or Randomness.Own;

    /// <summary>For each block, that of each set's first run.</summary>
    public long[][] Seeds { get; }

    /// <summary>The fewest that a set has.</summary>
    public int Replicates { get; }

    /// <summary>Whether the runs that are compared have drawn from one seed, in the blocks that count.</summary>
    public bool IsShared { get; }

    /// <summary>Whether chance has had only as many throws in the whole design as there are replicates.</summary>
    public bool HasOneSeed { get; }

    /// <summary>Whether noise is in every difference between two runs, with nothing to show how much.</summary>
    public bool IsInseparable => IsRandom && !IsShared && Replicates == 1;

    /// <summary>False for one of the few blocks that have met another in a set, and so have two seeds.</summary>
    public bool Counts(int block) => !(IsRandom && IsShared) || _sharesSeed[block];

    /// <summary>Why the noise may be booked to the factors, or left out of the intervals. Null if it is not.</summary>
    public string? Doubt(bool replicatesRemoveIt)
    {
        if (Randomness == Randomness.None)
            return null;
        if (HasOneSeed)
        {
            return "All points share one seed for each replicate, so the numbers hold "
                + $"only for {Words.Count(Replicates, "seed")}. "
                + "Add many replicates, or use a continuous factor and no common random numbers.";
        }

        if (IsShared || (Replicates > 1 && replicatesRemoveIt))
            return null;
        var fix =
            Randomness == Randomness.Own
                ? "draw only from run.Random"
                : "pass Over the design itself, in a new folder, and round its draws only in the model";
        return "The runs that are compared do not share their random numbers, so noise cannot be told from an effect. "
            + $"Add replicates, or {fix}.";
    }
}
