using System.Diagnostics;

namespace SimRecorder;

/// <summary>A study that the runs of this call may be added to.</summary>
/// <param name="Manifest">Its manifest.</param>
/// <param name="Work">The call, in the spelling of that study.</param>
/// <param name="Reuse">What was found about its parameter sets.</param>
/// <param name="UnprovenTables">Those that earlier calls have written, and that the repeat check has not seen again.</param>
internal sealed record Chosen(Manifest Manifest, Work Work, ReuseCheck Reuse, string[] UnprovenTables);

/// <summary>
/// Finds the study of a model in a folder: the one that is there, an earlier one, or else a new one. Other processes
/// may be doing the same, so it looks again after every move.
/// </summary>
/// <param name="home">The folder that was passed to <c>Run</c>.</param>
/// <param name="workFor">Gives the call, for a study whose parameters have plain JSON or not.</param>
/// <param name="repeats">Checks what the model's identity cannot show.</param>
/// <param name="progress">Is told of a change.</param>
internal sealed class StudyChoice(
    ExperimentFolder home,
    Func<bool, Work> workFor,
    RepeatCheck repeats,
    ProgressLine progress
)
{
    private const int MostOfOtherShares = 100;
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(2);

    private readonly EarlierStudies _earlier = new(home);
    private readonly Dictionary<string, Verdict> _verdicts = [];

    // One move is all that a call needs. With more, two programs could take the folder from each other for ever.
    private bool _mayMove = true;
    private (string Name, ColumnShape[] Columns)? _newTable;

    /// <exception cref="InvalidOperationException">The study is of this model, but not of this experiment.</exception>
    public Chosen Choose()
    {
        var sinceError = new Stopwatch();
        while (true)
        {
            var seen = home.Pinned();
            try
            {
                if (TryChoose() is { } chosen)
                {
                    _mayMove = false;
                    return chosen;
                }
            }
            catch (Exception error)
                when (error is IOException or InvalidDataException && IsInFlux(seen) && sinceError.Elapsed < Patience)
            {
                sinceError.Start();

                // A process that has lost its study may have made a folder of the manifest anew.
                DraftFolder.RemoveIfEmpty(home.Manifest);
                Thread.Sleep(TimeSpan.FromMilliseconds(50));
            }
        }
    }

    /// <summary>Has the next choice be a study that takes the table which the last one has refused.</summary>
    /// <returns>False if the model's own runs disagree about that table, so that no study would take it.</returns>
    public bool TryAllowRefusedTable(Chosen last)
    {
        if (_newTable is not null || last.Manifest.RefusedTable is not { } table)
            return false;
        if (!last.UnprovenTables.Contains(table.Name, StringComparer.OrdinalIgnoreCase))
            return false;
        (_newTable, _mayMove) = (table, true);
        _verdicts.Clear();
        return true;
    }

    // Whether another process may be moving a study.
    private bool IsInFlux(ExperimentFolder seen) =>
        !seen.HoldsItsStudy && (Directory.Exists(home.Earlier) || Directory.Exists(home.Manifest));

    /// <returns>Null if something has moved, and it must look again.</returns>
    private Chosen? TryChoose()
    {
        var current = Directory.Exists(home.Manifest) ? Manifest.Open(home) : null;
        _earlier.Settle();
        var verdict = current is null ? null : Judge(current, isCurrent: true);
        current?.Folder.Check();
        if (verdict?.Chosen is { } chosen)
            return TryTake(chosen with { Manifest = current! });
        if (verdict is not null && !_mayMove)
        {
            var message =
                $"Another program has put its own study in '{home.Path}', and set this one aside in '{home.Earlier}'. "
                + $"{verdict.Change}. Give each model a folder of its own, or both the same WithVersion if they are one.";
            throw new InvalidOperationException(TerminalText.Escape(message));
        }

        var match = _earlier.All.FirstOrDefault(IsOfThisModel);
        if (current is not null && _earlier.SetAside(current.Folder))
        {
            _mayMove = false;
            var aside = current.Folder.Aside();
            var runs = Words.Count(new RunStore(aside).FinishedIds().Count, "earlier run");
            var next = match is null ? "the study starts afresh" : "this model's own study is resumed";
            progress.Say($"{verdict!.Change}. '{aside.Path}' now has the {runs}, and {next}.");
        }

        if (match is not null)
            _earlier.BringBack(match);
        else
            Manifest.Start(home, workFor(false).Identity, workFor(false).Model);
        return null;
    }

    private Chosen? TryTake(Chosen chosen)
    {
        try
        {
            if (StoredModel.TryAdd(chosen.Manifest.Folder, chosen.Work.Model))
                return chosen;
            _verdicts.Clear();
            return null;
        }
        catch (Exception error) when (FileErrors.IsRefusal(error) && chosen.Manifest.Folder.HoldsItsStudy)
        {
            // A finished study may be read-only. A sweep that has a run to store tries again.
            return chosen;
        }
    }

    private bool IsOfThisModel(ExperimentFolder aside)
    {
        try
        {
            return Judge(Manifest.Open(aside), isCurrent: false).Chosen is not null;
        }
        catch (Exception error)
            when (error is InvalidOperationException or InvalidDataException
                || (error is IOException && !aside.HoldsItsStudy)
            )
        {
            // It is of another experiment, is damaged, or has just been brought back by another process.
            return false;
        }
    }

    private Verdict Judge(Manifest study, bool isCurrent)
    {
        var name = study.Folder.Study!;
        if (!_verdicts.TryGetValue(name, out var verdict))
            verdict = Compare(study, isCurrent);
        study.Folder.Check();
        return _verdicts[name] = verdict;
    }

    private Verdict Compare(Manifest study, bool isCurrent)
    {
        var work = workFor(study.Identity.HasPlainJson);
        var model = StoredModel.Read(study.Folder, out var conflict);
        if (study.Identity.ChangeTo(work.Identity) is { } change)
            return new(change);
        if ((conflict ?? model?.DifferenceTo(work.Model)) is { } parts)
            return new($"The model has changed in {parts}");
        if (_newTable is var (table, columns) && study.DifferenceOf(table, columns) is { } difference)
            return new($"The table '{table}' has changed: it {difference}");
        if (study.Identity.SeedingDifferenceTo(work.Identity) is { } seeding)
            throw study.Different(seeding);

        var store = new RunStore(study.Folder) { IsReadOnly = true };
        var finished = store.FinishedIds();
        var reuse = new ReuseCheck(store, study, work.Plan);
        reuse.Verify(work.Share, finished);
        var chosen = new Chosen(study, work, reuse, [.. Manifest.TableNames(study.Folder)]);

        // The check is all that can speak for a study that does not say what its model is.
        var needsProof = model is null && work.Identity.Version is null;
        if (QuickestOf(store, work, finished) is not var (position, duration, ofAll))
        {
            var isUnproven = needsProof && (finished.Count > 0 || !isCurrent);
            return isUnproven
                ? new("The folder does not say what its model is, and has no run to check this one by")
                : new(chosen);
        }

        if (!needsProof && !repeats.IsAffordable(duration, ofAll))
            return new(chosen);
        var run = work.Plan.IdAt(position);
        const string Cause = "so the model or something that it reads has changed";
        return repeats.Check(work, store, position) switch
        {
            Repeat.Same => new(
                chosen with
                {
                    UnprovenTables =
                    [
                        .. chosen.UnprovenTables.Except(store.ReadFinished(run).Tables.Select(file => file.Name)),
                    ],
                }
            ),
            Repeat.Unsteady when isCurrent || !needsProof => new(chosen),
            Repeat.Throws => new($"Run {run} now throws a {repeats.Error}, {Cause}"),
            _ => new($"Run {run} now gives other rows, {Cause}"),
        };
    }

    // A process with no finished run of its own must not add to the runs of a model that has changed either.
    private static (int, TimeSpan, TimeSpan)? QuickestOf(RunStore store, Work work, HashSet<RunId> finished)
    {
        bool IsFinished(int position) => finished.Contains(work.Plan.IdAt(position));
        return finished.Count == 0
            ? null
            : RepeatCheck.Quickest(store, work.Plan, work.Share.Where(IsFinished))
                ?? RepeatCheck.Quickest(
                    store,
                    work.Plan,
                    work.Plan.Positions.Where(IsFinished).Take(MostOfOtherShares)
                );
    }

    private sealed record Verdict(Chosen? Chosen, string? Change)
    {
        public Verdict(Chosen chosen)
            : this(chosen, null) { }

        public Verdict(string change)
            : this(null, change) { }
    }
}
