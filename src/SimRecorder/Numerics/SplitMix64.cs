namespace SimRecorder;

/// <summary>The generator's parts. Seeds and stored hashes depend on them, so they must never change.</summary>
internal static class SplitMix64
{
    /// <summary>What its counter advances by.</summary>
    public const ulong Step = 0x9E3779B97F4A7C15;

    /// <summary>Gives different numbers different hashes, which share no pattern.</summary>
    public static ulong Finish(ulong bits)
    {
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }
}
