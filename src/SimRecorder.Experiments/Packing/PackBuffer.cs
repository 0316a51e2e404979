using System.Diagnostics;

namespace SimRecorder;

/// <summary>The finished runs of one process that wait in memory for a pack. Any thread may call it.</summary>
/// <param name="store">Where they go.</param>
/// <param name="longestWait">After which the oldest is stored, with all the others.</param>
internal sealed class PackBuffer(RunStore store, TimeSpan longestWait)
{
    private const long MostBytes = 64 << 20;
    private const int Tries = 3;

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
        var taken = Take(most);
        if (taken.Count == 0)
            return;
        var parts = taken.OrderBy(waiting => waiting.Position).Select(waiting => waiting.Part).ToList();
        try
        {
            FileSwap.KeepTrying(() => Offer(parts), Tries);
        }
        catch
        {
            // They are tried again when the sweep ends.
            taken.ForEach(waiting => Add(waiting.Position, waiting.Part));
            throw;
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

    private void Offer(List<PackPart> parts)
    {
        // An earlier try may have added its pack, and failed to move the files.
        store.Settle();
        while (RemoveStored() > 0)
            PackDraft.Of(parts).First().Offer(store);

        // Another process may have stored some of the same runs.
        int RemoveStored()
        {
            parts.RemoveAll(part => store.Packs.Has(part.Runs[0].Id));
            return parts.Count;
        }
    }
}
