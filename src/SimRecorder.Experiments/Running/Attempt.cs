using System.Diagnostics;

namespace SimRecorder;

/// <summary>One try at one run, whose tables stay in a draft, or in memory, until all are complete.</summary>
internal sealed class Attempt(int position, Workplace workplace, CancellationToken stopping) : IDisposable
{
    private const string UsedLate =
        "This run has ended, and takes no more tables. Finish recording before returning from it, "
        + "and have an asynchronous model return its task.";

    private readonly RunStore _store = workplace.Store;
    private readonly Lock _draftLock = new();
    private readonly long _startedAt = Stopwatch.GetTimestamp();

    // Its own lock, as a model may make tables on several threads.
    private readonly List<RunTableSink> _tables = [];
    private DraftFolder? _draft;
    private bool _hasEnded;
    private bool _wasUsedLate;
    private RunRecord? _finished;

    public PlannedRun Run { get; } = workplace.Plan.RunAt(position);

    public Workplace Workplace => workplace;

    /// <summary>A run that is packed needs none.</summary>
    public DraftFolder Draft
    {
        get
        {
            lock (_draftLock)
                return _draft ??= new DraftFolder(_store.Folder, Run.Id.ToString());
        }
    }

    public CancellationToken Stopping => stopping;

    /// <summary>Set if a table does not belong in the folder, even if the model has caught that.</summary>
    public InvalidOperationException? Refusal { get; private set; }

    /// <summary>Whether the model has asked for its generator, its seed or its replicate.</summary>
    public bool UsesSeed { get; set; }

    public ISink AddTable(string name, ParquetWriteOptions options)
    {
        CheckTableName(name);
        lock (_tables)
        {
            CheckNotEnded();
            if (_tables.Exists(table => table.Name.Equals(name, StringComparison.OrdinalIgnoreCase)))
            {
                throw new ArgumentException(
                    $"This run has a table '{name}' already. "
                        + "Record all its rows with one recorder, or give the other table another name.",
                    nameof(name)
                );
            }

            var sink = new RunTableSink(this, name, options);
            _tables.Add(sink);
            return sink;
        }
    }

    public void CheckTable(string name, ColumnShape[] columns)
    {
        lock (_tables)
            CheckNotEnded();
        NotingRefusal(() => workplace.Manifest.CheckTable(name, columns));
    }

    /// <returns>Null if another process has finished the run first.</returns>
    public RunRecord? Finish()
    {
        var duration = End();

        // A model that saw the cancellation may have returned early, as if it were done.
        stopping.ThrowIfCancellationRequested();
        var tables = _tables.FindAll(table => table.Columns is not null);
        tables.ForEach(table => table.CheckComplete());
        var isPacked = workplace.Packs is not null && tables.TrueForAll(table => table.IsInMemory);
        if (!isPacked)
            tables.ForEach(table => table.WriteOut());
        var record = new RunRecord(
            duration,
            Error: null,
            tables.ConvertAll(table => table.Describe()),
            RunRecord.ThisLibrary
        );
        if (UsesSeed)
            workplace.Manifest.Seeds.NoteUsed();
        foreach (var table in tables)
            NotingRefusal(() => workplace.Manifest.AddTable(table.Name, table.Columns!.Shapes));
        lock (_tables)
        {
            if (_wasUsedLate)
                throw new InvalidOperationException(UsedLate);
            if (isPacked)
                workplace.Packs!.Add(position, PartOf(record, tables));
            _finished = isPacked || _store.Finish(Run, Draft, record) ? record : null;
            return _finished;
        }
    }

    /// <returns>The error as text.</returns>
    public string Fail(Exception error)
    {
        // A message may point to a file in the draft, which is about to move.
        var failedFolder = _store.Folder.FailedRun(Run.Id);
        var text = ErrorText.Of(error);
        text = _draft is null ? text : text.Replace(_draft.Path, failedFolder, StringComparison.Ordinal);
        var duration = End();
        var record = new RunRecord(duration, text, Tables: [], RunRecord.ThisLibrary);
        try
        {
            foreach (var table in _tables)
            {
                table.Dispose();
                table.WriteOut();
            }

            File.WriteAllText(Path.Combine(Draft.Path, "error.txt"), error.ToString());
            _store.Fail(Run, Draft, record);
        }
        catch (Exception second) when (FileErrors.IsRefusal(second))
        {
            // With a full disk the run stays pending, and its own error is still reported.
        }

        return text;
    }

    public void Dispose()
    {
        End();
        using (_draft)
        {
            foreach (var table in _tables)
                table.Dispose();
        }
    }

    private static void CheckTableName(string name)
    {
        ArgumentNullException.ThrowIfNull(name);
        if (ExperimentFolder.IsTableName(name))
            return;
        var message =
            $"'{name}' cannot name a table's folder. "
            + "Use up to 60 letters, digits, hyphens and underscores, with a letter or digit first.";
        throw new ArgumentException(TerminalText.Escape(message), nameof(name));
    }

    // A table that comes late shows that the model was not done, and whoever gets the exception may be a task that
    // nobody watches. So the run no longer counts as finished.
    private void CheckNotEnded()
    {
        if (!_hasEnded)
            return;
        _wasUsedLate = true;
        if (_finished is { } record)
        {
            _finished = null;
            Revoke(record with { Error = $"{nameof(InvalidOperationException)}: {UsedLate}", Tables = [] });
        }

        throw new InvalidOperationException(UsedLate);
    }

    private void Revoke(RunRecord failure)
    {
        workplace.Packs?.Forget(Run.Id);
        Repacking.Revoke(_store, [Run.Id]);
        using var draft = new DraftFolder(_store.Folder, Run.Id.ToString());
        _store.Fail(Run, draft, failure);
    }

    private PackPart PartOf(RunRecord record, List<RunTableSink> tables) =>
        new(
            [PackedRun.Of(Run.Id, record with { Fingerprint = Run.Key.Fingerprint, Texts = Run.TextsToKeep })],
            [.. tables.Select(table => table.ToPart())]
        );

    private TimeSpan End()
    {
        lock (_tables)
            _hasEnded = true;
        return Stopwatch.GetElapsedTime(_startedAt);
    }

    private void NotingRefusal(Action check)
    {
        try
        {
            check();
        }
        catch (InvalidOperationException refusal)
        {
            Refusal = refusal;
            throw;
        }
    }
}
