namespace SimRecorder;

/// <summary>Where the runs of a study get their chance from.</summary>
internal enum Randomness
{
    /// <summary>The folder does not say.</summary>
    Unknown,

    /// <summary>No run has asked for its seed, or for anything else that tells it from its replicates.</summary>
    None,
    FromSeed,

    /// <summary>A run gave other rows each time that it was done.</summary>
    Own,
}

/// <summary>What has been found out about a study's seeds. Each finding is an entry without content.</summary>
internal sealed class SeedNotes(ExperimentFolder folder)
{
    private const string Designed = "designed";
    private const string Used = "used";
    private const string Bypassed = "bypassed";

    private volatile bool _isUseNoted;

    /// <summary>Whether a plan has seeds that do not follow from its runs' ids.</summary>
    public bool AreDesigned => Has(Designed);

    public Randomness ReadRandomness()
    {
        if (Has(Bypassed))
            return Randomness.Own;
        if (Has(Used))
            return Randomness.FromSeed;
        return ExperimentIdentity.Read(folder.Identity).HasSeedNotes ? Randomness.None : Randomness.Unknown;
    }

    public void NoteDesigned() => Note(Designed);

    public void NoteBypassed() => Note(Bypassed);

    public void NoteUsed()
    {
        if (!_isUseNoted)
            Note(Used);
        _isUseNoted = true;
    }

    private bool Has(string finding) => Directory.Exists(Path.Combine(folder.Seeds, finding));

    private void Note(string finding)
    {
        if (Has(finding))
            return;
        using var draft = new DraftFolder(folder, "seeds");
        File.WriteAllBytes(Path.Combine(draft.Path, finding), []);
        draft.TryPublish(Path.Combine(folder.Seeds, finding));
    }
}
