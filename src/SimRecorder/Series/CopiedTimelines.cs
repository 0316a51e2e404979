using System.Runtime.InteropServices;

namespace SimRecorder;

/// <summary>
/// The timeline for a copy of a table's rows, which will not have the table that they were filtered from.
/// </summary>
internal static class CopiedTimelines
{
    /// <summary>Ask once the rows have been read, which shows what a filter tests.</summary>
    public static Timeline TimelineOfCopy(this TableView table)
    {
        var timeline = table.Timeline with { FilteredBy = [.. table.Timeline.FilteredBy.Distinct()] };
        if (table.Unfiltered is null)
            return timeline;

        timeline = timeline with { RowlessRuns = null };
        if (table.AxisOrNull() is not { } axis || timeline.RunColumn != table.RunColumn)
            return timeline;

        var isOfStates = !timeline.FilteredBy.Any(table.IsState);
        var questions = new Questions(table, axis);
        var fewTimes = new RunTimes(table, axis, RecordedTimes.MostStretches);
        return timeline.WithRuns(timeline.RunIds.ToDictionary(id => id, Completed)) with
        {
            Time = axis.Column.Name,
            Zone = axis.Zone,
        };

        RunTimeline Completed(string id)
        {
            var run = timeline.RunOf(id);
            var needsTimes = isOfStates && run.Kind == RowKind.Populations;
            var times = needsTimes ? questions.Times : fewTimes;
            if (run.Flaw == Flaw.None && !run.LacksTimes && times.TimesOf(id, run) is { } all)
                run = run with { Times = all, HasAllTimes = true, HasEmptyTimes = true };

            run = run with { End = times.EndOf(id, run), IsInOrder = false };
            return isOfStates ? questions.SettledForCopy(id, run) : run;
        }
    }

    /// <summary>The timeline for a copy that may be cut off anywhere. It reads nothing.</summary>
    public static Timeline TimelineOfPart(this TableView table)
    {
        var timeline = table.Timeline;
        var hasOneRun = timeline.RunColumn is null && table.Unfiltered is null;
        var run = hasOneRun ? timeline.RunOf(Timeline.OnlyRun).WithoutTimes() : new(timeline.Kind) { Flaw = Flaw.Cut };
        run = run with { IsOpen = true };
        return timeline with { RunColumn = null, RunIds = [Timeline.OnlyRun], RunOf = _ => run };
    }

    /// <summary>Equal rows keep their order.</summary>
    public static TableView SortedBy(this TableView table, int[] columns) =>
        table.SortedBy(columns, table.TimelineOfCopy);

    /// <summary>
    /// The timeline for a copy that cannot hold marks, such as a frame. It has them as absences, in memory.
    /// </summary>
    public static Timeline TimelineWithoutMarks(this TableView table)
    {
        var timeline = table.TimelineOfCopy();
        if (!table.HasMarks || table.AxisOrNull() is not { } axis || !timeline.Keys.All(table.Schema.Has))
            return timeline;

        var needed = table
            .Select(timeline.Keys.Union(new[] { axis.Column.Name, table.RunColumn }.OfType<string>()))
            .WithMarks();
        var runs = new Dictionary<string, MarksAsAbsences>();
        foreach (var rows in RunRows.Read(needed, axis, table.RunColumn))
        {
            if (!runs.TryGetValue(rows.Run, out var found))
                runs[rows.Run] = found = new MarksAsAbsences(needed.Schema, timeline.Keys.Length);
            found.Add(rows);
        }

        var questions = new Questions(table, axis);
        return timeline.WithRuns(timeline.RunIds.ToDictionary(id => id, WithAbsences));

        RunTimeline WithAbsences(string id) =>
            runs.TryGetValue(id, out var found)
                ? found.AddTo(questions.SettledForCopy(id, timeline.RunOf(id)))
                : timeline.RunOf(id);
    }

    /// <param name="schema">That of the rows, which start with their keys.</param>
    /// <param name="keyCount">How many those are.</param>
    private sealed class MarksAsAbsences(Schema schema, int keyCount)
    {
        private readonly GroupIndex _keys = new(schema, [.. Enumerable.Range(0, keyCount)]);
        private readonly Dictionary<int, List<int>> _openByKey = [];
        private readonly List<Absence> _absences = [];
        private readonly TimeLog _rowlessTimes = new();

        public void Add(RunRows rows)
        {
            var keys = _keys.GroupsOf(rows.Batch);
            var marks = Marks.In(rows.Batch);
            for (var row = 0; row < keys.Length; row++)
            {
                var (mark, time) = (marks.IsEmpty ? Mark.None : marks[row], rows.Times.Span[row]);
                if (mark is Mark.Empty or Mark.Back)
                    _rowlessTimes.Add(time);

                if (mark.HasValues() && _openByKey.Remove(keys[row], out var open))
                {
                    open.ForEach(index => _absences[index] = _absences[index] with { Until = time });
                }
                else if (mark is Mark.Left or Mark.Missing or Mark.Unlisted)
                {
                    Open(
                        keys[row],
                        new(
                            [.. Enumerable.Range(0, keyCount).Select(key => rows.Batch.GetText(row, key))],
                            time,
                            TimeAxis.Never
                        )
                        {
                            Cause = mark,
                        }
                    );
                }
            }
        }

        public RunTimeline AddTo(RunTimeline run) =>
            run with
            {
                Absences = [.. run.Absences, .. _absences.Where(away => away.Until != away.From)],
                Times =
                    run.HasAllTimes || run.LacksTimes
                        ? run.Times
                        : RecordedTimes.Union(run.Times, _rowlessTimes.ToSet()),
            };

        private void Open(int key, Absence absence)
        {
            (CollectionsMarshal.GetValueRefOrAddDefault(_openByKey, key, out _) ??= []).Add(_absences.Count);
            _absences.Add(absence);
        }
    }
}
