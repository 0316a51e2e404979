using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace SimRecorder;

/// <summary>
/// Where a recorder's rows are written, chosen and committed to its sinks. Everything here is guarded by the gate.
/// </summary>
internal class RowOutlet
{
    private readonly string _recorderName;
    private readonly SinkGroup _sinks;
    private readonly long _builtAt = Stopwatch.GetTimestamp();
    private SharedBatch _batch;
    private volatile bool _isClosed;
    private volatile bool _hasEnded;

    // Set if it is being closed without waiting.
    private volatile Task? _closing;

    public RowOutlet(Type itemType, Schema schema, int batchRows, RowSelector? selector, RunWatch? watch, ISink[] sinks)
    {
        _recorderName = $"Recorder<{TypeNames.Of(itemType)}>";
        Selector = selector;
        Watch = watch;
        Departures = watch?.Departures;
        _sinks = new SinkGroup(schema, Departures is not null, batchRows, sinks, watch is null ? null : watch.Describe);
        _batch = _sinks.Current;
        Gate = new Gate(_sinks.ThrowIfOnSinkThread);
    }

    /// <summary>Whether it takes no more rows. Its sinks may still be busy.</summary>
    public bool IsClosed => _isClosed;

    /// <summary>Whether its sinks have been disposed.</summary>
    public bool HasEnded => _hasEnded || _closing is { IsCompleted: true };

    /// <summary>Whether <c>OnChange</c> has been offered any row.</summary>
    public bool RemembersRows => Selector?.Changes is { IsEmpty: false };

    public bool HasFiles => _sinks.HasFiles;

    public bool IsHeldByCurrentThread => Gate.IsHeldByCurrentThread;

    protected Gate Gate { get; }

    protected RowSelector? Selector { get; }

    protected RunWatch? Watch { get; }

    /// <summary>Null if it writes no marks.</summary>
    protected Departures? Departures { get; }

    /// <summary>Throws what a recording call would, for a call that has no rows yet.</summary>
    public void Check()
    {
        using var scope = Gate.Enter();
        BeginCall();
    }

    /// <summary>The same for a call that may not be due. The run has come to its time all the same.</summary>
    public bool IsDue(Sampler sampler, in RecordingCall call)
    {
        using var scope = Gate.Enter();
        return IsDue(sampler, call, key: null);
    }

    /// <summary>Takes the finished rows of a population, which lack only their time.</summary>
    /// <param name="rows">Gives them.</param>
    /// <param name="count">How many there are.</param>
    /// <param name="call">What they share.</param>
    /// <param name="isSelected">Whether it has been settled already that all are wanted.</param>
    public void WriteRows<TRows>(TRows rows, int count, in RecordingCall call, bool isSelected = false)
        where TRows : IRowFiller, allows ref struct
    {
        using var scope = Gate.Enter();
        ThrowIfClosed();
        BeginPopulation(call);
        var done = 0;
        while (done < count)
        {
            var batch = BatchWithRoom();
            var start = batch.Row;
            var length = Math.Min(batch.FreeRows, count - done);
            rows.Fill(done, batch.Rows, start, length);
            batch.Row += length;
            done += length;
            Commit(batch, start, call, isSelected);
        }

        Watch?.EndPopulation(passed: count);
    }

    public void Flush()
    {
        using var scope = Gate.Enter();
        ThrowIfClosed();
        _sinks.Flush();
    }

    public void Close()
    {
        using var scope = Gate.Enter();
        if (_isClosed)
        {
            _closing?.Wait();
            return;
        }

        EndRun();
        CloseWithoutGate(isComplete: true);
        ThrowIfFailed();
    }

    public async ValueTask CloseAsync()
    {
        var isFirst = TryBeginClosing();
        if (_closing is { } closing)
            await closing.ConfigureAwait(false);
        if (!isFirst)
            return;
        ExitGuard.Remove(this);
        ThrowIfFailed();
    }

    /// <summary>Leaves any failure for <see cref="ThrowIfFailed"/>.</summary>
    public void CloseQuietly(bool isComplete)
    {
        using var scope = Gate.Enter();
        if (isComplete)
            EndRun();
        CloseWithoutGate(isComplete);
    }

    /// <summary>Keeps recording calls waiting meanwhile.</summary>
    public void Pause(Action meanwhile)
    {
        using var scope = Gate.Enter();
        meanwhile();
    }

    /// <inheritdoc cref="SinkGroup.SaveSoFar"/>
    public void SaveSoFar() => _sinks.SaveSoFar();

    /// <summary>Gives the sinks the rows committed so far, which are whole whatever the gate's holder does.</summary>
    /// <param name="isComplete">False if a recording call may have more rows.</param>
    public void CloseWithoutGate(bool isComplete)
    {
        var wasClosed = Interlocked.Exchange(ref _isClosed, true);
        if (wasClosed)
            return;
        Watch?.CutOff();
        _sinks.Close(isComplete);

        // Only now, or a program that ended meanwhile would not wait for the sinks.
        _hasEnded = true;
        ExitGuard.Remove(this);
    }

    public void ThrowIfFailed() => _sinks.ThrowIfFailed();

    protected SharedBatch BatchWithRoom() => _batch.FreeRows > 0 ? _batch : _batch = _sinks.Advance();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected void Commit(SharedBatch batch, int start, in RecordingCall call, bool isSelected = false)
    {
        if (batch.Row == start)
            return;
        batch.SetTime(call.Time, start);
        if (Selector is null || isSelected)
            CommitTimed(batch, start);
        else
            CommitSelected(batch, start, call.Force);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected void CommitAtStep(SharedBatch batch, int row, long timestep)
    {
        batch.SetTimestep(timestep, row);
        Watch!.CountRows(1);
        _sinks.Commit(batch);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected void CommitTimed(SharedBatch batch, int start)
    {
        Watch?.CountRows(batch.Row - start);
        if (batch.Row > start)
            Departures?.SeeRows(batch.Rows, start, batch.Row - start);
        _sinks.Commit(batch);
    }

    protected bool IsDue(Sampler sampler, in RecordingCall call, RowBuffer? key)
    {
        BeginCall();
        Watch!.Reach(call.Time);
        return sampler.IsDue(call.Time, key, call.Force);
    }

    protected void BeginPopulation(in RecordingCall call)
    {
        Watch?.OfferAll(call.Time);
        WriteMarks();
    }

    /// <summary>Puts the departures so far after the rows so far.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected void WriteMarks()
    {
        if (Departures is { Queue: { Count: > 0 } queue })
            WriteMarks(queue);
    }

    protected void BeginCall()
    {
        ThrowIfClosed();
        _sinks.ThrowIfFailed();
    }

    protected void ThrowIfClosed()
    {
        if (_isClosed)
            throw Closed();
    }

    private void WriteMarks(MarkQueue queue)
    {
        var count = queue.Count;
        queue.Count = 0;
        for (var done = 0; done < count; )
        {
            var batch = BatchWithRoom();
            var length = Math.Min(batch.FreeRows, count - done);
            queue.Rows.CopyRange(done, batch.Marked!, batch.Row, length);
            batch.Row += length;
            done += length;
            _sinks.Commit(batch);
        }
    }

    private void EndRun()
    {
        if (_isClosed)
            return;

        if (ExitGuard.HasThrownSince(_builtAt))
            _sinks.NoteException();
        Watch?.Close();
        WriteMarks();
    }

    private bool TryBeginClosing()
    {
        using var scope = Gate.Enter();
        EndRun();
        var wasClosed = Interlocked.Exchange(ref _isClosed, true);
        if (!wasClosed)
            _closing = _sinks.CloseAsync();
        return !wasClosed;
    }

    // Not in a finally block, which an unhandled exception would not run in time.
    private void CommitSelected(SharedBatch batch, int start, bool force)
    {
        try
        {
            Selector!.Apply(batch, batch.Marked is { } marked ? marked.Columns[^1].As<Mark>() : default, start, force);
        }
        catch
        {
            CommitTimed(batch, start);
            throw;
        }

        CommitTimed(batch, start);
    }

    private ObjectDisposedException Closed()
    {
        ExitGuard.StallIfExiting();
        return new(
            _recorderName,
            "The recorder has been disposed and takes no more rows. "
                + "Keep its using block open until the run ends, or build another."
        );
    }
}
