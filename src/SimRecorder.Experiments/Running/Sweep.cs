using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;

namespace SimRecorder;

/// <summary>How a sweep that was not stopped has ended.</summary>
/// <param name="Study">All the runs of its plan.</param>
/// <param name="ReusedRuns">How many had finished before.</param>
/// <param name="Failure">If runs failed: a message that names them, and the first one's exception.</param>
internal sealed record SweepEnd(Study Study, int ReusedRuns, (string Message, Exception First)? Failure);

/// <summary>
/// Does one process's share of a plan, on threads of its own: a model may block, and may need the thread pool itself.
/// </summary>
internal sealed class Sweep
{
    private static readonly TimeSpan Tick = TimeSpan.FromMilliseconds(50);

    private readonly Schedule _schedule;
    private readonly Workplace _workplace;
    private readonly Manifest _manifest;
    private readonly RunPlan _plan;
    private readonly RunStore _store;
    private readonly int _parallelism;
    private readonly ProgressLine _progress;
    private readonly List<int> _share = [];

    // Shared by the workers.
    private readonly ConcurrentQueue<int> _waiting = [];
    private readonly Failures _failures;
    private readonly ConcurrentDictionary<string, int> _runsByTable = [];
    private ExceptionDispatchInfo? _fatal;

    public Sweep(ExperimentFolder folder, Manifest manifest, Schedule schedule, ExperimentSettings settings)
    {
        _schedule = schedule;
        _manifest = manifest;
        _plan = schedule.Plan;
        _store = new RunStore(folder);
        var packs = settings.PackWait is { } wait ? new PackBuffer(_store, wait) : null;
        _workplace = new Workplace(_plan, manifest, _store, packs);
        _failures = new Failures(_plan);
        _parallelism = settings.Parallelism ?? Environment.ProcessorCount;

        var output = settings.Progress ?? Console.Out;
        var isTerminal = settings.Progress is null && !Console.IsOutputRedirected;
        _progress = new ProgressLine(output, isTerminal, total: 0, TimeProvider.System);
    }

    /// <param name="simulate">Does one run.</param>
    /// <param name="opaque">What the parameters' fingerprints could not look into.</param>
    /// <param name="cancellationToken">Stops it.</param>
    public SweepEnd Run(Action<Attempt> simulate, IEnumerable<string> opaque, CancellationToken cancellationToken)
    {
        var reuse = new ReuseCheck(_store, _manifest, _plan);
        _store.SettleIfAllowed();
        reuse.Verify(_schedule.Possible);
        Repacking.DropBroken(_store, _plan, _schedule.Possible);
        bool IsStopped() => _fatal is not null || cancellationToken.IsCancellationRequested;
        var counted = _plan;
        try
        {
            foreach (var round in _schedule.Rounds(_store))
            {
                RunRound(round, simulate, cancellationToken);
                if (IsStopped())
                    break;
            }

            counted = IsStopped() ? _plan : _schedule.Conclude(_store);
        }
        catch (Exception error) when (_progress.Done > 0)
        {
            // The progress line is ended first.
            _fatal ??= ExceptionDispatchInfo.Capture(error);
        }

        var finished = _store.FinishedIds();
        var study = new Study(_store, counted, finished);
        _store.RemoveLeftDrafts(ofPacksToo: study.IsComplete);
        _progress.End(IsStopped(), Notes(finished, study).Concat(reuse.Notes(opaque)));

        _fatal?.Throw();
        cancellationToken.ThrowIfCancellationRequested();
        return new SweepEnd(study, _progress.Reused, _failures.Report(_share.Count));
    }

    private void RunRound(Round round, Action<Attempt> simulate, CancellationToken cancellationToken)
    {
        var isNewPlan = _manifest.AddPlan(round.Plan);
        var finished = _store.FinishedIds();
        var doneBefore = _progress.Done;
        _share.AddRange(round.Positions);
        _progress.AddToTotal(round.Positions.Length);
        foreach (var position in round.Positions)
        {
            cancellationToken.ThrowIfCancellationRequested();
            if (!finished.Contains(_plan.IdAt(position)) || !TryReuse(position))
                _waiting.Enqueue(position);
        }

        RunWaiting(simulate, cancellationToken);

        // An experiment that was refused before it added anything must not make the folder's own look unfinished.
        // Other shards share the plan: it stays if they have added a run, and one that adds a run later puts it back.
        if (_progress.Done > doneBefore)
            _manifest.AddPlan(round.Plan);
        else if (_fatal is not null && isNewPlan && !HasGainedRuns())
            _manifest.WithdrawPlan(round.Plan);

        bool HasGainedRuns() => _store.FinishedIds().Except(finished).Intersect(round.Plan.Ids).Any();
    }

    private void RunWaiting(Action<Attempt> simulate, CancellationToken cancellationToken)
    {
        if (_waiting.IsEmpty)
            return;
        _progress.ShowIfDue();
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken);
        var workerCount = Math.Min(_parallelism, _waiting.Count);
        var workers = new List<Thread>();
        for (var i = 0; i < workerCount; i++)
            workers.Add(new Thread(() => Work(simulate, stop)) { IsBackground = true, Name = "SimRecorder run" });
        workers.ForEach(worker => worker.Start());
        try
        {
            foreach (var worker in workers)
            {
                while (!worker.Join(Tick))
                {
                    _progress.ShowIfDue();
                    _workplace.Packs?.StoreIfDue();
                }
            }
        }
        catch
        {
            stop.Cancel();
            workers.ForEach(worker => worker.Join());
            throw;
        }
        finally
        {
            _workplace.Packs?.StoreAll();
        }
    }

    private void Work(Action<Attempt> simulate, CancellationTokenSource stop)
    {
        try
        {
            // Another process may have finished a run since the start.
            while (!stop.IsCancellationRequested && _waiting.TryDequeue(out var position))
            {
                if (!TryReuse(position))
                    Try(position, simulate, stop.Token);
                _workplace.Packs?.StoreIfDue();
            }
        }
        catch (Exception error)
        {
            // Something is wrong with the folder, and so would be for every run.
            Interlocked.CompareExchange(ref _fatal, ExceptionDispatchInfo.Capture(error), null);
            stop.Cancel();
        }
    }

    private void Try(int position, Action<Attempt> simulate, CancellationToken stopping)
    {
        using var attempt = new Attempt(position, _workplace, stopping);

        // A folder that cannot be written stops the sweep before the model has run.
        if (_workplace.Packs is null)
            _ = attempt.Draft;
        try
        {
            simulate(attempt);
            if (attempt.Finish() is not { } record)
            {
                // Its next turn reuses the other process's run, or does it after all if that is not whole.
                _waiting.Enqueue(position);
                return;
            }

            _progress.AddDone();
            CountTables(record);
        }
        catch (Exception error)
        {
            if (attempt.Refusal is { } refusal)
                ExceptionDispatchInfo.Throw(refusal);

            // A process that finished the run first may have removed this draft.
            _store.Packs.Refresh();
            if (stopping.IsCancellationRequested || TryReuse(position))
                return;
            _failures.Add(position, error, attempt.Fail(error));
            _progress.AddFailed();
        }
    }

    private bool TryReuse(int position)
    {
        if (_store.TryReuse(_plan.IdAt(position)) is not { } record)
            return false;
        _progress.AddReused();
        CountTables(record);
        return true;
    }

    private void CountTables(RunRecord record)
    {
        foreach (var table in record.Tables)
            _runsByTable.AddOrUpdate(table.Name, 1, (_, runs) => runs + 1);
    }

    private IEnumerable<string> Notes(HashSet<RunId> finished, Study study)
    {
        // Some runs may write a table on purpose, but so would the later runs of a model that has gained one.
        var done = _share.Select(_plan.IdAt).Count(finished.Contains);
        var partialTables = _runsByTable.Where(table => table.Value < done);
        foreach (var (table, runs) in partialTables.OrderBy(table => table.Key, StringComparer.Ordinal))
            yield return $"Only {runs} of these runs have the table '{table}'.";

        if (done > 0 && _runsByTable.IsEmpty)
        {
            yield return "None of these runs wrote a table. "
                + "To get one, pass run.Table(name) to WriteTo, and use a new folder.";
        }

        if (_schedule.Possible.Length < _plan.Count)
            yield return $"With the other shards, {study}";
        foreach (var note in _schedule.Notes())
            yield return note;
    }
}
