namespace SimRecorder;

/// <summary>
/// Puts new packs in the place of stored runs. Each comes in one step, and only then do the old files go.
/// </summary>
internal static class Repacking
{
    /// <summary>Gathers the loose runs of a plan, and small packs, into as few packs as will hold them.</summary>
    public static void PackAll(RunStore store, RunPlan plan)
    {
        store.RemoveLeftDrafts(ofPacksToo: true);
        var isDone = false;
        while (!isDone)
        {
            store.Settle();
            var seen = store.Packs.Live;
            try
            {
                isDone = !PackOnce(store, plan, seen);
            }
            catch (Exception error) when (error is IOException or InvalidDataException)
            {
                // Another process may have packed the same files meanwhile. A real fault comes again.
                store.Packs.Refresh();
                if (store.Packs.Live == seen)
                    throw;
            }
        }
    }

    /// <summary>Completes what killed processes and merged folders have left. A reader can do without.</summary>
    public static void SettleIfAllowed(RunStore store)
    {
        try
        {
            store.Settle();
            Recover(store);
            store.Shelf.RemoveStrays();
        }
        catch (Exception error) when (FileErrors.IsRefusal(error))
        {
            // The folder may be read-only.
        }
    }

    /// <summary>Makes runs unfinished, whether they are loose or packed.</summary>
    public static void Revoke(RunStore store, HashSet<RunId> runs)
    {
        store.Settle();
        foreach (var run in runs)
        {
            store.Revoke(run);
            while (store.Packs.Find(run) is var (pack, _))
                PackDraft.Of([StoredParts.Some(store, pack, other => !runs.Contains(other))]).Single().Offer(store);
        }
    }

    /// <summary>Makes unfinished all runs of the packs that have lost a file and have a run of this share.</summary>
    /// <exception cref="InvalidDataException">One has runs that the plan would not do again.</exception>
    public static void DropBroken(RunStore store, RunPlan plan, int[] share)
    {
        var broken = store.Packs.Live.Where(pack => MissingTable(store, pack) is not null).ToList();
        if (broken.Count == 0)
            return;
        var (planned, own) = (plan.Ids.ToHashSet(), share.Select(plan.IdAt).ToHashSet());
        foreach (var pack in broken.Where(pack => Array.Exists(pack.Runs, run => own.Contains(run.Id))))
        {
            store.Settle();
            if (store.Packs.Live.Contains(pack) && !Array.TrueForAll(pack.Runs, run => planned.Contains(run.Id)))
            {
                throw FileErrors.CannotRead(
                    store.Folder.Published(MissingTable(store, pack)!.Name, pack.Number),
                    "it is missing, and had runs that this experiment would not do again. "
                        + "Restore it, or run the experiment with all its parameter sets and replicates."
                );
            }

            while (store.Packs.Live.Contains(pack))
                PackDraft.Of([new PackPart([], []) { Source = pack }]).Single().Offer(store);
        }
    }

    // A pack under a voided number, as merged folders have, may hold the only copy of some runs.
    private static void Recover(RunStore store)
    {
        foreach (
            var pack in store.Packs.Replaced().Select(store.Shelf.TryRead).OfType<Pack>().Where(store.Shelf.IsWhole)
        )
        {
            var dropped = store.Packs.Dropped();
            var part = StoredParts.Some(store, pack, run => !store.Packs.Has(run) && !dropped.Contains(run));
            if (part.Runs.Length > 0)
                PackDraft.Of([part with { Source = null }]).Single().Offer(store);
        }
    }

    private static PackTable? MissingTable(RunStore store, Pack pack) =>
        Array.Find(pack.Tables, table => store.Shelf.Locate(pack, table) is null);

    /// <returns>Whether there was anything to pack.</returns>
    private static bool PackOnce(RunStore store, RunPlan plan, Pack[] packs)
    {
        var loose = store.LooseIds.Where(run => !store.Packs.Has(run)).ToHashSet();
        var parts = packs
            .Where(pack => pack.Runs.Length < PackDraft.MostRuns)
            .Select(pack => StoredParts.Of(store, pack))
            .Concat(plan.Ids.Where(loose.Contains).Select(run => StoredParts.OfLoose(store, plan, run)))
            .Where(part => part.Bytes < PackDraft.MostBytes);
        var hasPacked = false;
        foreach (var draft in PackDraft.Of(parts).Where(draft => draft.Parts is not [{ Source: not null }]))
        {
            draft.Offer(store);
            hasPacked = true;
        }

        return hasPacked;
    }
}
