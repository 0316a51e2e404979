using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace SimRecorder;

/// <summary>Feeds objects to a projector, a batch at a time, and commits the rows. Everything here is guarded by the gate.</summary>
internal sealed class RowWriter<T>
{
    private static readonly int ScratchLength = Math.Clamp(8192 / Unsafe.SizeOf<T>(), 1, 1024);

    private readonly Gate _gate;
    private readonly ProjectRows<T> _project;
    private readonly object?[] _captured;
    private readonly DuplicateGuard? _duplicates;
    private readonly SinkGroup _sinks;

    // An expression tree cannot read a span, so spans and lists pass through this array.
    private T[]? _scratch;
    private SharedBatch _batch;
    private bool _isClosed;

    public RowWriter(RecorderSetup setup, Projector<T> projector, ISink[] sinks)
    {
        var schema = projector.Mapping.Schema;
        (_project, _captured) = (projector.Project, projector.Captured);
        _duplicates = setup.Duplicates == Duplicates.Throw ? new DuplicateGuard(schema) : null;
        _sinks = new SinkGroup(schema, projector.Mapping.BatchRows, sinks);
        _batch = _sinks.Current;
        _gate = new Gate(_sinks.ThrowIfOnSinkThread);
    }

    public void WriteOne(T item, in Cell time)
    {
        using var scope = _gate.Enter();
        BeginCall();
        if (!ProjectOne(item, time)) throw NullItem();
    }

    public void WriteAll(IEnumerable<T> items, in Cell time)
    {
        ArgumentNullException.ThrowIfNull(items);
        if (items is T[] array)
        {
            using var scope = _gate.Enter();
            BeginCall();
            WriteArray(array, array.Length, 0, time);
        }
        else if (items.GetType() == typeof(List<T>))
        {
            var list = (List<T>)items;
            WriteSpan(CollectionsMarshal.AsSpan(list), time, list.GetEnumerator());
        }
        else
        {
            WriteSequence(items, time);
        }
    }

    /// <param name="items">The objects.</param>
    /// <param name="time">Their time.</param>
    /// <param name="list">If the span is a list's, an enumerator of it, which throws once the list has changed.</param>
    public void WriteSpan(ReadOnlySpan<T> items, in Cell time, List<T>.Enumerator? list = null)
    {
        using var scope = _gate.Enter();
        BeginCall();
        _scratch ??= new T[ScratchLength];
        try
        {
            for (var start = 0; start < items.Length; start += _scratch.Length)
            {
                var count = Math.Min(_scratch.Length, items.Length - start);
                items.Slice(start, count).CopyTo(_scratch);
                list?.MoveNext();
                WriteArray(_scratch, count, start, time);
            }

            list?.MoveNext();
        }
        finally
        {
            if (RuntimeHelpers.IsReferenceOrContainsReferences<T>()) Array.Clear(_scratch, 0, Math.Min(_scratch.Length, items.Length));
        }
    }

    public void Flush()
    {
        using var scope = _gate.Enter();
        ThrowIfClosed();
        _sinks.Flush();
    }

    public void Close()
    {
        using var scope = _gate.Enter();
        if (_isClosed) return;
        _isClosed = true;
        _sinks.Close();
    }

    private static ArgumentNullException NullItem(string paramName = "item") => new(paramName, "A null object has no row. Skip it before calling Record.");

    private static ArgumentException NullItem(long index, string paramName = "items") =>
        new($"The object at index {index} is null, and has no row. The rows before it were recorded. Filter nulls out before calling RecordAll.", paramName);

    // One object at a time, because an iterator may change an object after yielding it. The iterator itself runs
    // outside the gate: it may wait for another thread that records.
    private void WriteSequence(IEnumerable<T> items, in Cell time)
    {
        using (_gate.Enter()) BeginCall();
        var index = 0L;
        foreach (var item in items)
        {
            using var scope = _gate.Enter();
            ThrowIfClosed();
            if (!ProjectOne(item, time)) throw NullItem(index);
            index++;
        }
    }

    private void WriteArray(T[] items, int length, int firstIndex, in Cell time)
    {
        for (var start = 0; start < length;)
        {
            // A duplicate ends the call, and no getter may have run for the objects after it.
            var batch = BatchWithRoom();
            var end = start + (_duplicates is null ? Math.Min(batch.FreeRows, length - start) : 1);
            var pastNull = Project(batch, items[start], items, start + 1, end, time);
            if (pastNull >= 0) throw NullItem(firstIndex + pastNull - 1);
            start = end;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool ProjectOne(T item, in Cell time)
    {
        var batch = BatchWithRoom();
        var start = batch.Row;
        if (_project(item, null, 0, 0, batch, _captured) >= 0) return false;
        Commit(batch, start, time);
        return true;
    }

    // The rows before a getter that throws are committed too.
    private int Project(SharedBatch batch, T first, T[]? rest, int next, int end, in Cell time)
    {
        var start = batch.Row;
        try
        {
            return _project(first, rest, next, end, batch, _captured);
        }
        finally
        {
            Commit(batch, start, time);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Commit(SharedBatch batch, int start, in Cell time)
    {
        if (batch.Row == start) return;
        batch.SetTime(time, start);
        _duplicates?.CheckLastRow(batch);
        _sinks.Commit(batch);
    }

    private SharedBatch BatchWithRoom() => _batch.FreeRows > 0 ? _batch : _batch = _sinks.Advance();

    private void BeginCall()
    {
        ThrowIfClosed();
        _sinks.ThrowIfFailed();
    }

    private void ThrowIfClosed()
    {
        if (_isClosed) throw Closed();
    }

    private static ObjectDisposedException Closed() =>
        new($"Recorder<{TypeNames.Of(typeof(T))}>", "The recorder has been disposed and takes no more rows. Keep its using block open until the run ends, or build another.");
}
