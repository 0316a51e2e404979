namespace SimRecorder;

/// <summary>The records of a plan's finished runs, in a few bytes each.</summary>
internal sealed class FinishedRuns
{
    private readonly (TimeSpan Duration, string? LibraryVersion)[] _byPosition;
    private readonly Dictionary<string, List<RunFile>> _filesByTable = new(StringComparer.OrdinalIgnoreCase);
    private readonly Dictionary<int, string?[]> _textsByPosition = [];

    private readonly Randomness _randomness;
    private readonly (string Table, string Column)[] _unsteady;

    public FinishedRuns(RunStore store, RunPlan plan, IEnumerable<int> positions)
    {
        store.Folder.Check();
        _byPosition = new (TimeSpan, string?)[plan.Count];
        var texts = new TextPool();
        var fingerprints = new SetFingerprints(store.Folder, plan);
        foreach (var position in positions)
        {
            var record = store.ReadFinished(plan.IdAt(position));
            _byPosition[position] = (record.Duration, texts.Share(record.LibraryVersion));
            fingerprints.Check(position, record.Fingerprint);
            if (record.Texts is not null && !record.Texts.SequenceEqual(plan.RunAt(position).Values.Texts))
                _textsByPosition[position] = record.Texts;
            foreach (var table in record.Tables)
            {
                if (!_filesByTable.TryGetValue(table.Name, out var files))
                    _filesByTable[table.Name] = files = [];
                files.Add(new RunFile(position, table.Rows, table.Bytes, table.Marks));
            }
        }

        var notes = new SeedNotes(store.Folder);
        (_randomness, _unsteady) = (notes.ReadRandomness(), notes.ReadUnsteady());
        store.Folder.CheckUnmoved();
        var hasFile = store.FileFinder();
        foreach (var (table, files) in _filesByTable)
        {
            files.TrimExcess();
            foreach (var file in files.Where(file => !hasFile(plan.IdAt(file.Position), table)))
                LostTables[file.Position] = table;
        }
    }

    /// <summary>
    /// By position, a table whose file is gone. Such a run is not done, and its table cannot be read.
    /// </summary>
    public Dictionary<int, string> LostTables { get; } = [];

    public IEnumerable<string> TableNames => _filesByTable.Keys;

    /// <summary>A run's record without its tables, or null if it has not finished.</summary>
    public RunRecord? RecordAt(int position)
    {
        var (duration, libraryVersion) = _byPosition[position];
        if (libraryVersion is null)
            return null;
        var texts = _textsByPosition.GetValueOrDefault(position);
        return new RunRecord(duration, Error: null, Tables: [], libraryVersion) { Texts = texts };
    }

    public Randomness RandomnessOf(string table, Func<string, bool> isRead) =>
        Array.Exists(_unsteady, each => each.Table == table && isRead(each.Column)) ? Randomness.Own : _randomness;

    public List<RunFile> FilesOf(string table) => _filesByTable[table];
}
