using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace SimRecorder;

/// <summary>
/// The recorder's lock. An ordinary lock costs three times as much as a row, and most models record from one thread,
/// so the first thread to enter passes on a plain flag until a second one arrives. From then on all take a spin lock.
/// </summary>
/// <param name="checkThread">Runs before any wait, and throws on a thread that must not wait here.</param>
internal sealed class Gate(Action checkThread)
{
    private const int NoThread = -1;

    // Handing the batch from core to core costs as much as dozens of rows, so a thread that finds the gate taken
    // stays away for long enough to let the other write many.
    private const int FirstPauseMicroseconds = 4;
    private const int LastPauseMicroseconds = 64;

    // Cheaper to read than the id itself. Zero until the thread has entered some gate, and on a sink's thread for
    // good, since that must be checked each time.
    [ThreadStatic]
    private static int _threadId;

    private volatile int _soleThread = NoThread;
    private volatile bool _soleThreadIsInside;
    private volatile bool _isShared;

    // The thread that has the spin lock, or zero.
    private volatile int _holder;

    // Set once the sole thread is known to have left, and to take the lock as any other does.
    private volatile bool _isLockEnough;

    public bool IsHeldByCurrentThread
    {
        get
        {
            var thread = Environment.CurrentManagedThreadId;
            return _holder == thread || (thread == _soleThread && _soleThreadIsInside);
        }
    }

    /// <exception cref="InvalidOperationException">This thread is inside already.</exception>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Scope Enter()
    {
        var thread = _threadId;
        if (_isLockEnough)
            return thread != 0 && TryLock(thread) ? new Scope(this, holdsLock: true) : EnterSlowly();

        if (thread == _soleThread && !_soleThreadIsInside)
        {
            _soleThreadIsInside = true;
            if (!_isShared)
                return new Scope(this, holdsLock: false);
            _soleThreadIsInside = false;
        }

        return EnterSlowly();
    }

    private static void Pause(int microseconds)
    {
        var end = Stopwatch.GetTimestamp() + (microseconds * Stopwatch.Frequency / 1_000_000);
        while (Stopwatch.GetTimestamp() < end)
            Thread.SpinWait(8);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TryLock(int thread) => Interlocked.CompareExchange(ref _holder, thread, 0) == 0;

    private Scope EnterSlowly()
    {
        var thread = Environment.CurrentManagedThreadId;
        if (SinkWorkers.Current is null)
            _threadId = thread;
        if (IsHeldByCurrentThread)
        {
            throw new InvalidOperationException(
                "A getter or a sink called the recorder that was running it. "
                    + "Make that call from the model's loop instead."
            );
        }

        checkThread();
        Lock(thread);
        if (_soleThread == NoThread)
        {
            // The first thread trades the lock for the flag.
            _soleThreadIsInside = true;
            _soleThread = thread;
            _holder = 0;
            return new Scope(this, holdsLock: false);
        }

        if (!_isLockEnough)
            AwaitSoleThread();
        return new Scope(this, holdsLock: true);
    }

    private void Lock(int thread)
    {
        for (
            var pause = FirstPauseMicroseconds;
            pause <= LastPauseMicroseconds && Environment.ProcessorCount > 1;
            pause *= 2
        )
        {
            if (_holder != 0)
                Pause(pause);
            if (_holder == 0 && TryLock(thread))
                return;
        }

        // It is to be a long wait, as for a slow sink, so the core is given up.
        var sleeper = default(SpinWait);
        while (_holder != 0 || !TryLock(thread))
            sleeper.SpinOnce();
    }

    private void AwaitSoleThread()
    {
        // The barrier stands in for the one that the sole thread leaves out: after it, either that thread sees
        // _isShared, or this one sees that it is inside.
        _isShared = true;
        Interlocked.MemoryBarrierProcessWide();
        var spin = default(SpinWait);
        while (_soleThreadIsInside)
            spin.SpinOnce();
        _isLockEnough = true;
    }

    public readonly ref struct Scope(Gate gate, bool holdsLock)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Dispose()
        {
            if (holdsLock)
                gate._holder = 0;
            else
                gate._soleThreadIsInside = false;
        }
    }
}
