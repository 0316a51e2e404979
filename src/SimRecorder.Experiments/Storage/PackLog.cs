using System.Globalization;
using System.Text.Json.Nodes;

namespace SimRecorder;

/// <summary>
/// The packs of a folder, as last seen. Each is added by renaming its draft to the next number, which one process
/// wins, and only by a process that has read all earlier ones. So without any lock, no run is in two packs.
/// A pack that replaces others lists those that stay, and voids every other lower number for good.
/// </summary>
internal sealed class PackLog(ExperimentFolder folder)
{
    private const string KeepsFile = "keeps.json";
    private const int RecentMilliseconds = 1000;

    // Guards all that follows.
    private readonly Lock _lock = new();
    private readonly Dictionary<RunId, (Pack Pack, int Index)> _places = [];
    private Pack[] _live = [];
    private int _last;
    private long _nextRefresh;

    /// <summary>Those that have not been replaced, in order.</summary>
    public Pack[] Live
    {
        get
        {
            lock (_lock)
                return _live;
        }
    }

    public (Pack Pack, int Index)? Find(RunId run)
    {
        lock (_lock)
            return _places.TryGetValue(run, out var place) ? place : null;
    }

    public bool Has(RunId run) => Find(run) is not null;

    /// <summary>The runs that were taken out of their packs on purpose.</summary>
    public HashSet<RunId> Dropped() => [.. Live.SelectMany(pack => pack.Drops)];

    /// <summary>For a caller that asks often, and loses only time by a late answer.</summary>
    public void RefreshIfOld()
    {
        if (Environment.TickCount64 >= Volatile.Read(ref _nextRefresh))
            Refresh();
    }

    /// <returns>Whether anything has changed.</returns>
    public bool Refresh()
    {
        lock (_lock)
        {
            folder.Check();
            var before = _last;
            while (LastNumber() is var last && last > _last)
            {
                try
                {
                    ReadUpTo(last);
                }
                catch (Exception error) when (error is IOException or InvalidDataException && LastNumber() > last)
                {
                    // Some were replaced and deleted meanwhile.
                }
            }

            Volatile.Write(ref _nextRefresh, Environment.TickCount64 + RecentMilliseconds);
            return _last > before;
        }
    }

    /// <summary>The numbers of those that have been replaced, and not yet deleted.</summary>
    public List<int> Replaced()
    {
        lock (_lock)
            return [.. Numbers().Where(number => number < _last).Except(_live.Select(pack => pack.Number))];
    }

    /// <summary>
    /// Adds a pack, unless one of its runs is in another, or one that it replaces is gone. The caller then looks
    /// whether its runs are there: a process that paused may have taken a number that had been voided and deleted.
    /// </summary>
    /// <param name="draft">Has all its files.</param>
    /// <param name="pack">What they hold.</param>
    /// <param name="replaced">Those that it takes the place of.</param>
    public void Offer(DraftFolder draft, Pack pack, IReadOnlyCollection<Pack> replaced)
    {
        lock (_lock)
        {
            do
            {
                Refresh();
                var isFree = Array.TrueForAll(pack.Runs, run =>
                    Find(run.Id) is not { } place || replaced.Contains(place.Pack)
                );
                if (!isFree || !replaced.All(_live.Contains))
                    return;
                if (replaced.Count > 0)
                    WriteKeeps(draft, _live.Except(replaced));
            } while (!draft.TryPublish(folder.PackEntry(_last + 1)));

            // What it replaces is deleted next.
            Disk.SyncFolder(folder.Packs);

            // It need not be read back, unless a later one may have voided it.
            if (LastNumber() == _last + 1)
                Adopt([.. _live.Except(replaced), pack with { Number = _last + 1 }]);
            Refresh();
        }
    }

    private static void WriteKeeps(DraftFolder draft, IEnumerable<Pack> kept) =>
        JsonFile.Write(
            Path.Combine(draft.Path, KeepsFile),
            new JsonObject { ["keeps"] = new JsonArray([.. kept.Select(pack => JsonValue.Create(pack.Number))]) }
        );

    private IEnumerable<int> Numbers()
    {
        foreach (var entry in Directory.Exists(folder.Packs) ? Directory.GetDirectories(folder.Packs) : [])
        {
            if (int.TryParse(Path.GetFileName(entry), NumberStyles.None, CultureInfo.InvariantCulture, out var number))
                yield return number;
        }
    }

    // On a network file system, a listing may be older than the answer for one name.
    private int LastNumber()
    {
        var last = Numbers().Append(_last).Max();
        while (Directory.Exists(folder.PackEntry(last + 1)))
            last++;
        return last;
    }

    // From the end, as what comes before a replacement may be gone.
    private void ReadUpTo(int last)
    {
        var newer = new Stack<Pack>();
        int[]? kept = null;
        for (var number = last; number > _last && kept is null; number--)
        {
            kept = ReadKeeps(number);
            newer.Push(Pack.Read(folder, number));
        }

        var known = _live.ToDictionary(pack => pack.Number);
        var older = kept?.Select(number => known.GetValueOrDefault(number) ?? Pack.Read(folder, number)) ?? _live;
        Pack[] live = [.. older, .. newer];

        // What was read may have been a void one under the number of one that has just been deleted.
        folder.Check();
        if (LastNumber() == last || !HasReplacementAfter(last))
            Adopt(live);
    }

    private bool HasReplacementAfter(int number) =>
        Numbers().Any(later => later > number && File.Exists(KeepsPath(later)));

    private string KeepsPath(int number) => Path.Combine(folder.PackEntry(number), KeepsFile);

    private int[]? ReadKeeps(int number) =>
        File.Exists(KeepsPath(number))
            ? JsonFile.Read(KeepsPath(number), root => root["keeps"]!.AsArray().Select(kept => (int)kept!).ToArray())
            : null;

    private void Adopt(Pack[] live)
    {
        foreach (var run in _live.Except(live).SelectMany(pack => pack.Runs))
            _places.Remove(run.Id);
        foreach (var pack in live.Except(_live))
        {
            for (var index = 0; index < pack.Runs.Length; index++)
                _places[pack.Runs[index].Id] = (pack, index);
        }

        (_live, _last) = (live, live[^1].Number);
    }
}
