using System.Runtime.CompilerServices;

namespace SimRecorder;

/// <summary>
/// Turns objects into rows and streams them to its sinks. Any thread may call it, and the rows from one thread keep
/// their order. Dispose it to finish its files.
/// </summary>
/// <remarks>
/// A row is a snapshot, and is whole or absent. When a getter throws, the exception reaches the caller as it is, the
/// rows before it stay, the objects after it are not recorded, and the recorder goes on.
/// </remarks>
/// <typeparam name="T">The type of the objects it records.</typeparam>
public sealed class Recorder<T> : IDisposable, IAsyncDisposable
{
    private readonly RowOutlet _outlet;

    // Exactly one of these two is set.
    private readonly RowWriter<T>? _writer;
    private readonly Aggregator<T>? _aggregator;

    // The writer again, if every call has a timestep and gives its row.
    private readonly RowWriter<T>? _plainWriter;

    private readonly Sampler? _sampler;
    private readonly MemorySink? _memory;
    private readonly Func<ScalarValue>? _clock;

    private readonly bool _hasTimestep;
    private readonly GridShortcut _gridShortcut;

    // Its type depends on that of the cells, which only a call with a grid knows.
    private object? _gridWriter;

    internal Recorder(RecorderSetup setup, bool interpret)
    {
        (setup, _clock) = setup.Settled();
        var mapping = setup.Aggregation?.Inputs(setup.Mapping) ?? setup.Mapping;
        var projector = ProjectorCache<T>.Get(mapping, interpret);
        if (setup.Aggregation is { } aggregation)
            _aggregator = new Aggregator<T>(aggregation, setup.Mapping, projector);
        Schema = _aggregator?.Schema ?? projector.Mapping.Schema;

        _hasTimestep = setup.Mapping.Time is not null && _clock is null;

        _gridShortcut = setup.ShortcutOfGrid(Schema);
        var members = _aggregator is null ? projector.Mapping : null;
        var rules = setup.Rules(Schema, members, _clock);
        var selector = setup.CreateSelector(Schema, members, rules);
        var watch = setup.CreateWatch(Schema, rules, selector);
        _sampler = rules.Sampler;

        var sinks = setup.CreateSinks(createDefault: () => new MemorySink());
        if (_aggregator is null)
        {
            var keys = new KeyReader<T>(setup.Mapping, Schema, interpret);
            _writer = new RowWriter<T>(projector, selector, watch, sinks) { Keys = keys };
            _plainWriter = _hasTimestep && _sampler is null && selector is null ? _writer : null;
            _outlet = _writer;
        }
        else
        {
            _outlet = new RowOutlet(typeof(T), Schema, RowBuffer.BatchCapacity(Schema), selector, watch, sinks);
        }

        foreach (var sink in sinks)
        {
            if (sink is not MemorySink memory)
                continue;
            ((IMemorySink)memory).Retention = setup.Retention;
            _memory ??= memory;
        }

        // Memory ends with the program, and a recorder that keeps only that can be collected without Dispose.
        if (!Array.TrueForAll(sinks, sink => sink is MemorySink))
            ExitGuard.Add(_outlet);
    }

    /// <summary>The columns that each row has.</summary>
    public Schema Schema { get; }

    /// <summary>Records one object at a timestep.</summary>
    /// <param name="timestep">The row's time.</param>
    /// <param name="item">The object.</param>
    /// <param name="force">
    /// Records it whatever <c>Every</c> and <c>OnChange</c> say. <c>Where</c> still applies.
    /// </param>
    /// <exception cref="InvalidOperationException">
    /// The recorder has no timestep, aggregates, or refuses the row as a duplicate.
    /// </exception>
    /// <exception cref="SinkException">A sink has failed since the last call. Nothing was recorded.</exception>
    public void Record(long timestep, T item, bool force = false)
    {
        if (_plainWriter is { } writer)
            writer.WriteAtStep(timestep, item);
        else
            WriteOne(timestep, item, force);
    }

    /// <summary>Records one object, at the clock's time if there is a clock.</summary>
    /// <exception cref="InvalidOperationException">
    /// The recorder needs a timestep, aggregates, or refuses the row as a duplicate.
    /// </exception>
    /// <exception cref="SinkException">A sink has failed since the last call. Nothing was recorded.</exception>
    public void Record(T item) => WriteOne(item, Now(force: false));

    /// <inheritdoc cref="Record(T)"/>
    /// <param name="item">The object.</param>
    /// <param name="force">
    /// Records it whatever <c>Every</c> and <c>OnChange</c> say. <c>Where</c> still applies.
    /// </param>
    public void Record(T item, bool force) => WriteOne(item, Now(force));

    /// <summary>Records each object at a timestep. Arrays and lists are fastest.</summary>
    /// <param name="timestep">The rows' time.</param>
    /// <param name="items">The objects. They are not enumerated at a step that is not due.</param>
    /// <param name="force">
    /// Records them whatever <c>Every</c> and <c>OnChange</c> say. <c>Where</c> still applies.
    /// </param>
    /// <exception cref="InvalidOperationException">
    /// The recorder has no timestep, refuses a row as a duplicate, or the list changed during the call.
    /// </exception>
    /// <exception cref="ArgumentException">An object is null. The rows before it stay.</exception>
    /// <exception cref="SinkException">A sink has failed since the last call. Nothing was recorded.</exception>
    [OverloadResolutionPriority(1)]
    public void RecordAll(long timestep, IEnumerable<T> items, bool force = false)
    {
        if (_plainWriter?.TryWriteAllAtStep(timestep, items) == true)
            return;
        At(timestep, force, out var call);
        WriteAll(items, call);
    }

    /// <inheritdoc cref="RecordAll(long, IEnumerable{T}, bool)"/>
    public void RecordAll(long timestep, ReadOnlySpan<T> items, bool force = false)
    {
        At(timestep, force, out var call);
        WriteSpan(items, call);
    }

    /// <summary>
    /// Records each object, at one reading of the clock if there is a clock. Arrays and lists are fastest.
    /// </summary>
    /// <param name="items">The objects. They are not enumerated at a time that is not due.</param>
    /// <param name="force">
    /// Records them whatever <c>Every</c> and <c>OnChange</c> say. <c>Where</c> still applies.
    /// </param>
    /// <exception cref="InvalidOperationException">
    /// The recorder needs a timestep, refuses a row as a duplicate, or the list changed during the call.
    /// </exception>
    /// <exception cref="ArgumentException">An object is null. The rows before it stay.</exception>
    /// <exception cref="SinkException">A sink has failed since the last call. Nothing was recorded.</exception>
    [OverloadResolutionPriority(1)]
    public void RecordAll(IEnumerable<T> items, bool force = false) => WriteAll(items, Now(force));

    /// <inheritdoc cref="RecordAll(IEnumerable{T}, bool)"/>
    public void RecordAll(ReadOnlySpan<T> items, bool force = false) => WriteSpan(items, Now(force));

    /// <summary>
    /// Says that this object has left, as when an agent dies, and frees what is remembered of its key. Its rows stay,
    /// and its last one holds until the clock's time, or the next timestep. The next object with that key is recorded
    /// as a first one. Only the key's getters run.
    /// </summary>
    /// <exception cref="InvalidOperationException">The recorder follows no objects' keys.</exception>
    public void Forget(T item) => Forgetting().Forget(item, _clock?.Invoke(), _sampler);

    /// <summary>The same for an object that is gone from this timestep on.</summary>
    /// <exception cref="InvalidOperationException">
    /// The recorder follows no objects' keys, or has no timestep.
    /// </exception>
    public void Forget(long timestep, T item)
    {
        At(timestep, force: false, out var call);
        Forgetting().Forget(item, call.Time, _sampler);
    }

    /// <summary>
    /// The rows in memory so far. A snapshot: it works mid-run and after <see cref="Dispose"/>, and later rows do not
    /// change it.
    /// </summary>
    /// <exception cref="InvalidOperationException">No sink keeps the rows in memory.</exception>
    public Recording ToRecording()
    {
        if (_memory is null)
        {
            throw new InvalidOperationException(
                "This recorder keeps no rows in memory, because other sinks were named. "
                    + "Add WriteToMemory() to its set-up."
            );
        }

        return _memory.ToRecording();
    }

    /// <summary>Returns once every sink has taken and flushed every row so far.</summary>
    /// <exception cref="SinkException">A sink has failed. The others have been flushed.</exception>
    public void Flush() => _outlet.Flush();

    /// <summary>Delivers the last rows and disposes the sinks. A second call does nothing.</summary>
    /// <exception cref="SinkException">A sink has failed. All have been disposed.</exception>
    public void Dispose() => _outlet.Close();

    /// <summary>The same for <c>await using</c>: no thread waits while the files are finished.</summary>
    /// <inheritdoc cref="Dispose" path="/exception"/>
    public ValueTask DisposeAsync() => _outlet.CloseAsync();

    /// <summary>For a recorder whose objects are the cells of this type.</summary>
    internal void RecordGrid<TCell>(long? timestep, GridView<TCell> grid, bool force)
    {
        RecordingCall call;
        if (timestep is { } step)
            At(step, force, out call);
        else
            call = Now(force);
        if (!IsDue(call))
            return;
        _outlet.Check();
        if (_gridWriter is null)
            Interlocked.CompareExchange(ref _gridWriter, CreateGridWriter<TCell>(), null);
        ((GridWriter<TCell>)_gridWriter).Write(grid, call, hasOtherRows: _outlet.RemembersRows);
    }

    private RowWriter<T> Forgetting() =>
        _writer is { CanForget: true }
            ? _writer
            : throw new InvalidOperationException(
                "This recorder follows no objects. Forget is for one with WithKey and a clock or OnChange, "
                    + "and without Aggregate. By timestep alone, whoever is not recorded has left."
            );

    private GridWriter<TCell> CreateGridWriter<TCell>()
    {
        var values = NameHints.List([
            .. Schema.IndexesOf(ColumnRole.Value).Select(index => Schema.Columns[index].Name),
        ]);
        return new(_outlet, _gridShortcut, values, (cells, in call) => WriteDue((T[])(object)cells, call));
    }

    private static InvalidOperationException OneObjectToAggregate() =>
        new("This recorder aggregates a whole population at a time, so it cannot take one object. Call RecordAll.");

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void WriteOne(T item, in RecordingCall call)
    {
        var writer = _writer ?? throw OneObjectToAggregate();
        if (_sampler is null || writer.IsDue(_sampler, call, item))
            writer.WriteOne(item, call);
    }

    private void WriteOne(long timestep, T item, bool force)
    {
        At(timestep, force, out var call);
        WriteOne(item, call);
    }

    private void WriteAll(IEnumerable<T> items, in RecordingCall call)
    {
        ArgumentNullException.ThrowIfNull(items);
        if (IsDue(call))
            WriteDue(items, call);
    }

    private void WriteDue(IEnumerable<T> items, in RecordingCall call)
    {
        if (_writer is not null)
            _writer.WriteAll(items, call);
        else
            _aggregator!.Write(items, default, _outlet, call);
    }

    private void WriteSpan(ReadOnlySpan<T> items, in RecordingCall call)
    {
        if (!IsDue(call))
            return;
        if (_writer is not null)
            _writer.WriteSpan(items, call);
        else
            _aggregator!.Write(null, items, _outlet, call);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsDue(in RecordingCall call) => _sampler is null || _outlet.IsDue(_sampler, call);

    // Built in place: copying a struct just after writing its fields stalls the processor for as long as a row takes.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void At(long timestep, bool force, out RecordingCall call)
    {
        if (!_hasTimestep)
            throw UnexpectedTimestep();
        call = default;
        call.Time.Set(timestep);
        call.Force = force;
    }

    private RecordingCall Now(bool force)
    {
        if (_hasTimestep)
        {
            throw new InvalidOperationException(
                "This recorder was built WithTimestep(). "
                    + "Pass the timestep first, as in Record(t, item) or RecordAll(t, items)."
            );
        }

        return new() { Time = _clock is null ? default : _clock(), Force = force };
    }

    private InvalidOperationException UnexpectedTimestep()
    {
        if (_clock is null)
        {
            return new(
                "This recorder has no timestep. "
                    + "Add WithTimestep() to its set-up, or call Record(item) or RecordAll(items)."
            );
        }

        return new(
            "This recorder reads its time from the clock passed to WithTime, and takes no timestep. "
                + "Call Record(item) or RecordAll(items)."
        );
    }
}
