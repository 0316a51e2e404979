using System.Globalization;

namespace SimRecorder;

/// <summary>Counts the runs of one process, from any thread, and prints the counts from one.</summary>
/// <param name="output">Where to print.</param>
/// <param name="isTerminal">Whether one line can be written over again. Otherwise lines are added, and seldom.</param>
/// <param name="total">The runs in the share, as far as they are known.</param>
/// <param name="wallClock">For the time left.</param>
internal sealed class ProgressLine(TextWriter output, bool isTerminal, int total, TimeProvider wallClock)
{
    private readonly long _startedAt = wallClock.GetTimestamp();
    private int _total = total;
    private long? _shownAt;
    private int _done;
    private int _reused;
    private int _failed;
    private string _shown = "";
    private int _endedWhenShown = -1;

    public int Done => _done;

    public int Reused => _reused;

    public TimeSpan Interval => TimeSpan.FromSeconds(isTerminal ? 0.25 : 10);

    private double Seconds => wallClock.GetElapsedTime(_startedAt).TotalSeconds;

    private string Counts =>
        string.Create(
            CultureInfo.InvariantCulture,
            $"{_done + _reused} of {_total} runs done ({_reused} reused), {_failed} failed"
        );

    public void AddToTotal(int runs) => _total += runs;

    public void AddDone() => Interlocked.Increment(ref _done);

    public void AddReused() => Interlocked.Increment(ref _reused);

    public void AddFailed() => Interlocked.Increment(ref _failed);

    public void ShowIfDue()
    {
        if (_shownAt is { } last && wallClock.GetElapsedTime(last) < Interval)
            return;
        _shownAt = wallClock.GetTimestamp();
        Show();
    }

    public void Show()
    {
        var tried = _done + _failed;
        var ended = tried + _reused;
        if (ended == _endedWhenShown)
            return;
        _endedWhenShown = ended;

        var line = Counts;
        if (tried > 0)
        {
            var secondsLeft = Seconds / tried * (_total - ended);
            line += $", {DurationText.Of(secondsLeft)} left";
        }

        Print(line, endsLine: !isTerminal);
    }

    public void End(bool wasStopped, IEnumerable<string> notes)
    {
        var ending = wasStopped ? "stopped after" : "in";
        Print($"{Counts}, {ending} {DurationText.Of(Seconds)}", endsLine: true);
        foreach (var note in notes)
            output.Write(note + "\n");
        output.Flush();
    }

    private void Print(string line, bool endsLine)
    {
        // On a terminal, the padding wipes out the rest of a longer line.
        var text = isTerminal ? "\r" + line.PadRight(_shown.Length) : line;
        output.Write(endsLine ? text + "\n" : text);
        output.Flush();
        _shown = line;
    }
}
