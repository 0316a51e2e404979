using System.Globalization;

namespace SimRecorder;

/// <summary>The runs of a plan as they stood at one moment, and the tables of those that had finished.</summary>
internal sealed class Study
{
    private readonly RunStore _store;
    private readonly RunPlan _plan;
    private readonly int _finishedRuns;
    private readonly Dictionary<RunId, RunRecord> _failed;

    // Read only when asked for: each of a hundred shards would otherwise read every other's records.
    private readonly Lazy<FinishedRuns> _records;

    public Study(RunStore store, RunPlan plan, HashSet<RunId> finished)
    {
        int[] positions = [.. plan.Positions.Where(position => finished.Contains(plan.IdAt(position)))];
        _store = store;
        _plan = plan;
        _finishedRuns = positions.Length;
        _failed = store.ReadFailures();
        _records = new(() => new FinishedRuns(store, plan, positions), LazyThreadSafetyMode.PublicationOnly);
    }

    public RunPlan Plan => _plan;

    public RunStore Store => _store;

    public bool IsComplete => _finishedRuns == _plan.Count;

    public IEnumerable<string> TableNames => _records.Value.TableNames.Order(StringComparer.Ordinal);

    /// <summary>Every run that was ever planned in the folder.</summary>
    public static Study Open(ExperimentFolder folder)
    {
        var manifest = Manifest.Open(folder);
        var store = new RunStore(folder);

        store.SettleIfAllowed();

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

    public override string ToString() =>
        string.Create(CultureInfo.InvariantCulture, $"{_finishedRuns} of {_plan.Count} runs have finished.");

    private RunRecord? RecordOf(int position) =>
        _records.Value.RecordAt(position) ?? _failed.GetValueOrDefault(_plan.IdAt(position));

    private object?[] RowAt(int position)
    {
        var record = RecordOf(position);
        var status = record?.Status ?? RunStatus.Pending;
        return [.. RunAt(position).Cells, status, record?.Duration, record?.Error, record?.LibraryVersion];
    }

    private string FreeName(string name) => _plan.HasColumn(name) ? FreeName("Run" + name) : name;
}
