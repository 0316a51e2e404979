namespace SimRecorder;

/// <summary>How a sweep that was not stopped has ended.</summary>
/// <param name="Study">All the runs of its plan.</param>
/// <param name="Schedule">What it went by.</param>
/// <param name="ReusedRuns">How many had finished before.</param>
/// <param name="Failure">If runs failed: a message that names them, and the first one's exception.</param>
internal sealed record SweepEnd(
    Study Study,
    Schedule Schedule,
    int ReusedRuns,
    (string Message, Exception First)? Failure
);

/// <summary>Does one process's share of a plan in one study, round by round.</summary>
internal sealed class Sweep
{
    private readonly Chosen _chosen;
    private readonly Schedule _schedule;
    private readonly Workplace _workplace;
    private readonly RunPlan _plan;
    private readonly RunStore _store;
    private readonly int _threads;
    private readonly RunTally _tally;
    private readonly MadeRuns _made;
    private readonly List<int> _share = [];

    private Sweep(Chosen chosen, ExperimentSettings settings, DeclaredInputs inputs, int threads)
    {
        _chosen = chosen;
        _schedule = chosen.Work.ScheduleOf(chosen.Work.Plan);
        _plan = _schedule.Plan;
        _store = new RunStore(chosen.Manifest.Folder);
        var packs = settings.PackWait is { } wait ? new PackBuffer(_store, wait) : null;
        _workplace = new Workplace(_plan, chosen.Manifest, _store, packs);
        _threads = threads;
        _tally = new RunTally(_store, _plan, ProgressLine.For(settings));
        _made = new MadeRuns(_store, chosen.Work, inputs);
    }

    /// <summary>
    /// Finds the model's study, and does its runs. If the study turns out to be another, it begins again.
    /// </summary>
    /// <param name="home">The folder that was passed to <c>Run</c>.</param>
    /// <param name="workFor">Gives the call, for a study whose parameters have plain JSON or not.</param>
    /// <param name="settings">Those of the builder.</param>
    /// <param name="inputs">Are watched meanwhile.</param>
    /// <param name="cancellationToken">Stops it.</param>
    public static SweepEnd Run(
        ExperimentFolder home,
        Func<bool, Work> workFor,
        ExperimentSettings settings,
        DeclaredInputs inputs,
        CancellationToken cancellationToken
    )
    {
        var parallelism = settings.Parallelism ?? Environment.ProcessorCount;
        var messages = ProgressLine.For(settings);
        var repeats = new RepeatCheck(messages, parallelism, cancellationToken);
        var choice = new StudyChoice(home, workFor, repeats, messages);
        while (true)
        {
            var chosen = choice.Choose();
            var folder = chosen.Manifest.Folder;
            try
            {
                var sweep = new Sweep(chosen, settings, inputs, threads: settings.IsOnCallingThread ? 0 : parallelism);
                return sweep.Run(repeats, cancellationToken);
            }
            catch (Exception error) when (error is not OperationCanceledException && !folder.HoldsItsStudy)
            {
                // Another task of the same model may have found a change that this one did not see.
                if (!folder.Aside().HoldsItsStudy)
                    folder.Check();
            }
            catch (InvalidOperationException) when (chosen.Manifest.RefusedTable is not null)
            {
                if (!choice.TryAllowRefusedTable())
                    throw;
            }
        }
    }

    private SweepEnd Run(RepeatCheck repeats, CancellationToken cancellationToken)
    {
        Repacking.SettleIfAllowed(_store);
        _chosen.Reuse.Adopt(_store.Folder);
        Repacking.DropBroken(_store, _plan, _schedule.Possible);
        Study study;
        try
        {
            foreach (var round in _schedule.Rounds(_store))
                RunRound(round, repeats, cancellationToken);
            study = new Study(_store, _schedule.Conclude(_store), _store.FinishedIds());
        }
        catch (Exception) when (_share.Count > 0)
        {
            _tally.Progress.End(wasStopped: true, notes: [], CountLost());
            throw;
        }

        var lost = CountLost();
        _store.RemoveLeftDrafts(ofPacksToo: study.HasNoneLeft);
        _tally.Progress.End(wasStopped: false, Notes(study, lost), lost);
        _store.Folder.Check();
        _store.Folder.Follows = true;
        return new SweepEnd(study, _schedule, _tally.Progress.Reused, _tally.Failures.Report(_share.Count));
    }

    private void RunRound(Round round, RepeatCheck repeats, CancellationToken cancellationToken)
    {
        var manifest = _chosen.Manifest;
        var isNewPlan = manifest.AddPlan(round.Plan);
        var finished = _store.FinishedIds();
        var doneBefore = _tally.Progress.Done;
        _tally.Progress.AddToTotal(round.Positions.Length);
        List<int> waiting = [];
        foreach (var position in round.Positions)
        {
            cancellationToken.ThrowIfCancellationRequested();
            if (!finished.Contains(_plan.IdAt(position)) || !_tally.TryReuse(position))
                waiting.Add(position);
        }

        _share.AddRange(round.Positions);
        if (waiting.Count == 0)
            return;
        try
        {
            RunWaiting(waiting, cancellationToken);
        }
        catch (InvalidOperationException) when (isNewPlan && manifest.RefusedTable is not null && !HasGainedRuns())
        {
            // An experiment that was refused before it added anything must not make the folder's own look unfinished.
            manifest.WithdrawPlan(round.Plan);
            throw;
        }
        finally
        {
            // Another shard may have withdrawn the plan that they share.
            if (_tally.Progress.Done > doneBefore && _store.Folder.HoldsItsStudy)
                manifest.AddPlan(round.Plan);
        }

        _tally.Progress.Wipe();
        _made.CheckOverlap(repeats);

        bool HasGainedRuns() => _store.FinishedIds().Except(finished).Intersect(round.Plan.Ids).Any();
    }

    private void RunWaiting(List<int> waiting, CancellationToken cancellationToken)
    {
        if (!StoredModel.TryAdd(_store.Folder, _chosen.Work.Model))
            throw FileErrors.Changed(_store.Folder.Path);
        var notes = UnderwayNote.ReadAll(_store.Folder);
        _tally.Progress.ShowIfDue();
        using (var workers = new Workers(_workplace, _chosen.Work.Simulate, _tally, _made, cancellationToken))
        {
            var stages = RunOrder.Of(waiting, _plan, notes, _tally.Usual);
            foreach (var (positions, isSuspect) in stages.TakeWhile(_ => !workers.IsStopped))
            {
                if (isSuspect)
                {
                    _tally.Progress.Say(
                        $"Run {_tally.Name(positions[0])} was under way when its process died, and is now tried alone. "
                            + "If it dies again, Experiment.Open reads the other runs, and "
                            + "RunOne repeats this one for a debugger."
                    );
                }

                workers.Run(positions, _threads);
            }
        }

        _made.CheckInputs();
        cancellationToken.ThrowIfCancellationRequested();

        foreach (var note in UnderwayNote.ReadAll(_store.Folder))
        {
            if (note.HasEnded && note.Runs.All(_store.IsFinished))
                UnderwayNote.Delete(note.Path);
        }
    }

    /// <summary>
    /// How many runs that were counted as done the folder lacks. Those that were only reused were just seen.
    /// </summary>
    private int CountLost()
    {
        if (_tally.Progress.Done == 0)
            return 0;
        var folder = _store.Folder.HoldsItsStudy ? _store.Folder : _store.Folder.Aside();
        if (!folder.HoldsItsStudy)
            return _tally.Finished;
        var store = folder == _store.Folder ? _store : new RunStore(folder) { IsReadOnly = true };
        var hasFile = store.FileFinder();
        var whole = _share
            .Select(_plan.IdAt)
            .Count(run => store.TryReadFinished(run)?.Tables.All(table => hasFile(run, table.Name)) == true);
        return Math.Max(0, _tally.Finished - whole);
    }

    private IEnumerable<string> Notes(Study study, int lost)
    {
        if (lost > 0)
            yield return $"{Words.Count(lost, "finished run")} went from the folder meanwhile. Run it again.";
        if (_chosen is { IsEmpty: true, Work.Doubt: { } doubt })
        {
            yield return $"The model has {TerminalText.Escape(doubt)}, so any edit to the program will "
                + "start the study afresh. WithVersion avoids that.";
        }

        if (_schedule.Possible.Length < _plan.Count)
            yield return $"With the other shards, {study.Tally()}";
        foreach (var note in _tally.Notes().Concat(_schedule.Notes()).Concat(_chosen.Reuse.Notes(_chosen.Work.Opaque)))
            yield return note;
    }
}
