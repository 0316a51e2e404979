using System.Globalization;

namespace SimRecorder;

/// <summary>The runs of a plan as they stood at one moment, and the tables of those that had finished.</summary>
internal sealed class Study
{
    private readonly RunStore _store;
    private readonly RunPlan _plan;
    private readonly int _finishedRuns;
    private readonly Dictionary<RunId, RunRecord> _failed;
    private readonly Deaths _deaths;

    // Read only when asked for: each of a hundred shards would otherwise read every other's records.
    private readonly Lazy<FinishedRuns> _records;

    public Study(RunStore store, RunPlan plan, HashSet<RunId> finished)
    {
        int[] positions = [.. plan.Positions.Where(position => finished.Contains(plan.IdAt(position)))];
        _store = store;
        _plan = plan;
        _finishedRuns = positions.Length;
        _failed = store.ReadFailures();
        _deaths = new Deaths(UnderwayNote.ReadAll(store.Folder));
        _records = new(() => new FinishedRuns(store, plan, positions), LazyThreadSafetyMode.PublicationOnly);
    }

    public RunPlan Plan => _plan;

    public RunStore Store => _store;

    /// <summary>
    /// Whether the manifest lists every run as finished, which is known without a look at their files.
    /// </summary>
    public bool HasNoneLeft => _finishedRuns == _plan.Count;

    public bool IsComplete => HasNoneLeft && _records.Value.LostTables.Count == 0;

    public IEnumerable<string> TableNames => _records.Value.TableNames.Order(StringComparer.Ordinal);

    public IEnumerable<(string Name, Recording Rows)> Tables =>
        TableNames.Select(name => (name, new Recording(TableSource.Of(FindTable(name)!, isComplete: true))));

    /// <summary>Every run that was ever planned in the folder.</summary>
    public static Study Open(ExperimentFolder folder)
    {
        try
        {
            new EarlierStudies(folder.Home).Settle();
        }
        catch (Exception error) when (FileErrors.IsRefusal(error))
        {
            throw FileErrors.CannotRead(
                folder.Path,
                $"its study was being moved, and that cannot be completed. {error.Message}",
                error
            );
        }

        var manifest = Manifest.Open(folder);
        StoredModel.CheckIsOne(manifest.Folder);
        manifest.Folder.Follows = true;
        var store = new RunStore(manifest.Folder);
        Repacking.SettleIfAllowed(store);

        // The runs first: each was planned before it finished.
        var finished = store.FinishedIds();
        return Of(store, manifest.ReadPlans(), finished);
    }

    /// <exception cref="InvalidDataException">A finished run is not in the plan.</exception>
    public static Study Of(RunStore store, RunPlan plan, HashSet<RunId> finished)
    {
        var study = new Study(store, plan, finished);
        if (study._finishedRuns == finished.Count)
            return study;
        throw FileErrors.CannotRead(
            store.Folder.Path,
            $"run {finished.Except(plan.Ids).First()} is in none of its plans. "
                + "Run the experiment again, which restores the plan."
        );
    }

    /// <returns>Null if no finished run has written it.</returns>
    public RunFiles? FindTable(string name)
    {
        if (TableNames.FirstOrDefault(table => table.Equals(name, StringComparison.OrdinalIgnoreCase)) is not { } known)
            return null;
        return new RunFiles(_store, _plan, known, _records.Value.FilesOf(known));
    }

    public string UnknownTable(string name) =>
        TableNames.Any()
            ? NameHints.Unknown("table", name, [.. TableNames])
            : TerminalText.Escape($"There is no table '{name}', as no finished run has written any. {this}");

    /// <summary>That of some columns of a table.</summary>
    public Randomness RandomnessOf(string table, Func<string, bool> isRead) =>
        _records.Value.RandomnessOf(table, isRead);

    public bool HasFinished(int position) => _records.Value.RecordAt(position) is not null;

    /// <summary>The run with the parameters that it was done with, if it was.</summary>
    public PlannedRun RunAt(int position)
    {
        var run = _plan.RunAt(position);
        return RecordOf(position)?.Texts is { } texts ? run with { Values = run.Values.WithTexts(texts) } : run;
    }

    public Recording ListRuns()
    {
        var schema = new Schema([
            .. _plan.Schema.Columns,
            new(FreeName("Status"), typeof(RunStatus)),
            new(FreeName("Duration"), typeof(TimeSpan?)),
            new(FreeName("Error"), typeof(string)),
            new(FreeName("LibraryVersion"), typeof(string)),
        ]);

        // Now, so that damage shows here and not at some later reading.
        _ = _records.Value;
        return new Recording(new ComputedRows(schema, _plan.Count, RowAt));
    }

    public override string ToString() => Count(_finishedRuns - _records.Value.LostTables.Count);

    /// <summary>By the manifest alone.</summary>
    public string Tally() => Count(_finishedRuns);

    private string Count(int finished) =>
        string.Create(CultureInfo.InvariantCulture, $"{finished} of {_plan.Count} runs have finished.");

    private RunRecord? RecordOf(int position) =>
        _records.Value.RecordAt(position) ?? _failed.GetValueOrDefault(_plan.IdAt(position));

    private object?[] RowAt(int position)
    {
        var record = RecordOf(position);
        var (status, error) = (record?.Status ?? RunStatus.Pending, record?.Error);
        if (_records.Value.LostTables.TryGetValue(position, out var table))
            (status, error) = (RunStatus.Pending, $"Its file of the table '{table}' is gone. A resume does it again.");
        else if (status != RunStatus.Finished)
            (status, error) = _deaths.FindingOn(_plan.IdAt(position)) ?? (status, error!);
        return [.. RunAt(position).Cells, status, record?.Duration, error, record?.LibraryVersion];
    }

    private string FreeName(string name) => _plan.HasColumn(name) ? FreeName("Run" + name) : name;
}
