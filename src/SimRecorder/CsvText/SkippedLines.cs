namespace SimRecorder;

/// <summary>The lines of a file that are not blank, and are neither its header nor its rows.</summary>
internal sealed class SkippedLines
{
    public const int MostListed = 1000;

    private readonly List<long> _first = [];

    public IReadOnlyList<long> First => _first;

    public long Count { get; private set; }

    public void Add(SkippedLines later)
    {
        _first.AddRange(later._first.Take(MostListed - _first.Count));
        Count += later.Count;
    }

    public void Add(long line)
    {
        if (Count++ < MostListed)
            _first.Add(line);
    }
}
