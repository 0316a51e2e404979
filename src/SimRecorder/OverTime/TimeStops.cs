namespace SimRecorder;

/// <summary>The times of a table's rows, or evenly spread ones of them, and always the first and the last.</summary>
internal sealed class TimeStops(TableView table)
{
    private const int Most = 2000;

    private readonly TimeAxis _axis = table.Axis("A chart at one time");
    private long _rows;
    private long _changesOfTime;
    private long _last = TimeAxis.None;

    private TimeSlots Slots => field ??= new TimeSlots(_axis);

    /// <summary>On average. If the times are many and not in order, it may be too low.</summary>
    public double RowsPerTime => (double)_rows / Math.Max(1, Slots.Width > 0 ? _changesOfTime : Slots.Count);

    /// <summary>In order, and in the type of the clock.</summary>
    public List<object> Times
    {
        get
        {
            var places = Slots.InOrder().Select(Slots.FirstIn).Union(_last == TimeAxis.None ? [] : [_last]);
            return [.. places.Select(_axis.BoxAt)];
        }
    }

    /// <summary>Takes the table, and after that the rows that have been added to it.</summary>
    public void Add(TableView rows)
    {
        var before = TimeAxis.None;
        foreach (var part in RunRows.Read(rows.Select([_axis.Column.Name]), _axis, runColumn: null))
        {
            _rows += part.Times.Length;
            foreach (var time in part.Times.Span)
            {
                if (time == before || time is TimeAxis.None or TimeAxis.Never)
                    continue;
                (before, _last) = (time, Math.Max(_last, time));
                _changesOfTime++;
                Slots.SlotOf(time);
                while (Slots.Count > Most)
                    Slots.Coarsen();
            }
        }
    }
}
