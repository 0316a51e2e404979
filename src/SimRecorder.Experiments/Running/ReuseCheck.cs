namespace SimRecorder;

/// <summary>
/// Refuses a folder whose finished runs have the ids of a share's parameter sets, but not their values.
/// </summary>
internal sealed class ReuseCheck(RunStore store, Manifest manifest, RunPlan plan)
{
    private readonly List<(RunId Run, int Position)> _unchecked = [];
    private bool _hasMatches;
    private int _setsWithOtherIgnored;

    /// <param name="share">Positions in the plan. The runs of other shares are checked when they are read.</param>
    /// <param name="finished">The study's runs.</param>
    public void Verify(int[] share, HashSet<RunId> finished)
    {
        if (finished.Count == 0)
            return;
        var positionByDigest = new Dictionary<ulong, int>();
        foreach (var position in share)
            positionByDigest.TryAdd(plan.KeyAt(position).Digest, position);
        CheckOtherIds(finished, positionByDigest.Values);

        // One run vouches for its set, as the others were started only after this check.
        var vouchedFor = new HashSet<ulong>();
        foreach (var run in finished.Where(run => !vouchedFor.Contains(run.Digest)))
        {
            if (positionByDigest.TryGetValue(run.Digest, out var position) && HasFingerprintOf(run, position))
                vouchedFor.Add(run.Digest);
        }
    }

    /// <summary>Gives the runs without a fingerprint that of their set, so that its next change is noticed.</summary>
    public void Adopt(ExperimentFolder folder)
    {
        foreach (var (run, position) in _unchecked)
            RunRecord.Adopt(folder.FinishedRun(run), FingerprintAt(position));
    }

    /// <param name="opaque">What the fingerprints could not look into.</param>
    public IEnumerable<string> Notes(IEnumerable<string> opaque)
    {
        if (_unchecked.Count > 0)
        {
            yield return $"{_unchecked.Count} finished runs are from a release that kept only the columns of their "
                + "parameters. If anything else in those has changed, use a new folder.";
        }

        if (_setsWithOtherIgnored > 0)
        {
            yield return $"{Words.Count(_setsWithOtherIgnored, "set")} had other values in "
                + "ignored members in the finished runs. "
                + "If that matters, use a new folder.";
        }

        var names = TerminalText.Escape(string.Join(", ", opaque));
        if (_hasMatches && names.Length > 0)
            yield return $"Not compared with the finished runs: {names}. After a change there, use a new folder.";
    }

    private bool HasFingerprintOf(RunId run, int position)
    {
        // Another process may have withdrawn the run since it was listed.
        if (store.TryReadFinished(run) is not { } record)
            return false;
        if (record.Fingerprint is not { } stored)
        {
            _unchecked.Add((run, position));
            return false;
        }

        var now = FingerprintAt(position);
        if (!stored.Matches(now))
        {
            throw manifest.Different(
                $"its run {run} was not done with {SetAt(position)}. They differ in what a run's id does not cover, "
                    + "such as a subtype, a private field or the items of a list"
            );
        }

        _hasMatches = true;
        if (stored.WithIgnored != now.WithIgnored)
            _setsWithOtherIgnored++;
        return true;
    }

    // To go on would run a set again under new ids, and count its replicates twice.
    private void CheckOtherIds(HashSet<RunId> finished, IEnumerable<int> positions)
    {
        var byOtherDigest = positions
            .Where(position => plan.KeyAt(position).OtherDigest is not null)
            .ToLookup(position => plan.KeyAt(position).OtherDigest);
        foreach (var run in finished.Where(run => byOtherDigest.Contains(run.Digest)).DistinctBy(run => run.Digest))
        {
            var stored = store.TryReadFinished(run)?.Fingerprint;
            foreach (var position in byOtherDigest[run.Digest])
            {
                if (stored?.Matches(FingerprintAt(position)) == true)
                    throw OtherIds(run, position);
            }
        }
    }

    private InvalidOperationException OtherIds(RunId run, int position) =>
        manifest.Different(
            $"it has {SetAt(position)} as run {run}. That id changes when sets are added or removed "
                + "that differ from it only inside a JSON column"
        );

    private Fingerprint FingerprintAt(int position) => plan.KeyAt(position).Fingerprint!.Value;

    private string SetAt(int position)
    {
        var run = plan.RunAt(position);
        return $"the parameter set at position {run.SetIndex} ({plan.DescribeSet(run)})";
    }
}
