namespace SimRecorder;

/// <summary>For outcomes by time: has the runs' times meet, and finds the last state of a run that has ended.</summary>
/// <param name="axis">The clock.</param>
/// <param name="column">Its place among the groups.</param>
/// <param name="groupColumns">How many those are.</param>
internal sealed class OutcomeTimes(TimeAxis axis, int column, int groupColumns)
{
    private readonly TimeMeeting _meeting = new(axis);
    private readonly Dictionary<int, long> _lastByRun = [];
    private readonly Lock _lock = new();

    // Each group by its time, and the number of its other cells.
    private Dictionary<(long Time, int Others), int>? _groups;
    private int[] _others = [];

    /// <summary>Changes the times of a run's rows in place.</summary>
    public void Meet(RowBuffer rows, int position)
    {
        _meeting.Meet(rows.Columns[column], 0, rows.Capacity);
        _lastByRun[position] = Enumerable
            .Range(0, rows.Capacity)
            .Select(row => TimeOf(rows, row))
            .Append(TimeAxis.None)
            .Max();
    }

    /// <summary>For a group after the last time of a run, the same group at that time, if there is one.</summary>
    public int? HeldGroup(GroupTotals all, int group, int position)
    {
        var keys = all.Keys!;
        if (!_lastByRun.TryGetValue(position, out var last) || TimeOf(keys, group) <= last)
            return null;

        lock (_lock)
        {
            if (_groups is null)
            {
                var others = new GroupIndex(
                    keys.Schema,
                    [.. Enumerable.Range(0, groupColumns).Where(index => index != column)]
                );
                _others = [.. others.GroupsOf(keys, 0, all.GroupCount)];
                _groups = Enumerable.Range(0, all.GroupCount).DistinctBy(KeyOf).ToDictionary(KeyOf);
            }
        }

        return _groups.TryGetValue((last, _others[group]), out var held) ? held : null;

        (long, int) KeyOf(int each) => (TimeOf(keys, each), _others[each]);
    }

    private long TimeOf(RowBuffer rows, int row) => axis.PlaceOf(rows.Columns[column].CellAt(row));
}
