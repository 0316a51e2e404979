using System.Diagnostics;

namespace SimRecorder;

/// <summary>The finished runs of one process that wait in memory for a pack. Any thread may call it.</summary>
/// <param name="store">Where they go.</param>
/// <param name="longestWait">After which the oldest is stored, with all the others.</param>
internal sealed class PackBuffer(RunStore store, TimeSpan longestWait)
{
    private const long MostBytes = 64 << 20;

    // Held while a pack is written. Runs go on being added, until they would fill the next.
    private readonly Lock _storing = new();

    // Guards all that follows.
    private readonly Lock _lock = new();
    private List<(int Position, PackPart Part)> _waiting = [];
    private long _bytes;
    private long _oldest;

    private bool IsDue
    {
        get
        {
            lock (_lock)
            {
                var isOld = _waiting.Count > 0 && Stopwatch.GetElapsedTime(_oldest) >= longestWait;
                return isOld || _waiting.Count >= PackDraft.MostRuns || _bytes >= MostBytes;
            }
        }
    }

    /// <param name="position">That of the run in its plan.</param>
    /// <param name="run">One run.</param>
    public void Add(int position, PackPart run)
    {
        lock (_lock)
        {
            if (_waiting.Count == 0)
                _oldest = Stopwatch.GetTimestamp();
            _waiting.Add((position, run));
            _bytes += run.Bytes;
        }
    }

    public void StoreIfDue()
    {
        if (!IsDue)
            return;
        lock (_storing)
        {
            if (IsDue)
                Store(most: PackDraft.MostRuns);
        }
    }

    public void StoreAll()
    {
        lock (_storing)
            Store(most: int.MaxValue);
    }

    /// <summary>Once this returns, the run is either forgotten or in the folder.</summary>
    public void Forget(RunId run)
    {
        lock (_storing)
        {
            lock (_lock)
                _waiting.RemoveAll(waiting => waiting.Part.Runs[0].Id == run);
        }
    }

    private void Store(int most)
    {
        var parts = Take(most).OrderBy(waiting => waiting.Position).Select(waiting => waiting.Part).ToList();
        while (parts.Count > 0)
        {
            // Another process may have stored some of the same runs.
            store.Packs.Refresh();
            parts.RemoveAll(part => store.Packs.Has(part.Runs[0].Id));
            PackDraft.Of(parts).FirstOrDefault()?.Offer(store);
        }
    }

    private List<(int Position, PackPart Part)> Take(int most)
    {
        lock (_lock)
        {
            var count = Math.Min(most, _waiting.Count);
            var taken = _waiting[..count];
            _waiting = _waiting[count..];
            _bytes = _waiting.Sum(waiting => waiting.Part.Bytes);
            _oldest = Stopwatch.GetTimestamp();
            return taken;
        }
    }
}
