using System.Collections.Concurrent;

namespace SimRecorder;

/// <summary>What a finished run has written of one table.</summary>
/// <param name="Position">That of the run in its plan.</param>
/// <param name="Rows">How many it wrote.</param>
/// <param name="Bytes">The size of the file that they were in.</param>
internal readonly record struct RunFile(int Position, long Rows, long Bytes);

/// <summary>The rows of a run in the file of a pack.</summary>
internal readonly record struct PackedRows(SourceFile File, RowRange Range);

/// <summary>
/// The runs that have one table of an experiment, in the order of the plan. There is at least one. Their files are
/// located anew at each reading: one may have been published, packed, deleted or replaced since.
/// </summary>
internal sealed record RunFiles(RunStore Store, RunPlan Plan, string Name, List<RunFile> Files)
{
    private readonly ConcurrentDictionary<int, Lazy<SourceFile>> _packFiles = [];

    public IEnumerable<string> Paths =>
        Files
            .Select(file => Plan.IdAt(file.Position))
            .Select(id =>
                Store.Packs.Find(id) is var (pack, _)
                    ? Store.Folder.Published(Name, pack.Number)
                    : Store.Folder.Published(Name, id)
            )
            .Distinct();

    /// <exception cref="InvalidDataException">A file is missing, or has another size than was written.</exception>
    public void CheckAll()
    {
        Store.Packs.Refresh();
        var checkedPacks = new HashSet<int>();
        foreach (var file in Files)
        {
            if (Store.Packs.Find(Plan.IdAt(file.Position)) is not var (pack, _))
                Locate(file);
            else if (checkedPacks.Add(pack.Number))
                StoredParts.Locate(Store, pack, TableIn(pack));
        }
    }

    /// <returns>Null if the run has a file of its own.</returns>
    public PackedRows? FindPacked(RunFile file)
    {
        if (Store.Packs.Find(Plan.IdAt(file.Position)) is not var (pack, index))
            return null;
        var table = TableIn(pack);
        if (table.Rows[index] != file.Rows)
            throw FileErrors.Changed(Store.Folder.Path);
        if (!_packFiles.TryGetValue(pack.Number, out var opened))
            opened = _packFiles.GetOrAdd(pack.Number, Opening(pack, table));
        return new PackedRows(opened.Value, table.RangeOf(index));
    }

    public Recording OpenLoose(RunFile file, params string[] columns) => ParquetRecording.Open(Locate(file), columns);

    /// <summary>What the file that holds a run says of itself.</summary>
    public (Schema Schema, Timeline Timeline) Describe(RunFile file)
    {
        if (!Store.Packs.Has(Plan.IdAt(file.Position)))
            Store.Packs.Refresh();
        if (FindPacked(file) is { } packed)
            return (packed.File.Schema, packed.File.Timeline);
        var table = OpenLoose(file).View;
        return (table.Schema, table.Timeline);
    }

    /// <summary>That of all the runs. Each one's is read from its file when it is asked for.</summary>
    /// <param name="ofFirst">That of the first file.</param>
    /// <param name="schema">The table's columns.</param>
    public Timeline TimelineOfAll(Timeline ofFirst, Schema schema)
    {
        var byId = new Lazy<Dictionary<RunId, RunFile>>(() => Files.ToDictionary(file => Plan.IdAt(file.Position)));
        var keys = schema.KeyNames.Skip(1);

        // The first file may be older than the others, and say nothing.
        var known = ofFirst.Time is null ? ofFirst with { Time = schema.Time?.Name, Keys = [.. keys] } : ofFirst;
        return Plan.TimelineOfRuns(known) with { RunIds = Files.Select(IdOf), RunOf = RunOf };

        RunTimeline RunOf(string text) =>
            RunId.Parse(text) is { } id && byId.Value.TryGetValue(id, out var file)
                ? Describe(file).Timeline.RunOf(text)
                : RunTimeline.Unsaid;
    }

    public string IdOf(RunFile file) => Plan.IdAt(file.Position).ToString();

    private Lazy<SourceFile> Opening(Pack pack, PackTable table) =>
        new(() => StoredParts.Open(Store, pack, table), LazyThreadSafetyMode.PublicationOnly);

    private string Locate(RunFile file) =>
        Store.Locate(Plan.IdAt(file.Position), new TableFile(Name, file.Rows, file.Bytes));

    private PackTable TableIn(Pack pack) =>
        Array.Find(pack.Tables, table => table.Name == Name) ?? throw FileErrors.Changed(Store.Folder.Path);
}
