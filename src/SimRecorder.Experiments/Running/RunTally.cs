using System.Collections.Concurrent;

namespace SimRecorder;

/// <summary>What has become of the runs of one process's share. Any thread may add to it.</summary>
internal sealed class RunTally(RunStore store, RunPlan plan, ProgressLine progress)
{
    private readonly ConcurrentDictionary<string, int> _runsByTable = [];
    private long _ticks;

    public ProgressLine Progress => progress;

    public Failures Failures { get; } = new(plan);

    public int Finished => progress.Done + progress.Reused;

    /// <summary>The mean duration of the finished runs.</summary>
    public TimeSpan Usual => new(Interlocked.Read(ref _ticks) / Math.Max(1, Finished));

    public bool TryReuse(int position)
    {
        if (store.TryReuse(plan.IdAt(position)) is not { } record)
            return false;
        progress.AddReused();
        Add(record);
        return true;
    }

    public void AddDone(RunRecord record)
    {
        progress.AddDone();
        Add(record);
    }

    public void AddFailed(int position, Exception error, string text)
    {
        Failures.Add(position, error, text);
        progress.AddFailed();
    }

    public void ShowIfDue(Underway underway)
    {
        if (Finished > 0 && underway.Straggler(Usual) is var (position, elapsed))
            progress.ShowIfDue((Name(position), elapsed));
        else
            progress.ShowIfDue();
    }

    public string Name(int position) => $"{plan.IdAt(position)} ({plan.Describe(plan.RunAt(position))})";

    public IEnumerable<string> Notes()
    {
        // Some runs may write a table on purpose, but so would the later runs of a model that has gained one.
        var partialTables = _runsByTable.Where(table => table.Value < Finished);
        foreach (var (table, runs) in partialTables.OrderBy(table => table.Key, StringComparer.Ordinal))
            yield return $"Only {runs} of these runs have the table '{table}'.";

        if (Finished > 0 && _runsByTable.IsEmpty)
            yield return "None of these runs wrote a table. To get one, pass run.Table(name) to WriteTo.";
    }

    private void Add(RunRecord record)
    {
        Interlocked.Add(ref _ticks, record.Duration.Ticks);
        foreach (var table in record.Tables)
            _runsByTable.AddOrUpdate(table.Name, 1, (_, runs) => runs + 1);
    }
}
