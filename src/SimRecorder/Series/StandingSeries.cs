namespace SimRecorder;

/// <summary>The series of a run whose last rows may still hold, in order of their keys.</summary>
internal sealed class StandingSeries(RunSeries run)
{
    private readonly List<int> _newcomers = [];
    private List<int> _standing = [];
    private List<int> _spare = [];
    private bool[] _isStanding = [];
    private int _sweeps;

    /// <summary>Notes the series of the rows that the run has just taken.</summary>
    public void AddTaken()
    {
        Array.Resize(ref _isStanding, run.Last.Capacity);
        var isRenumbered = _sweeps != run.Sweeps;
        if (isRenumbered)
        {
            _sweeps = run.Sweeps;
            _standing.Clear();
            _newcomers.Clear();
            Array.Clear(_isStanding);
        }

        foreach (var series in isRenumbered ? [.. Enumerable.Range(0, run.Count)] : run.Taken)
        {
            if (!_isStanding[series])
                _newcomers.Add(series);
            _isStanding[series] = true;
        }
    }

    /// <summary>Lists those that hold at a time, which is no earlier than the one before.</summary>
    public void ListAt(long place, List<int> holding)
    {
        MergeNewcomers();
        _spare.Clear();
        foreach (var series in _standing)
        {
            var from = run.HoldsFrom(series, place);
            _isStanding[series] = from != TimeAxis.Never;
            if (_isStanding[series])
                _spare.Add(series);
            if (from == place)
                holding.Add(series);
        }

        (_standing, _spare) = (_spare, _standing);
    }

    // Sorting them all at each birth would take longer than everything else.
    private void MergeNewcomers()
    {
        if (_newcomers.Count == 0)
            return;
        _newcomers.Sort(ByKey);
        _spare.Clear();
        var next = 0;
        foreach (var series in _standing)
        {
            while (next < _newcomers.Count && ByKey(_newcomers[next], series) < 0)
                _spare.Add(_newcomers[next++]);
            _spare.Add(series);
        }

        _spare.AddRange(_newcomers[next..]);
        _newcomers.Clear();
        (_standing, _spare) = (_spare, _standing);
    }

    private int ByKey(int left, int right) => run.Last.Compare(run.KeyColumns, left, right);
}
