namespace SimRecorder;

/// <summary>
/// Takes one run's rows of a table, each to be stored after the cells that say which run it is. They go to the run's
/// draft, or stay in memory for a pack while they are few.
/// </summary>
internal sealed class RunTableSink(Attempt attempt, string name, ParquetWriteOptions options)
    : ISink,
        ITimelineSink,
        IThreadSharingSink,
        IInterruptingSink
{
    // A recorder that was not disposed may go on calling after its run has ended.
    private readonly Lock _lock = new();
    private readonly object?[] _runCells = attempt.Run.Cells;
    private readonly bool _mayBePacked = attempt.Workplace.Packs is not null;
    private DescribeTimeline? _describe;
    private Timeline _timeline = SimRecorder.Timeline.Unsaid;
    private MarkWriter? _stored;
    private KeptRows? _kept;
    private ISink? _file;
    private CancellationTokenRegistration _stopping;
    private long _rows;
    private long _marks;
    private bool _isComplete;
    private bool _isDisposed;

    public string Name => name;

    /// <summary>Null until a recorder has opened the sink.</summary>
    public TableColumns? Columns { get; private set; }

    public bool IsInMemory => _kept is not null;

    /// <summary>To hand a few rows to another thread would take longer than the run.</summary>
    public SinkDelivery Delivery => _mayBePacked ? SinkDelivery.Batched : SinkDelivery.Background;

    public DescribeTimeline Timeline
    {
        set => _describe = value;
    }

    public Action<Exception> Interrupt
    {
        set =>
            _stopping = _mayBePacked
                ? attempt.Stopping.Register(() => value(new OperationCanceledException(attempt.Stopping)))
                : default;
    }

    private BatchBuilder Builder => field ??= new BatchBuilder(Columns!.Stored);

    private string Path => ExperimentFolder.Unpublished(attempt.Draft.Path, name);

    public override string ToString() => $"The table '{name}'";

    public void Open(Schema schema)
    {
        _stored = new MarkWriter(schema, OfThisRun, isTaken: attempt.Workplace.Plan.HasColumn);
        Columns = attempt.Workplace.Columns.Of(name, _stored.Stored);
        attempt.CheckTable(name, Columns.Shapes);
        _kept = _mayBePacked ? new KeptRows(_stored.Stored) : null;
        if (!_mayBePacked)
            WhileOpen(OpenFile);
    }

    public void Write(RowBatch batch) =>
        WhileOpen(() =>
        {
            batch = _stored!.ToStored(batch);

            if (_kept?.TryAdd(batch) == false)
                OpenFile();
            _file?.Write(Builder.Join(_runCells, batch));
            _rows += batch.RowCount;
            _marks += StoredMarks.CountIn(batch);
        });

    public void Flush() => WhileOpen(() => _file?.Flush());

    public void Tick() => attempt.Stopping.ThrowIfCancellationRequested();

    public void Complete() =>
        WhileOpen(() =>
        {
            _timeline = OfThisRun(isFinal: true);
            _file?.Complete();
            _isComplete = true;
        });

    public void Dispose()
    {
        _stopping.Dispose();
        lock (_lock)
        {
            _isDisposed = true;
            _file?.Dispose();
        }
    }

    /// <summary>Throws unless it has every row that the recorder accepted.</summary>
    public void CheckComplete()
    {
        lock (_lock)
        {
            if (_isComplete)
                return;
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

    /// <summary>Gives a table that is complete in memory a file of its own after all.</summary>
    public void WriteOut()
    {
        lock (_lock)
        {
            if (!_isComplete || _kept is null)
                return;
            OpenFile();
            using (_file)
                _file!.Complete();
        }
    }

    public TableFile Describe() => new(name, _rows, IsInMemory ? 0 : new FileInfo(Path).Length, _marks);

    public TablePart ToPart()
    {
        // Not through this, which would keep the attempt and the recorder alive.
        var (kept, cells) = (_kept!, _runCells);
        return new(name, Columns!.Stored, _timeline, [_rows], builder =>
            kept.Batches.Select(batch => builder.Join(cells, batch))
        )
        {
            Bytes = kept.Bytes,
            Marks = [_marks],
            DecimalScale = Columns.HasDecimals ? options.DecimalScale : null,
        };
    }

    private void OpenFile()
    {
        // The sink makes its folder, which must not outlast a study that has just been set aside.
        var study = attempt.Workplace.Store.Folder;
        study.Check();
        _file = new ParquetSink(Path, options with { SyncToDisk = true });
        SinkSetup.Open([_file], Columns!.Stored, isFinal => isFinal ? _timeline : OfThisRun(isFinal));
        study.Check();
        foreach (var batch in _kept?.Batches ?? [])
            _file.Write(Builder.Join(_runCells, batch));
        _kept = null;
    }

    private Timeline OfThisRun(bool isFinal)
    {
        var recorded = _describe?.Invoke(isFinal) ?? SimRecorder.Timeline.Unsaid;
        var run = recorded.RunOf(SimRecorder.Timeline.OnlyRun);
        return attempt.Workplace.Plan.TimelineOfRuns(recorded).WithRun((string)_runCells[0]!, run);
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
