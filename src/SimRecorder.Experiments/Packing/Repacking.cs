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

    /// <summary>Makes a packed run unfinished.</summary>
    public static void Revoke(RunStore store, RunId run)
    {
        store.Settle();
        while (store.Packs.Find(run) is var (pack, index))
            PackDraft.Of([StoredParts.Without(store, pack, index)]).Single().Offer(store);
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
