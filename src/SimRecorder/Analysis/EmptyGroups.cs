namespace SimRecorder;

/// <summary>
/// Gives an aggregate the groups that have no rows: every recorded time of every run, and every value of an enum or
/// bool. Beside a key or another value there are none, as nothing says which of those could have been.
/// </summary>
/// <param name="plan">The aggregate.</param>
/// <param name="window">Its part of the time.</param>
/// <param name="times">Has met the times of the rows.</param>
internal sealed class EmptyGroups(AggregatePlan plan, TimeWindow window, TimeMeeting? times)
{
    private readonly TableView _table = plan.Table;

    public void AddTo(GroupTotals totals)
    {
        var timeline = _table.Timeline;
        bool IsFrame(SchemaColumn column) =>
            timeline.IsOfRun(column.Name) || column.Role == ColumnRole.Time || TimeBins.AreIn(column, _table.Schema);
        var declared = new DeclaredGroups(totals, problem => new ArgumentException("The " + problem), IsFrame);
        if (declared.AreWanted && Array.Exists(plan.Groups, IsFrame))
            AddFrame(totals, declared.FirstKey());
        declared.Complete();
    }

    private void AddFrame(GroupTotals totals, RowBuffer key)
    {
        var ofRun = plan.Groups.Index().Where(group => _table.Timeline.IsOfRun(group.Item.Name)).ToList();
        var isByTime = plan.Axis is not null && (plan.TimeGroup >= 0 || plan.BinGroup >= 0);
        var hasTextClock = plan.TimeGroup >= 0 && !isByTime;
        if (hasTextClock || (plan.TimeGroup >= 0 && plan.BinGroup >= 0) || RowsShowAll())
            return;

        var roll = new RunRoll(_table, ofRun.Select(group => group.Item.Name));
        if (!ofRun.TrueForAll(group => roll.Cells is { Capacity: > 0 } cells && cells.Schema.Has(group.Item.Name)))
            return;

        var survey = isByTime ? new RunTimes(_table, plan.Axis!) : null;
        var bins = plan.BinGroup >= 0 ? new TimeBins(plan.InputSchema, plan.BinGroup, plan.Axis!) : null;
        foreach (var run in roll.Runs)
        {
            foreach (var (index, group) in ofRun)
                roll.Cells!.Columns[roll.Cells.Schema.IndexOf(group.Name)].CopyCell(run.Row, key.Columns[index], 0);

            var column = Math.Max(plan.TimeGroup, plan.BinGroup);
            foreach (
                var cell in survey is null ? [default]
                : bins is null ? TimesOf(run, roll, survey)
                : BinsOf(run.Id, bins, survey)
            )
            {
                if (survey is not null)
                    key.Columns[column].Fill(cell, 0, 1);
                times?.Meet(key.Columns[column], 0, 1);
                totals.GroupsOf(key, 1);
            }
        }
    }

    // This spares most tables a second pass.
    private bool RowsShowAll()
    {
        var timeline = _table.Timeline;
        if (_table.Unfiltered is not null || plan.BinGroup >= 0)
            return false;
        if (plan.TimeGroup < 0)
            return window.IsAll && timeline.RowlessRuns is null;
        return !_table.HasMarks && !timeline.RunIds.Any(id => timeline.RunOf(id) is { HasEmptyTimes: true });
    }

    private IEnumerable<ScalarValue> TimesOf((string Id, int Row) run, RunRoll roll, RunTimes survey)
    {
        var (first, last) = window.Places(plan.Axis!);
        return roll.TimesOf(run, survey, plan.Axis!, first, last)!.Select(plan.Axis!.ValueAt);
    }

    // Those of a table that was filtered by its time may have been left out.
    private IEnumerable<ScalarValue> BinsOf(string id, TimeBins bins, RunTimes survey)
    {
        var tested = _table.Timeline.FilteredBy;
        if (tested.Contains(plan.Groups[plan.BinGroup].Name) || tested.Contains(plan.Axis!.Column.Name))
            return [];

        // A bin that only starts at the end has no time in it.
        var last = Math.Min(window.To.Ceiling, survey.EndOf(id) ?? TimeAxis.None + 1) - 1;
        return bins.Middles(Math.Max(window.From.Place, TimeAxis.None + 1), last).Select(ScalarValue.Of);
    }
}
