namespace SimRecorder;

/// <summary>Writes one run's rows of a table to its draft, each after the cells that say which run it is.</summary>
internal sealed class RunTableSink(Attempt attempt, string name, string path, ParquetWriteOptions options)
    : ISink,
        ITimelineSink,
        IThreadSharingSink
{
    // A recorder that was not disposed may go on calling after its run has ended.
    private readonly Lock _lock = new();
    private readonly ISink _file = new ParquetSink(path, options with { SyncToDisk = true });
    private readonly object?[] _runCells = attempt.Run.Cells;
    private BatchBuilder _builder = null!;
    private long _rows;
    private bool _isComplete;
    private bool _isDisposed;

    public string Name => name;

    /// <summary>Null until a recorder has opened the sink.</summary>
    public ColumnShape[]? Columns { get; private set; }

    public DescribeTimeline Timeline
    {
        set => ((ITimelineSink)_file).Timeline = withTimes => OfThisRun(value(withTimes));
    }

    public override string ToString() => $"The table '{name}'";

    public void Open(Schema schema)
    {
        SchemaColumn[] columns = [.. attempt.Plan.Schema.Columns, .. schema.Columns];
        if (RunPlan.FirstClash(columns) is { } clash)
        {
            var message =
                $"The table '{name}' has a column '{clash}' already, "
                + "as each row starts with Run, Replicate, Seed and the parameters. "
                + "Leave the recorded one out, or give either another name.";
            throw new InvalidOperationException(TerminalText.Escape(message));
        }

        Columns = [.. schema.Columns.Select(ColumnShape.Of)];
        attempt.CheckTable(name, Columns);
        var whole = new Schema(columns);
        _builder = new BatchBuilder(whole);
        WhileOpen(() => _file.Open(whole));
    }

    public void Start() => WhileOpen(_file.Start);

    public void Write(RowBatch batch) =>
        WhileOpen(() =>
        {
            _file.Write(_builder.Join(_runCells, batch));
            _rows += batch.RowCount;
        });

    public void Flush() => WhileOpen(_file.Flush);

    public void Tick() => attempt.Stopping.ThrowIfCancellationRequested();

    public void Complete() =>
        WhileOpen(() =>
        {
            _file.Complete();
            _isComplete = true;
        });

    public void Dispose()
    {
        lock (_lock)
        {
            _isDisposed = true;
            _file.Dispose();
        }
    }

    /// <summary>What was written, which must be every row that the recorder accepted.</summary>
    public TableFile Result()
    {
        lock (_lock)
        {
            if (_isComplete)
                return new TableFile(name, _rows, new FileInfo(path).Length);
            if (_isDisposed)
            {
                throw new InvalidOperationException(
                    $"The table '{name}' failed, and the run went on without it. "
                        + "Let a recorder's exceptions escape from the run."
                );
            }

            throw new InvalidOperationException(
                $"The recorder of table '{name}' was still open when the run ended, so rows would be missing. "
                    + "Declare it with using."
            );
        }
    }

    private Timeline OfThisRun(Timeline recorded)
    {
        var run = recorded.RunOf(SimRecorder.Timeline.OnlyRun);
        var runs = new Dictionary<string, RunTimeline> { [attempt.Run.Id.ToString()] = run };
        return attempt.Plan.TimelineOfRuns(recorded).WithRuns(runs);
    }

    private void WhileOpen(Action call)
    {
        lock (_lock)
        {
            if (_isDisposed)
                return;
            attempt.Stopping.ThrowIfCancellationRequested();
            call();
        }
    }
}
