using System.Runtime.InteropServices;

namespace SimRecorder;

/// <summary>Gathers times, in any order. One thread adds to it, and any may take a set of what it has.</summary>
internal sealed class TimeLog
{
    // Guards all but the end of the open stretch, so that a regular step takes no lock.
    private readonly Lock _lock = new();
    private readonly List<TimeStretch> _closed = [];
    private readonly HashSet<long> _strays = [];
    private long _first = TimeAxis.None;
    private long _stride;
    private long _last = TimeAxis.None;

    /// <summary>How many stretches and single times it holds.</summary>
    public int Size => _closed.Count + _strays.Count + 1;

    private TimeStretch Open => new(_first, Volatile.Read(ref _last), _stride);

    public void Add(long place)
    {
        if (!TryAddRegular(place))
            AddIrregular(place);
    }

    /// <returns>False if the time is neither in the open stretch nor next after it.</returns>
    public bool TryAddRegular(long place)
    {
        if (place <= _last || place - _last != _stride)
            return Open.Contains(place);
        Volatile.Write(ref _last, place);
        return true;
    }

    public RecordedTimes ToSet()
    {
        lock (_lock)
        {
            TimeStretch[] inOrder = _first == TimeAxis.None ? [] : [.. _closed, Open];
            return new(_strays.Count == 0 ? inOrder : [.. Merged(inOrder, new Queue<long>(_strays.Order()))]);
        }
    }

    // A stray that falls within a stretch splits it. None comes after the last.
    private static IEnumerable<TimeStretch> Merged(TimeStretch[] stretches, Queue<long> strays)
    {
        foreach (var whole in stretches)
        {
            var rest = whole;
            while (strays.TryPeek(out var stray) && stray < rest.Last)
            {
                if (stray > rest.First)
                {
                    var before = stray - ((stray - rest.First) % rest.Stride);
                    yield return rest with
                    {
                        Last = before,
                    };
                    rest = rest with { First = before + rest.Stride };
                }

                yield return new(stray, strays.Dequeue(), 0);
            }

            yield return rest;
        }
    }

    private void AddIrregular(long place)
    {
        lock (_lock)
        {
            if (place < _last)
                AddStray(place);
            else
                Append(place);
        }
    }

    private void Append(long place)
    {
        var isFirst = _first == TimeAxis.None;

        // Not if the distance is too long for a long.
        if (!isFirst && _stride == 0 && place - _last > 0)
        {
            _stride = place - _last;
        }
        else
        {
            if (!isFirst)
                _closed.Add(Open);
            (_first, _stride) = (place, 0);
        }

        _last = place;
    }

    private void AddStray(long place)
    {
        var index = RecordedTimes.FirstReaching(CollectionsMarshal.AsSpan(_closed), place);
        if (index == _closed.Count || !_closed[index].Contains(place))
            _strays.Add(place);
    }
}
