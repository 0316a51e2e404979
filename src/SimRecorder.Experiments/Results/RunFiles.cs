using System.Collections.Concurrent;

namespace SimRecorder;

/// <summary>What a finished run has written of one table.</summary>
/// <param name="Position">That of the run in its plan.</param>
/// <param name="Rows">How many it wrote.</param>
/// <param name="Bytes">The size of the file that they were in.</param>
/// <param name="Marks">How many of the rows are marks.</param>
internal readonly record struct RunFile(int Position, long Rows, long Bytes, long Marks);

/// <summary>The rows of a run in the file of a pack.</summary>
internal readonly record struct PackedRows(SourceFile File, RowRange Range);

/// <summary>
/// The runs that have one table of an experiment, in the order of the plan. There is at least one. Their files are
/// located anew at each reading: one may have been published, packed, deleted or replaced since.
/// </summary>
internal sealed record RunFiles(RunStore Store, RunPlan Plan, string Name, List<RunFile> Files)
{
    private readonly ConcurrentDictionary<(string Folder, int Pack), Lazy<SourceFile>> _packFiles = [];

    private readonly ConcurrentDictionary<RunFile, RunTimeline> _timelines = [];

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
        var key = (Store.Folder.Path, pack.Number);
        if (!_packFiles.TryGetValue(key, out var opened))
            opened = _packFiles.GetOrAdd(key, Opening(pack, table));
        return new PackedRows(opened.Value, table.RangeOf(index));
    }

    /// <param name="file">The run.</param>
    /// <param name="columns">Those that are needed, or none for all.</param>
    public SourceFile OpenLoose(RunFile file, params string[] columns) =>
        OfThisStudy(SourceFile.Open(Locate(file), new ColumnChoice(columns, [])));

    /// <summary>What the file that holds a run says of itself.</summary>
    public (Schema Schema, Timeline Timeline) Describe(RunFile file)
    {
        if (!Store.Packs.Has(Plan.IdAt(file.Position)))
            Store.Packs.Refresh();
        var stored = FindPacked(file)?.File ?? OpenLoose(file);
        return (StoredMarks.Recorded(stored.Schema), stored.Timeline);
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
        return Plan.TimelineOfRuns(known) with
        {
            RunIds = Files.Select(IdOf),
            RunOf = RunOf,
            RowlessRuns = Files.Exists(IsRowless) ? CellsOfRowless : null,
        };

        static bool IsRowless(RunFile file) => file.Rows == file.Marks;

        RowBuffer CellsOfRowless()
        {
            var columns = new Schema(schema.Columns.Take(Plan.Schema.Columns.Count));
            var cells = Files.Where(IsRowless).Select(file => Plan.RunAt(file.Position).Cells);
            return Copies.Of(columns, BatchBuilder.FromRows(columns, cells)).Load();
        }

        RunTimeline RunOf(string text) =>
            RunId.Parse(text) is { } id && byId.Value.TryGetValue(id, out var file)
                ? TimelineOf(file, text)
                : RunTimeline.Unsaid;
    }

    // A question asks for it several times, and a run's own file is opened for that. Only short ones are kept.
    private RunTimeline TimelineOf(RunFile file, string id)
    {
        const int MostStretches = 8;
        if (_timelines.TryGetValue(file, out var run))
            return run;

        run = Describe(file).Timeline.RunOf(id);
        var stretches = (run.Times?.Stretches.Count ?? 0) + (run.Censuses?.Stretches.Count ?? 0) + run.Absences.Count;
        if (stretches <= MostStretches && !Store.Packs.Has(Plan.IdAt(file.Position)))
            _timelines[file] = run;
        return run;
    }

    public string IdOf(RunFile file) => Plan.IdAt(file.Position).ToString();

    private Lazy<SourceFile> Opening(Pack pack, PackTable table) =>
        new(() => OfThisStudy(StoredParts.Open(Store, pack, table)), LazyThreadSafetyMode.PublicationOnly);

    private SourceFile OfThisStudy(SourceFile opened)
    {
        Store.Folder.CheckUnmoved();
        return opened;
    }

    private string Locate(RunFile file) =>
        Store.Locate(Plan.IdAt(file.Position), new TableFile(Name, file.Rows, file.Bytes));

    private PackTable TableIn(Pack pack) =>
        Array.Find(pack.Tables, table => table.Name == Name) ?? throw FileErrors.Changed(Store.Folder.Path);
}
