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

    // An expression tree cannot read a span, so spans and lists pass through this array.
    private T[]? _scratch;

    private enum Projected
    {
        Row,
        Dropped,
        Null,
    }

    /// <summary>Null for the objects of an aggregate.</summary>
    public KeyReader<T>? Keys { get; init; }

    /// <summary>Whether a key holds its row until it is forgotten.</summary>
    public bool CanForget => Keys is { HasKeys: true } && (Departures is not null || Selector?.Changes is not null);

    // One that fails the condition has left for certain, where one that is missing may only have been left out.
    private bool NamesDropped => _hasConditions && Departures is not null && Keys!.HasKeys;

    private ProjectRows<T> ProjectAndName => field ??= ProjectNamingDropped;

    /// <summary>Whether a call with one object is due.</summary>
    public bool IsDue(Sampler sampler, in RecordingCall call, T item)
    {
        using var scope = Gate.Enter();
        Keys!.Clear();
        var hasKey = sampler.NeedsKeys && Keys.TryAdd(item);

        // One whose key cannot be read goes on to fail the condition, or the call.
        return (sampler.NeedsKeys && !hasKey) || IsDue(sampler, call, hasKey ? Keys.Rows : null);
    }

    public void WriteOne(T item, in RecordingCall call)
    {
        using var scope = Gate.Enter();
        BeginCall();
        Watch?.OfferOne(call.Time);
        WriteMarks();
        var outcome = ProjectOne(item, call);
        if (outcome == Projected.Null)
            throw NullObjects.Single();
        if (outcome == Projected.Dropped && Departures is not null)
            Drop(item);
    }

    /// <param name="item">The object.</param>
    /// <param name="time">When it leaves. Without a time, that is at the next timestep.</param>
    /// <param name="sampler">That of the recorder, if it has one.</param>
    public void Forget(T item, ScalarValue? time, Sampler? sampler)
    {
        using var scope = Gate.Enter();
        ThrowIfClosed();
        Keys!.Clear();
        Keys.Add(item);
        sampler?.Forget(Keys.Rows);
        if (Departures is null)
        {
            Selector!.Forget(Keys.Rows);
            return;
        }

        if (time is { } now)
            Watch!.MoveTo(now);
        Leave(time is null ? Leaving.ForgottenAtNextStep : Leaving.Forgotten);
    }

    /// <summary>The same for the commonest recorder, which has a timestep and no selector, in fewer steps.</summary>
    public void WriteAtStep(long timestep, T item)
    {
        using var scope = Gate.Enter();
        BeginCall();
        Watch!.OfferOne(timestep);
        var batch = BatchWithRoom();
        var row = batch.Row;
        if (_project(item, null, 0, 0, batch, _captured) >= 0)
            throw NullObjects.Single();
        if (batch.Row != row)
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

        Watch!.OfferAll(timestep);
        batch.SetTimesteps(timestep, start, array.Length);
        int pastNull;
        try
        {
            pastNull = _project(array[0], array, 1, array.Length, batch, _captured);
        }
        catch
        {
            CommitTimed(batch, start);
            throw;
        }

        CommitTimed(batch, start);
        if (pastNull >= 0)
            throw NullObjects.At(pastNull - 1);
        Watch.EndPopulation(passed: batch.Row - start);
        return true;
    }

    public void WriteAll(IEnumerable<T> items, in RecordingCall call)
    {
        if (items is T[] array)
        {
            using var scope = Gate.Enter();
            BeginCall();
            BeginPopulation(call);
            var passed = WriteArray(array, array.Length, 0, call);
            Watch?.EndPopulation(passed);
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
            var passed = 0L;
            for (var start = 0; start < items.Length; start += _scratch.Length)
            {
                var count = Math.Min(_scratch.Length, items.Length - start);
                items.Slice(start, count).CopyTo(_scratch);
                list?.MoveNext();
                passed += WriteArray(_scratch, count, start, call);
            }

            list?.MoveNext();
            Watch?.EndPopulation(passed);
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
        var passed = 0L;
        foreach (var item in items)
        {
            using var scope = Gate.Enter();
            ThrowIfClosed();
            Watch?.GoOn(call.Time);
            WriteMarks();
            Selector?.CheckObjectsInCall(index + 1);
            var outcome = ProjectOne(item, call);
            if (outcome == Projected.Null)
                throw NullObjects.At(index);
            passed += outcome == Projected.Row ? 1 : 0;
            if (outcome == Projected.Dropped && NamesDropped)
                Drop(item);
            index++;
        }

        using var last = Gate.Enter();
        Watch?.GoOn(call.Time);
        WriteMarks();
        Watch?.EndPopulation(passed);
    }

    /// <returns>How many objects passed the recorder's condition.</returns>
    private int WriteArray(T[] items, int length, int firstIndex, in RecordingCall call)
    {
        Selector?.CheckObjectsInCall(firstIndex + length);
        var start = 0;
        var rows = 0;
        while (start < length)
        {
            var batch = BatchWithRoom();

            // A duplicate ends the call, and no getter may have run for the objects after it.
            var most =
                Selector?.Duplicates is not null ? 1
                : NamesDropped ? KeyReader<T>.Capacity
                : int.MaxValue;
            var end = start + Math.Min(most, Math.Min(batch.FreeRows, length - start));
            var pastNull = Project(batch, items, start, end, call, ref rows);
            if (NamesDropped)
                Leave(Leaving.FailsCondition);
            if (pastNull >= 0)
                throw NullObjects.At(firstIndex + pastNull - 1);
            start = end;
        }

        return rows;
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

    // An object whose key cannot be read has never had a row.
    private void Drop(T item)
    {
        Keys!.Clear();
        Keys.TryAdd(item);
        Leave(Leaving.FailsCondition);
    }

    private void Leave(Leaving how)
    {
        Departures!.Leave(Keys!.Rows, Keys.Count, how);
        WriteMarks();
    }

    private int ProjectNamingDropped(T first, T[]? rest, int next, int end, ProjectionTarget target, object?[] captured)
    {
        Keys!.Clear();
        for (var index = next - 1; index < end; index++)
        {
            var (item, row) = (rest![index], target.Row);
            if (_project(item, null, 0, 0, target, captured) >= 0)
                return index + 1;
            if (target.Row == row)
                Keys.TryAdd(item);
        }

        return -1;
    }

    // The rows before a getter that throws are committed too. Not in a finally block: if nothing catches the
    // exception, the recorder is closed and the program ends before any of those has run.
    private int Project(SharedBatch batch, T[] items, int first, int end, in RecordingCall call, ref int rows)
    {
        var start = batch.Row;
        int pastNull;
        try
        {
            pastNull = (NamesDropped ? ProjectAndName : _project)(
                items[first],
                items,
                first + 1,
                end,
                batch,
                _captured
            );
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
