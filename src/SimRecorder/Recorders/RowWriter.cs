using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace SimRecorder;

/// <summary>Feeds objects to a projector, a batch at a time, and commits the rows.</summary>
internal sealed class RowWriter<T>(Projector<T> projector, RowSelector? selector, RunWatch? watch, ISink[] sinks)
    : RowOutlet(typeof(T), projector.Mapping.Schema, projector.Mapping.BatchRows, selector, watch, sinks)
{
    private const int ScratchBytes = 8192;
    private const int MaxScratchLength = 1024;

    private static readonly int ScratchLength = Math.Clamp(ScratchBytes / Unsafe.SizeOf<T>(), 1, MaxScratchLength);

    private readonly ProjectRows<T> _project = projector.Project;
    private readonly object?[] _captured = projector.Captured;
    private readonly bool _hasConditions = projector.Mapping.Conditions.Length > 0;

    // Whether an object of this population that fails a condition may have passed it earlier at the same time.
    private bool _namesDropped;

    // An expression tree cannot read a span, so spans and lists pass through this array.
    private T[]? _scratch;

    private enum Projected
    {
        Row,
        Dropped,
        Null,
    }

    /// <summary>Null unless <c>OnChange</c> has keys to follow.</summary>
    public KeyReader<T>? Keys { get; init; }

    public void WriteOne(T item, in RecordingCall call)
    {
        using var scope = Gate.Enter();
        BeginCall();
        Watch?.Offer(call.Time);
        var outcome = ProjectOne(item, call);
        if (outcome == Projected.Null)
            throw NullObjects.Single();
        if (outcome == Projected.Dropped)
            Drop(item);
    }

    /// <summary>The same for the commonest recorder, which has a timestep and no selector, in fewer steps.</summary>
    public void WriteAtStep(long timestep, T item)
    {
        using var scope = Gate.Enter();
        BeginCall();
        Watch!.Offer(timestep);
        var batch = BatchWithRoom();
        var row = batch.Row;
        if (_project(item, null, 0, 0, batch, _captured) >= 0)
            throw NullObjects.Single();
        if (batch.Row == row)
            Watch.LeaveOut(isAnObject: true);
        else
            CommitAtStep(batch, row, timestep);
    }

    /// <summary>The same for an array that fits in the batch. With ten objects, a call's own cost counts.</summary>
    public bool TryWriteAllAtStep(long timestep, IEnumerable<T>? items)
    {
        if (items is null || items.GetType() != typeof(T[]))
            return false;
        var array = Unsafe.As<T[]>(items);
        using var scope = Gate.Enter();
        BeginCall();
        var batch = BatchWithRoom();
        var start = batch.Row;
        if (array.Length == 0 || array.Length > batch.FreeRows)
            return false;

        Watch!.Offer(timestep);
        batch.SetTimesteps(timestep, start, array.Length);
        int pastNull;
        try
        {
            pastNull = _project(array[0], array, 1, array.Length, batch, _captured);
        }
        catch
        {
            CommitTimed(batch);
            throw;
        }

        CommitTimed(batch);
        if (pastNull >= 0)
            throw NullObjects.At(pastNull - 1);
        EndPopulation(array.Length, dropped: array.Length - (batch.Row - start));
        return true;
    }

    public void WriteAll(IEnumerable<T> items, in RecordingCall call)
    {
        if (items is T[] array)
        {
            using var scope = Gate.Enter();
            BeginCall();
            BeginPopulation(call);
            EndPopulation(array.Length, dropped: WriteArray(array, array.Length, 0, call));
        }
        else if (items.GetType() == typeof(List<T>))
        {
            var list = (List<T>)items;
            WriteSpan(CollectionsMarshal.AsSpan(list), call, list.GetEnumerator());
        }
        else
        {
            WriteSequence(items, call);
        }
    }

    /// <param name="items">The objects.</param>
    /// <param name="call">What their rows share.</param>
    /// <param name="list">If the span is a list's, an enumerator of it, which throws once the list has changed.</param>
    public void WriteSpan(ReadOnlySpan<T> items, in RecordingCall call, List<T>.Enumerator? list = null)
    {
        using var scope = Gate.Enter();
        BeginCall();
        BeginPopulation(call);
        _scratch ??= new T[ScratchLength];
        try
        {
            var dropped = 0L;
            for (var start = 0; start < items.Length; start += _scratch.Length)
            {
                var count = Math.Min(_scratch.Length, items.Length - start);
                items.Slice(start, count).CopyTo(_scratch);
                list?.MoveNext();
                dropped += WriteArray(_scratch, count, start, call);
            }

            list?.MoveNext();
            EndPopulation(items.Length, dropped);
        }
        finally
        {
            if (RuntimeHelpers.IsReferenceOrContainsReferences<T>())
                Array.Clear(_scratch, 0, Math.Min(_scratch.Length, items.Length));
        }
    }

    // One object at a time, because an iterator may change an object after yielding it. The iterator itself runs
    // outside the gate: it may wait for another thread that records.
    private void WriteSequence(IEnumerable<T> items, in RecordingCall call)
    {
        using (Gate.Enter())
        {
            BeginCall();
            BeginPopulation(call);
        }

        var index = 0L;
        var dropped = 0L;
        foreach (var item in items)
        {
            using var scope = Gate.Enter();
            ThrowIfClosed();
            Watch?.Offer(call.Time);
            Selector?.CheckObjectsInCall(index + 1);
            var outcome = ProjectOne(item, call);
            if (outcome == Projected.Null)
                throw NullObjects.At(index);
            dropped += outcome == Projected.Dropped ? 1 : 0;
            if (outcome == Projected.Dropped && _namesDropped)
                Leave(item);
            index++;
        }

        using var last = Gate.Enter();
        Watch?.Offer(call.Time);
        EndPopulation(index, dropped);
    }

    /// <returns>How many objects failed the recorder's condition.</returns>
    private int WriteArray(T[] items, int length, int firstIndex, in RecordingCall call)
    {
        Selector?.CheckObjectsInCall(firstIndex + length);
        var start = 0;
        var rows = 0;
        while (start < length)
        {
            var batch = BatchWithRoom();

            // A duplicate ends the call, and no getter may have run for the objects after it.
            var count = Selector?.Duplicates is null && !_namesDropped ? Math.Min(batch.FreeRows, length - start) : 1;
            var end = start + count;
            var rowsBefore = rows;
            var pastNull = Project(batch, items, start, end, call, ref rows);
            if (pastNull >= 0)
                throw NullObjects.At(firstIndex + pastNull - 1);
            if (_namesDropped && rows == rowsBefore)
                Leave(items[start]);
            start = end;
        }

        return length - rows;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Projected ProjectOne(T item, in RecordingCall call)
    {
        var batch = BatchWithRoom();
        var start = batch.Row;
        if (_project(item, null, 0, 0, batch, _captured) >= 0)
            return Projected.Null;
        if (batch.Row == start)
            return Projected.Dropped;
        Commit(batch, start, call);
        return Projected.Row;
    }

    private void BeginPopulation(in RecordingCall call)
    {
        Watch?.OfferPopulation(call.Time);
        _namesDropped = _hasConditions && Selector?.Presence is { HasSeenAny: true };
    }

    private void Drop(T item)
    {
        Watch?.LeaveOut(isAnObject: true);
        if (Selector?.Presence is not { } presence)
            return;
        if (Keys is null)
            presence.Doubt();
        Leave(item);
    }

    private void Leave(T item)
    {
        // An object whose key cannot be read has never had a row.
        RowBuffer? key = null;
        if (Keys is null || Keys.TryRead(item, out key))
            Selector!.Leave(key, isLater: false, isForgotten: false);
    }

    // The rows before a getter that throws are committed too. Not in a finally block: if nothing catches the
    // exception, the recorder is closed and the program ends before any of those has run.
    private int Project(SharedBatch batch, T[] items, int first, int end, in RecordingCall call, ref int rows)
    {
        var start = batch.Row;
        int pastNull;
        try
        {
            pastNull = _project(items[first], items, first + 1, end, batch, _captured);
        }
        catch
        {
            Commit(batch, start, call);
            throw;
        }

        rows += batch.Row - start;
        Commit(batch, start, call);
        return pastNull;
    }
}
