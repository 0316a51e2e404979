using System.Diagnostics;

namespace SimRecorder;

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
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(50);

    // For another process to complete its move.
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(5);

    private readonly EarlierStudies _earlier = new(home);
    private readonly StudyCheck _check = new(workFor, repeats);
    private readonly Dictionary<string, Verdict> _verdicts = [];

    // One move is all that a call needs. With more, two programs could take the folder from each other for ever.
    private bool _hasMoved;

    // If it chooses again after that, another process has set the study aside, and it is for that one to say what
    // comes.
    private Chosen? _last;

    /// <exception cref="InvalidOperationException">The study is of this model, but not of this experiment.</exception>
    public Chosen Choose()
    {
        var sinceError = new Stopwatch();
        while (true)
        {
            ExperimentFolder? seen = null;
            try
            {
                seen = home.Pinned();
                if (TryChoose() is { } chosen)
                    return _last = chosen;
                sinceError.Reset();
            }
            catch (Exception error)
                when (error is IOException or InvalidDataException && IsInFlux(seen) && sinceError.Elapsed < Patience)
            {
                sinceError.Start();

                // A process that has lost its study may have made a folder of the manifest anew.
                DraftFolder.RemoveIfEmpty(home.Manifest);
                Thread.Sleep(Pause);
            }
        }
    }

    /// <summary>Has the next choice be a study that takes the table which the last one has refused.</summary>
    /// <returns>False if the model's own runs disagree about that table, so that no study would take it.</returns>
    public bool TryAllowRefusedTable()
    {
        if (_check.NewTable is not null || _last!.Manifest.RefusedTable is not { } table)
            return false;
        if (!_last.UnprovenTables.Contains(table.Name, StringComparer.OrdinalIgnoreCase))
            return false;
        (_check.NewTable, _hasMoved, _last) = (table, false, null);
        _verdicts.Clear();
        return true;
    }

    // Whether another process may be moving a study.
    private bool IsInFlux(ExperimentFolder? seen) => seen?.HoldsItsStudy != true && Directory.Exists(home.Earlier);

    /// <returns>Null if something has moved, and it must look again.</returns>
    private Chosen? TryChoose()
    {
        if (!Directory.Exists(home.Manifest))
        {
            _last?.Manifest.Folder.Check();
            _earlier.Settle();
            Fill(EarlierStudy(needsProof: false));
            return null;
        }

        var current = Manifest.Open(home);
        _earlier.Settle();
        var (chosen, change) = Judge(current, isCurrent: true);
        var mayMove = !_hasMoved && _last is null;
        if (chosen is null && !mayMove)
        {
            var message =
                $"Another program has put its own study in '{home.Path}', and set this one aside in '{home.Earlier}'. "
                + $"{change}. Give each model a folder of its own, or both the same WithVersion if they are one.";
            throw new InvalidOperationException(TerminalText.Escape(message));
        }

        // An input that was missing for once leaves an empty study in front of the true one.
        var match = chosen is null || (chosen.IsEmpty && mayMove) ? EarlierStudy(needsProof: chosen is not null) : null;
        if (chosen is not null && match is null)
            return TryTake(chosen with { Manifest = current });
        change ??= "An earlier study's runs repeat again";
        var isMover = _earlier.SetAside(current.Folder, change);
        _hasMoved = isMover;
        Fill(match);
        if (isMover)
        {
            SayMoved(change, current.Folder.Aside(), isResumed: match is not null);
        }

        return null;
    }

    private void Fill(ExperimentFolder? earlier)
    {
        if (earlier is not null)
            _earlier.BringBack(earlier);
        else
            Manifest.Start(home, workFor(false).Identity, workFor(false).Model);
    }

    private void SayMoved(string change, ExperimentFolder aside, bool isResumed)
    {
        // Another model may take the folder back at once.
        var (path, next) = (aside.Path, isResumed ? "this model's own study is resumed" : "the study starts afresh");
        aside.Follows = true;
        var runs = Words.Count(new RunStore(aside).FinishedIds().Count, "run");
        progress.Say($"{change}. The earlier study, of {runs}, has moved to '{path}', and {next}.");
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

    private ExperimentFolder? EarlierStudy(bool needsProof) =>
        _earlier.Returnable.FirstOrDefault(aside => TryJudge(aside) is { } chosen && (chosen.IsProven || !needsProof));

    private Chosen? TryJudge(ExperimentFolder aside)
    {
        try
        {
            return Judge(Manifest.Open(aside), isCurrent: false).Chosen;
        }
        catch (Exception error)
            when (error is InvalidOperationException or InvalidDataException
                || (error is IOException && !aside.HoldsItsStudy)
            )
        {
            // It is of another experiment, is damaged, or has just been brought back by another process.
            return null;
        }
    }

    private Verdict Judge(Manifest study, bool isCurrent)
    {
        var verdict = _verdicts.GetValueOrDefault(study.Folder.Study!) ?? _check.Of(study, isCurrent);
        study.Folder.Check();
        return _verdicts[study.Folder.Study!] = verdict;
    }
}
