namespace SimRecorder.Cli;

/// <summary>The state of an experiment's runs.</summary>
internal sealed record RunCounts(long Done, long Failed, long Left)
{
    /// <summary>The columns that follow the parameters, which may have taken their usual names.</summary>
    public static (string Status, string Error) ColumnsOf(Recording runs) =>
        (runs.Schema.Columns[^4].Name, runs.Schema.Columns[^2].Name);

    public static RunCounts Of(ExperimentResult result)
    {
        var status = ColumnsOf(result.Runs).Status;
        var counts = result.Runs.Aggregate(a => a.GroupBy(status).Count());
        var byStatus = counts.Column<RunStatus>(status).Zip(counts.Column<long>("Count")).ToDictionary();
        return new(byStatus[RunStatus.Finished], byStatus[RunStatus.Failed], byStatus[RunStatus.Pending]);
    }

    public override string ToString() =>
        $"{Words.Count(Done + Failed + Left, "run")}: "
        + $"{Words.Number(Done)} done, {Words.Number(Failed)} failed, {Words.Number(Left)} left";
}
