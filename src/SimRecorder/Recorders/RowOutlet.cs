using System.Runtime.CompilerServices;

namespace SimRecorder;

/// <summary>
/// Where a recorder's rows are written, chosen and committed to its sinks. Everything here is guarded by the gate.
/// </summary>
internal class RowOutlet
{
    private readonly string _recorderName;
    private readonly SinkGroup _sinks;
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
        _sinks = new SinkGroup(schema, batchRows, sinks, watch is null ? null : watch.Describe);
        _batch = _sinks.Current;
        Gate = new Gate(_sinks.ThrowIfOnSinkThread);
    }

    /// <summary>Whether it takes no more rows. Its sinks may still be busy.</summary>
    public bool IsClosed => _isClosed;

    /// <summary>Whether its sinks have been disposed.</summary>
    public bool HasEnded => _hasEnded || _closing is { IsCompleted: true };

    /// <summary>Whether <c>OnChange</c> has been offered any row.</summary>
    public bool RemembersRows => Selector?.Changes is { IsEmpty: false };

    public bool IsHeldByCurrentThread => Gate.IsHeldByCurrentThread;

    protected Gate Gate { get; }

    protected RowSelector? Selector { get; }

    protected RunWatch? Watch { get; }

    /// <summary>Throws what a recording call would, for a call that has no rows yet.</summary>
    public void Check()
    {
        using var scope = Gate.Enter();
        BeginCall();
    }

    /// <summary>The same for a call that may not be due. The run has come to its time all the same.</summary>
    public void Reach(in ScalarValue time)
    {
        using var scope = Gate.Enter();
        BeginCall();
        Watch!.Reach(time);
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
        Watch?.OfferPopulation(call.Time);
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

        EndPopulation(offered: count, dropped: 0);
    }

    /// <param name="key">One row with just the key columns.</param>
    /// <param name="now">The clock's time. Without one, the key leaves at the next timestep.</param>
    public void Forget(RowBuffer key, ScalarValue? now)
    {
        using var scope = Gate.Enter();
        ThrowIfClosed();
        if (now is { } time)
            Watch!.Offer(time);
        Selector!.Leave(key, isLater: now is null, isForgotten: true);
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
    public void CloseQuietly()
    {
        using var scope = Gate.Enter();
        CloseWithoutGate(isComplete: true);
    }

    /// <summary>Gives the sinks the rows committed so far, which are whole whatever the gate's holder does.</summary>
    /// <param name="isComplete">False if a recording call may have more rows.</param>
    public void CloseWithoutGate(bool isComplete)
    {
        var wasClosed = Interlocked.Exchange(ref _isClosed, true);
        if (wasClosed)
            return;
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
            _sinks.Commit(batch);
        else
            CommitSelected(batch, start, call.Force);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected void CommitAtStep(SharedBatch batch, int row, long timestep)
    {
        batch.SetTimestep(timestep, row);
        _sinks.Commit(batch);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected void CommitTimed(SharedBatch batch) => _sinks.Commit(batch);

    /// <summary>Notes that all of a population has been offered, and how many of it failed the condition.</summary>
    protected void EndPopulation(long offered, long dropped)
    {
        if (dropped > 0 || offered == 0)
            Watch?.LeaveOut(isAnObject: dropped > 0);
        if (offered - dropped > 1)
            Watch?.SeeCrowd();
        Selector?.Presence?.SeeAll(dropped);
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

    private bool TryBeginClosing()
    {
        using var scope = Gate.Enter();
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
            Selector!.Apply(batch, start, force);
        }
        catch
        {
            _sinks.Commit(batch);
            throw;
        }

        _sinks.Commit(batch);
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
