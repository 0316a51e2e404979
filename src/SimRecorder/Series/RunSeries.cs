using System.Runtime.InteropServices;

namespace SimRecorder;

/// <summary>
/// Follows the series of one run. It keeps the last row of each, and gives it out once the next shows how long it held.
/// A departure takes the place of a row, and holds nothing.
/// </summary>
internal sealed class RunSeries
{
    private const int FirstCapacity = 16;

    // Series that have ended are dropped once there are so many in all.
    private const int FewestToSweep = 1 << 15;

    private readonly TimeAxis _axis;
    private readonly GroupIndex _index;
    private readonly List<Hold> _holds = [];
    private readonly RowPicker _picker;
    private RowBuffer _replaced;
    private int[] _taken = [];
    private int _takenCount;
    private int _sweepsAt = FewestToSweep;
    private bool _hasMarks;
    private bool _isOrdered = true;
    private long _latest = TimeAxis.None;

    // For each series: the time of its last row, whether that is a departure, and the time that has ended it.
    private long[] _since = new long[FirstCapacity];
    private (Mark Mark, long Until)[] _ends = new (Mark, long)[FirstCapacity];

    // The series with a row at the latest time, if each time of the rows ends those before.
    private readonly List<int> _ofLatestTime = [];
    private long _latestCensus = TimeAxis.None;

    // Many rows in a row have the same time.
    private (long After, long Next) _census = (TimeAxis.None, TimeAxis.Never);

    public RunSeries(string run, RunReading reading, Schema schema, TimeAxis axis, string[] keys)
    {
        (Run, Reading, _axis) = (run, reading, axis);
        KeyColumns = Array.ConvertAll(keys, schema.IndexOf);
        _index = new GroupIndex(schema, KeyColumns);
        _replaced = new RowBuffer(schema, 0);
        _picker = new RowPicker(schema);
        Last = new RowBuffer(schema, FirstCapacity);
    }

    public string Run { get; }

    /// <summary>It may be set anew for a run that has grown.</summary>
    public RunReading Reading
    {
        get;
        set => (field, _census) = (value, (TimeAxis.None, TimeAxis.Never));
    }

    /// <summary>If set, it is told who comes and goes.</summary>
    public Attendance? Attendance { get; init; }

    /// <summary>Null if the run has none.</summary>
    public AbsenceIndex? Absences { get; init; }

    /// <summary>Whether a row may stop holding before its series has another.</summary>
    public bool MayBeEmpty => _hasMarks || Absences is not null || Reading.Censuses is not null || Reading.FollowsRows;

    public int[] KeyColumns { get; }

    /// <summary>The last row of each series, by its number.</summary>
    public RowBuffer Last { get; private set; }

    public int Count { get; private set; }

    /// <summary>Counts the times that the series have been numbered anew.</summary>
    public int Sweeps { get; private set; }

    /// <summary>The series of each row that was taken last.</summary>
    public ReadOnlySpan<int> Taken => _taken.AsSpan(0, _takenCount);

    /// <summary>The end of the run, if the rows so far are all.</summary>
    public long End => Math.Max(_latest, Reading.Run.End ?? TimeAxis.None);

    /// <summary>Takes rows, and gives those that they replace.</summary>
    /// <exception cref="InvalidOperationException">A row has no time, or is out of order.</exception>
    public HeldRows Take(RunRows rows)
    {
        var batch = rows.Batch;
        var series = NumberSeries(batch);
        var marks = Marks.In(batch);
        AddNewSeries(series, batch);
        _hasMarks |= !marks.IsEmpty;
        _holds.Clear();
        _holds.EnsureCapacity(batch.RowCount);
        var times = rows.Times.Span;
        if (MayBeEmpty)
        {
            for (var i = 0; i < times.Length; i++)
                Take(batch, i, series[i], times[i], marks.IsEmpty ? Mark.None : marks[i]);
        }
        else
        {
            TakeChanges(batch, series, times);
        }

        for (var i = 0; i < Last.Columns.Length; i++)
            batch.Buffer.Columns[i].Exchange(batch.Start, series, Last.Columns[i], _replaced.Columns[i]);
        return Held(_replaced, batch.RowCount, isSparse: _hasMarks) with { Taken = rows };
    }

    /// <summary>
    /// Drops the series that have ended, if they may be many, so that memory follows those that hold.
    /// </summary>
    /// <returns>Their last rows, or null if it was not yet worth it.</returns>
    public HeldRows? Sweep()
    {
        if (Count < _sweepsAt || !MayBeEmpty)
            return null;

        _holds.Clear();
        var kept = new List<int>();
        for (var series = 0; series < Count; series++)
        {
            if (_ends[series].Mark == Mark.None && !(_isOrdered && UntilOf(series) < _axis.FirstAt(_latest)))
                kept.Add(series);
            else if (AddLastHolds(series))
                Attendance?.Remember(Last, series);
        }

        var held = Held(Last, Count, isSparse: true);
        Keep(CollectionsMarshal.AsSpan(kept));
        return held;
    }

    /// <summary>Gives the last row of every series. More rows may still be taken.</summary>
    public HeldRows Close()
    {
        _holds.Clear();
        for (var series = 0; series < Count; series++)
            AddLastHolds(series);
        return Held(Last, Count, isSparse: _hasMarks) with { AreLast = true };
    }

    /// <summary>From when the last row of a series holds, at a time or after it, if no other row comes.</summary>
    /// <returns><see cref="TimeAxis.Never"/> if it holds no more.</returns>
    public long HoldsFrom(int series, long place)
    {
        var from = Absences?.PresentFrom(Last, series, _since[series], place) ?? place;
        return _ends[series].Mark == Mark.None && from < UntilOf(series) ? from : TimeAxis.Never;
    }

    private void TakeChanges(RowBatch batch, ReadOnlySpan<int> series, ReadOnlySpan<long> times)
    {
        var (since, latest) = (_since, _latest);
        for (var i = 0; i < times.Length; i++)
        {
            var (from, time) = (since[series[i]], times[i]);
            if (time < from || time is TimeAxis.None or TimeAxis.Never)
                time = Misplaced(batch, i, time, from);

            (since[series[i]], latest) = (time, Math.Max(latest, time));
            if (from != TimeAxis.None)
                _holds.Add(new Hold(i, from, time));
        }

        _latest = latest;
    }

    private void Take(RowBatch batch, int row, int series, long time, Mark mark)
    {
        var from = _since[series];
        if (time < from || time is TimeAxis.None or TimeAxis.Never)
            time = mark.HasValues() ? Misplaced(batch, row, time, from) : from;

        if (Reading.FollowsRows && time > _latestCensus && mark != Mark.Left)
            EndEarlierRows(time);

        var before = from == TimeAxis.None ? Mark.Left : _ends[series].Mark;
        var until = before == Mark.None ? Math.Min(time, UntilOf(series)) : time;
        if (before == Mark.None)
            AddHolds(new Hold(row, from, until), series);

        if (Attendance is { } attendance && mark != Mark.Empty)
        {
            var wasMissing =
                before == Mark.Left
                    ? attendance.Recall(batch.Buffer, batch.Start + row)
                    : before == Mark.Empty || !_axis.AreSame(until, time);
            attendance.HasReturned |= wasMissing && mark.HasValues();
            attendance.HasReturnedToLeave |= wasMissing;
            attendance.HasStayed |= from != TimeAxis.None && !_axis.AreSame(from, time);
            attendance.HasJoinedLate |=
                from == TimeAxis.None && Reading.Censuses?.UpTo(_axis.FirstAt(time) - 1) is not null;
        }

        // After an empty population, a key is only missing.
        var end =
            mark.HasValues() ? Mark.None
            : mark == Mark.Empty && before != Mark.Left ? mark
            : Mark.Left;
        (_since[series], _ends[series]) = (time, (end, TimeAxis.Never));
        if (Reading.FollowsRows && end == Mark.None)
            _ofLatestTime.Add(series);

        _isOrdered &= time >= _latest || end != Mark.None || _axis.AreSame(time, _latest);

        // Whoever is forgotten after the last timestep leaves when the run has ended.
        if (end == Mark.None || Reading.Run is { IsOpen: true } or { End: null })
            _latest = Math.Max(_latest, time);
    }

    private void EndEarlierRows(long time)
    {
        if (_axis.AreSame(time, _latestCensus))
            return;

        foreach (var series in _ofLatestTime)
            _ends[series].Until = time;
        _ofLatestTime.Clear();
        _latestCensus = time;
    }

    private long UntilOf(int series)
    {
        var since = _since[series];
        if (_census.After != since && Reading.Censuses is { } censuses)
            _census = (since, censuses.After(_axis.LastAt(since)));
        return Math.Min(_ends[series].Until, _census.Next);
    }

    /// <returns>Whether the key is missing, and has not left for certain.</returns>
    private bool AddLastHolds(int series)
    {
        if (_ends[series].Mark != Mark.None)
            return _ends[series].Mark == Mark.Empty;

        var until = UntilOf(series);
        AddHolds(new Hold(series, _since[series], until), series);
        if (Attendance is { HasStopped: false } attendance && until != TimeAxis.Never)
            attendance.HasStopped = Reading.IsStop(until, End, _axis);
        return true;
    }

    private void AddHolds(Hold whole, int series)
    {
        if (Absences is null)
            _holds.Add(whole);
        else
            Absences.AddBroken(whole, Last, series, _holds);
    }

    // Departures must not be taken for rows, whose values would make groups.
    private HeldRows Held(RowBuffer rows, int count, bool isSparse)
    {
        if (!isSparse)
            return new(this, rows.Slice(0, count), _holds);

        foreach (ref var hold in CollectionsMarshal.AsSpan(_holds))
        {
            if (_picker.Rows is [] || _picker.Rows[^1] != hold.Row)
                _picker.Rows.Add(hold.Row);
            hold = hold with { Row = _picker.Rows.Count - 1 };
        }

        return new(this, _picker.Take(rows), _holds);
    }

    // Series are numbered as they appear, so those that are kept get their places among these.
    private void Keep(ReadOnlySpan<int> kept)
    {
        _ofLatestTime.Clear();
        for (var series = 0; series < kept.Length; series++)
        {
            Last.CopyRow(kept[series], Last, series);
            (_since[series], _ends[series]) = (_since[kept[series]], _ends[kept[series]]);
            if (Reading.FollowsRows && _ends[series].Until == TimeAxis.Never)
                _ofLatestTime.Add(series);
        }

        _index.Clear();
        _index.GroupsOf(Last, 0, kept.Length);
        (Count, _takenCount, _sweepsAt) = (kept.Length, 0, Math.Max(FewestToSweep, 2 * kept.Length));
        Sweeps++;
    }

    private ReadOnlySpan<int> NumberSeries(RowBatch batch)
    {
        if (_taken.Length < batch.RowCount)
        {
            _taken = new int[batch.RowCount];
            _replaced = new RowBuffer(Last.Schema, batch.RowCount);
        }

        _index.GroupsOf(batch).CopyTo(_taken);
        _takenCount = batch.RowCount;
        return Taken;
    }

    // A new series starts with its own first row as the last, so that what that row replaces has real keys.
    private void AddNewSeries(ReadOnlySpan<int> series, RowBatch batch)
    {
        while (Last.Capacity < _index.Count)
            Last = Last.Grow();
        Array.Resize(ref _since, Last.Capacity);
        Array.Resize(ref _ends, Last.Capacity);

        // Series are numbered as they appear.
        for (var row = 0; Count < _index.Count && !series.IsEmpty; Count++)
        {
            row += series[row..].IndexOf(Count);
            batch.Buffer.CopyRow(batch.Start + row, Last, Count);
            (_since[Count], _ends[Count]) = (TimeAxis.None, (Mark.None, TimeAxis.Never));
        }
    }

    /// <returns>The time before, if this is the same but for rounding.</returns>
    private long Misplaced(RowBatch batch, int row, long time, long before)
    {
        var cells = batch.Buffer.Columns;
        if (time is TimeAxis.None or TimeAxis.Never)
            throw SeriesErrors.Timeless(cells[batch.Schema.IndexOf(_axis.Column.Name)], batch.Start + row);
        if (_axis.AreSame(time, before))
            return before;

        var keys = KeyColumns.Select(key => $"{cells[key].Column.Name} = {batch.GetText(row, key) ?? "null"}");
        var names = string.Join(", ", Run == Timeline.OnlyRun ? keys : keys.Prepend($"run {Run}"));
        throw SeriesErrors.OutOfOrder(names == "" ? "" : $" of {names}", _axis.Spell(time), _axis.Spell(before));
    }
}
