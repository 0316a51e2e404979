using System.Text.Json.Nodes;

namespace SimRecorder;

/// <summary>Where the runs of a study get their chance from.</summary>
internal enum Randomness
{
    /// <summary>The folder does not say.</summary>
    Unknown,

    /// <summary>No run has asked for its generator, its seed or its replicate.</summary>
    None,
    FromSeed,

    /// <summary>A run gave other values each time that it was done.</summary>
    Own,
}

/// <summary>What has been found out about a study's seeds. Each finding is written once.</summary>
internal sealed class SeedNotes(ExperimentFolder folder)
{
    private const string Designed = "designed";
    private const string Used = "used";
    private const string Unsteady = "unsteady";
    private const string FileName = "note.json";

    private volatile bool _isUseNoted;

    /// <summary>Whether a plan has seeds that do not follow from its runs' ids.</summary>
    public bool AreDesigned => Has(Designed);

    /// <summary>What <see cref="NoteUnsteady"/> was given.</summary>
    public (string Table, string Column)[] ReadUnsteady() =>
        Has(Unsteady)
            ? JsonFile.Read(Path.Combine(folder.Seeds, Unsteady, FileName), root =>
                root["columns"]!.AsArray().Select(pair => ((string)pair![0]!, (string)pair[1]!)).ToArray()
            )
            : [];

    /// <summary>That of the columns which are not unsteady.</summary>
    public Randomness ReadRandomness()
    {
        if (Has(Used))
            return Randomness.FromSeed;
        return ExperimentIdentity.Read(folder.Identity).HasSeedNotes ? Randomness.None : Randomness.Unknown;
    }

    public void NoteDesigned() => Note(Designed);

    /// <param name="columns">
    /// Those in which two repeats of a run differ, as for a generator of its own or a wall clock.
    /// </param>
    public void NoteUnsteady(IEnumerable<(string Table, string Column)> columns) =>
        Note(
            Unsteady,
            new() { ["columns"] = new JsonArray([.. columns.Select(each => new JsonArray(each.Table, each.Column))]) }
        );

    public void NoteUsed()
    {
        if (!_isUseNoted)
            Note(Used);
        _isUseNoted = true;
    }

    private bool Has(string finding) => Directory.Exists(Path.Combine(folder.Seeds, finding));

    private void Note(string finding, JsonObject? details = null)
    {
        if (Has(finding))
            return;
        using var draft = new DraftFolder(folder, "seeds");
        JsonFile.Write(Path.Combine(draft.Path, FileName), details ?? []);
        draft.TryPublish(Path.Combine(folder.Seeds, finding));
    }
}
