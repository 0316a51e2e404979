namespace SimRecorder;

/// <summary>
/// How much the last state of a run weighs in a window that starts after its end: the time until the end of the longest
/// run in its group. If none is longer, all such states weigh the same.
/// </summary>
internal sealed class EndedRuns(AggregatePlan plan, TimeWindow window)
{
    private Dictionary<string, long> LongestBeside => field ??= Read();

    public double WeightOf(string run)
    {
        var end = plan.Table.RunColumn is null ? TimeAxis.None : LongestBeside.GetValueOrDefault(run, TimeAxis.None);
        var length = window.LengthOf(new Hold(0, window.From.Place, TimeAxis.Never), end, plan.Axis!);
        return length > 0 ? length : 1;
    }

    private Dictionary<string, long> Read()
    {
        var table = plan.Table;
        var columns = plan.Groups.Select(group => group.Name).Where(table.Timeline.IsOfRun).ToList();
        var roll = new RunRoll(table, columns);
        var cells = roll.Cells!;
        var families = new GroupIndex(cells.Schema, columns.Where(cells.Schema.Has))
            .GroupsOf(cells, 0, cells.Capacity)
            .ToArray();
        var times = new RunTimes(table, plan.Axis!);
        var longest = roll
            .Runs.AggregateBy(
                run => families[run.Row],
                TimeAxis.None,
                (end, run) => Math.Max(end, times.EndOf(run.Id) ?? end)
            )
            .ToDictionary();
        return roll.Runs.ToDictionary(run => run.Id, run => longest[families[run.Row]]);
    }
}
