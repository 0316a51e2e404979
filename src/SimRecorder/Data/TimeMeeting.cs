using System.Numerics;

namespace SimRecorder;

/// <summary>
/// Has the times of a floating clock that are the same but for rounding meet, in the first that it is given.
/// </summary>
internal sealed class TimeMeeting(TimeAxis axis)
{
    // By stretches of places that are longer than the tolerance.
    private readonly Dictionary<long, int> _lastInStretch = [];
    private readonly List<(long Place, ScalarValue Cell, int Before)> _times = [];
    private readonly int _stretchBits = BitOperations.Log2((ulong)(axis.Line.Tolerance * (1L << 53))) + 2;
    private (long Place, int Time) _latest = (TimeAxis.None, 0);

    public long PlaceOf(long place) =>
        axis.Line.IsWhole || place == TimeAxis.None ? place : _times[Meet(place, default)].Place;

    /// <summary>Changes some cells of the clock in place.</summary>
    public void Meet(ColumnBuffer cells, int start, int count)
    {
        for (var row = start; row < start + count && !axis.Line.IsWhole; row++)
        {
            var cell = cells.CellAt(row);
            if (axis.PlaceOf(cell) is not TimeAxis.None and var place)
                cells.Fill(_times[Meet(place, cell)].Cell, row, 1);
        }
    }

    private int Meet(long place, in ScalarValue cell)
    {
        if (place == _latest.Place)
            return _latest.Time;

        var (first, last) = (axis.FirstAt(place), axis.LastAt(place));
        for (var stretch = first >> _stretchBits; stretch <= last >> _stretchBits; stretch++)
        {
            for (var time = _lastInStretch.GetValueOrDefault(stretch, -1); time >= 0; time = _times[time].Before)
            {
                if (_times[time].Place >= first && _times[time].Place <= last)
                    return (_latest = (place, time)).Time;
            }
        }

        _times.Add((place, cell, _lastInStretch.GetValueOrDefault(place >> _stretchBits, -1)));
        _lastInStretch[place >> _stretchBits] = _times.Count - 1;
        return (_latest = (place, _times.Count - 1)).Time;
    }
}
