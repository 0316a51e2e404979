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
public sealed class Recorder<T> : IDisposable
{
    private readonly RowWriter<T> _writer;
    private readonly MemorySink? _memory;
    private readonly Func<Cell>? _clock;
    private readonly bool _hasTimestep;

    internal Recorder(RecorderSetup setup, Projector<T> projector)
    {
        Schema = projector.Mapping.Schema;
        _clock = setup.Clock;
        _hasTimestep = setup.Mapping.Time is not null && _clock is null;
        var sinks = setup.CreateSinks(Schema);
        _writer = new RowWriter<T>(setup, projector, sinks);
        foreach (var sink in sinks)
        {
            if (sink is not MemorySink memory) continue;
            memory.Retention = setup.Retention;
            _memory ??= memory;
        }
    }

    /// <summary>The columns that each row has.</summary>
    public Schema Schema { get; }

    /// <summary>Records one object at a timestep.</summary>
    /// <exception cref="InvalidOperationException">The recorder has no timestep, or refuses the row as a duplicate.</exception>
    /// <exception cref="SinkException">A sink has failed since the last call. Nothing was recorded.</exception>
    public void Record(long timestep, T item) => _writer.WriteOne(item, Timestep(timestep));

    /// <summary>Records one object, at the clock's time if there is a clock.</summary>
    /// <exception cref="InvalidOperationException">The recorder needs a timestep, or refuses the row as a duplicate.</exception>
    /// <exception cref="SinkException">A sink has failed since the last call. Nothing was recorded.</exception>
    public void Record(T item) => _writer.WriteOne(item, Now());

    /// <summary>Records each object at a timestep. Arrays and lists are fastest.</summary>
    /// <exception cref="InvalidOperationException">The recorder has no timestep, refuses a row as a duplicate, or the list changed during the call.</exception>
    /// <exception cref="ArgumentException">An object is null. The rows before it stay.</exception>
    /// <exception cref="SinkException">A sink has failed since the last call. Nothing was recorded.</exception>
    [OverloadResolutionPriority(1)]
    public void RecordAll(long timestep, IEnumerable<T> items) => _writer.WriteAll(items, Timestep(timestep));

    /// <inheritdoc cref="RecordAll(long, IEnumerable{T})"/>
    public void RecordAll(long timestep, ReadOnlySpan<T> items) => _writer.WriteSpan(items, Timestep(timestep));

    /// <summary>Records each object, at one reading of the clock if there is a clock. Arrays and lists are fastest.</summary>
    /// <exception cref="InvalidOperationException">The recorder needs a timestep, refuses a row as a duplicate, or the list changed during the call.</exception>
    /// <exception cref="ArgumentException">An object is null. The rows before it stay.</exception>
    /// <exception cref="SinkException">A sink has failed since the last call. Nothing was recorded.</exception>
    [OverloadResolutionPriority(1)]
    public void RecordAll(IEnumerable<T> items) => _writer.WriteAll(items, Now());

    /// <inheritdoc cref="RecordAll(IEnumerable{T})"/>
    public void RecordAll(ReadOnlySpan<T> items) => _writer.WriteSpan(items, Now());

    /// <summary>The rows in memory so far. A snapshot: it works mid-run and after <see cref="Dispose"/>, and later rows do not change it.</summary>
    /// <exception cref="InvalidOperationException">No sink keeps the rows in memory.</exception>
    public Recording ToRecording() => _memory?.ToRecording()
        ?? throw new InvalidOperationException("This recorder keeps no rows in memory, because other sinks were named. Add WriteToMemory() to its set-up.");

    /// <summary>Returns once every sink has taken and flushed every row so far.</summary>
    /// <exception cref="SinkException">A sink has failed. The others have been flushed.</exception>
    public void Flush() => _writer.Flush();

    /// <summary>Delivers the last rows and disposes the sinks. A second call does nothing.</summary>
    /// <exception cref="SinkException">A sink has failed. All have been disposed.</exception>
    public void Dispose() => _writer.Close();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Cell Timestep(long timestep) => _hasTimestep ? Cell.Of(timestep) : throw UnexpectedTimestep();

    private Cell Now()
    {
        if (_hasTimestep) throw new InvalidOperationException("This recorder was built WithTimestep(). Pass the timestep first, as in Record(t, item) or RecordAll(t, items).");
        return _clock is null ? default : _clock();
    }

    private InvalidOperationException UnexpectedTimestep() => new(_clock is null
        ? "This recorder has no timestep. Add WithTimestep() to its set-up, or call Record(item) or RecordAll(items)."
        : "This recorder reads its time from the clock passed to WithTime, and takes no timestep. Call Record(item) or RecordAll(items).");
}
