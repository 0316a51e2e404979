namespace SimRecorder;

/// <summary>
/// The runs that failed in this process, added from any thread. All are counted, and the first in the plan are kept:
/// a broken model may fail a million times.
/// </summary>
internal sealed class Failures(RunPlan plan)
{
    private const int MostNamed = 1000;

    private readonly Lock _lock = new();
    private readonly SortedList<int, string> _textByPosition = [];
    private Exception? _first;
    private int _count;

    public void Add(int position, Exception error, string text)
    {
        lock (_lock)
        {
            _count++;
            _textByPosition.Add(position, text);
            if (_textByPosition.GetKeyAtIndex(0) == position)
                _first = error;
            if (_textByPosition.Count > MostNamed)
                _textByPosition.RemoveAt(MostNamed);
        }
    }

    /// <returns>Null if none has failed.</returns>
    public (string Message, Exception First)? Report(int runsInShare)
    {
        if (_first is null)
            return null;
        List<string> lines = [$"{_count} of {runsInShare} runs failed. Running again tries just these:"];
        foreach (var (position, text) in _textByPosition)
        {
            lines.Add(
                TerminalText.Escape($"- {plan.Describe(plan.RunAt(position))}, run {plan.IdAt(position)}: {text}")
            );
        }

        if (_count > MostNamed)
            lines.Add($"- and {_count - MostNamed} more, whose errors are in this exception's Result.Runs.");
        return (string.Join('\n', lines), _first);
    }
}
