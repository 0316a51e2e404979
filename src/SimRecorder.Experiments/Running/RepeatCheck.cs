using System.Diagnostics;
using System.Runtime.InteropServices;

namespace SimRecorder;

/// <summary>What it says of a stored run to do it again.</summary>
internal enum Repeat
{
    /// <summary>It gives the stored rows.</summary>
    Same,

    /// <summary>It gives other rows, and the same ones twice.</summary>
    Other,

    /// <summary>It throws, twice.</summary>
    Throws,

    /// <summary>It gives other rows each time.</summary>
    Unsteady,
}

/// <summary>Does a stored run again, alone and in a scratch folder, and compares the rows.</summary>
/// <param name="progress">Is told if the model does not repeat.</param>
/// <param name="parallelism">How many runs the study does at once.</param>
/// <param name="stopping">Stops it.</param>
internal sealed class RepeatCheck(ProgressLine progress, int parallelism, CancellationToken stopping)
{
    private const double ShareOfStudy = 0.02;
    private const int TriesToRead = 10;
    private static readonly TimeSpan AlwaysAffordable = TimeSpan.FromSeconds(5);

    // To read a record takes about so long. A run that is quicker than the search so far is quick enough.
    private static readonly TimeSpan ToReadRecord = TimeSpan.FromMicroseconds(50);

    // Several studies may be compared with the same repeats.
    private readonly Dictionary<RunId, List<Rows>> _repeats = [];

    private bool _isUnsteady;

    /// <returns>The position of the quickest finished run that has all its files, or null.</returns>
    public static (int Position, TimeSpan Duration, TimeSpan OfAll)? Quickest(
        RunStore store,
        RunPlan plan,
        IEnumerable<int> positions
    )
    {
        var hasFile = store.FileFinder();
        var (best, shortest, total, read) = (-1, TimeSpan.MaxValue, TimeSpan.Zero, 0);
        foreach (var position in positions.TakeWhile(_ => shortest >= ToReadRecord * read++))
        {
            var id = plan.IdAt(position);
            if (store.TryReadFinished(id) is not { } record)
                continue;
            total += record.Duration;
            if (record.Duration < shortest && record.Tables.All(table => hasFile(id, table.Name)))
                (best, shortest) = (position, record.Duration);
        }

        return best < 0 ? null : (best, shortest, total);
    }

    public bool IsAffordable(TimeSpan run, TimeSpan ofAll) =>
        run < AlwaysAffordable || run < ofAll / parallelism * ShareOfStudy;

    /// <returns>The finding, and the name of what the run has thrown, if anything.</returns>
    public (Repeat Found, string? Error) Check(Work work, RunStore store, int position)
    {
        if (_isUnsteady)
            return (Repeat.Unsteady, null);

        // Another process may be packing the run.
        Rows? stored = null;
        FileSwap.KeepTrying(() => stored = RowsOf(store, work.Plan, position, hasColumns: false), TriesToRead);
        var first = RepeatOf(work, position, 0);
        if (first.Are(stored!))
            return (Repeat.Same, null);
        if (first.Are(RepeatOf(work, position, 1)))
            return (first.Error is null ? Repeat.Other : Repeat.Throws, first.Error);

        SayUnsteady(work.Plan.IdAt(position), "gives other rows each time that it is done");
        return (Repeat.Unsteady, null);
    }

    /// <summary>The columns in which the two repeats of a run that was found unsteady differ.</summary>
    public IEnumerable<(string Table, string Column)> UnsteadyColumns =>
        _repeats
            .Values.Where(repeats => repeats.Count == 2)
            .SelectMany(repeats =>
                repeats[0].Columns.Except(repeats[1].Columns).Union(repeats[1].Columns.Except(repeats[0].Columns))
            )
            .Select(each => (each.Table, each.Column))
            .Distinct();

    public void SayUnsteady(RunId run, string finding)
    {
        _isUnsteady = true;
        progress.Say(
            $"The model does not repeat: run {run} {finding}. "
                + "For the same results again, draw only from run.Random, record no wall clock, "
                + "and keep no state between runs."
        );
    }

    private static Rows RowsOf(RunStore store, RunPlan plan, int position, bool hasColumns)
    {
        var study = new Study(store, plan.Only([position]), [plan.IdAt(position)]);
        var tables = study.Tables.Select(table => $"{table.Name} {RowDigest.InAnyOrder(table.Rows)}");
        var columns = study.Tables.SelectMany(
            table => table.Rows.Schema.Columns,
            (table, column) => (table.Name, column.Name, RowDigest.InAnyOrder(table.Rows.Select(column.Name)))
        );
        return new Rows(string.Join(' ', tables), Error: null) { Columns = hasColumns ? [.. columns] : [] };
    }

    private Rows RepeatOf(Work work, int position, int index)
    {
        var repeats = CollectionsMarshal.GetValueRefOrAddDefault(_repeats, work.Plan.IdAt(position), out _) ??= [];
        if (repeats.Count == index)
            repeats.Add(DoAgain(work, position));
        return repeats[index];
    }

    // Not in the study's folder, which may be read-only.
    private Rows DoAgain(Work work, int position)
    {
        using var scratch = new DraftFolder(
            new ExperimentFolder(Path.GetTempPath()),
            "SimRecorder",
            Path.GetTempPath()
        );
        var folder = new ExperimentFolder(scratch.Path);
        Manifest.Start(folder, work.Identity, ModelIdentity.Of([]));
        var manifest = Manifest.Open(folder);
        var workplace = new Workplace(work.Plan, manifest, new RunStore(manifest.Folder), Packs: null);
        (Exception? Error, bool IsOfDisk) outcome = default;
        var startedAt = Stopwatch.GetTimestamp();
        var isSaid = false;
        Crew.Run(count: 1, _ => outcome = Try(work, position, workplace), SayIfLong, stopping);
        stopping.ThrowIfCancellationRequested();

        // A full scratch disk says nothing about the model.
        if (outcome.IsOfDisk)
        {
            throw FileErrors.CannotWrite(
                scratch.Path,
                outcome.Error!.Message,
                "Make room there for one run's tables",
                outcome.Error
            );
        }

        return outcome.Error is { } thrown
            ? new Rows("", thrown.GetType().Name)
            : RowsOf(workplace.Store, work.Plan, position, hasColumns: true);

        void SayIfLong()
        {
            if (isSaid || Stopwatch.GetElapsedTime(startedAt) < AlwaysAffordable)
                return;
            isSaid = true;
            progress.Say($"Doing run {work.Plan.IdAt(position)} again, to check that it gives its stored rows.");
        }
    }

    private (Exception? Error, bool IsOfDisk) Try(Work work, int position, Workplace workplace)
    {
        var isStoring = false;
        try
        {
            using var attempt = new Attempt(position, workplace, stopping);
            work.Simulate(attempt);
            isStoring = true;
            attempt.Finish();
            return default;
        }
        catch (Exception error)
        {
            return (
                error,
                error is SinkException { InnerException: IOException } || (isStoring && error is IOException)
            );
        }
    }

    private sealed record Rows(string Digests, string? Error)
    {
        public (string Table, string Column, ulong Digest)[] Columns { get; init; } = [];

        public bool Are(Rows other) => (Digests, Error) == (other.Digests, other.Error);
    }
}
