using System.Globalization;

namespace SimRecorder;

/// <summary>Counts the runs of one process, from any thread, and prints the counts from one.</summary>
/// <param name="output">Where to print.</param>
/// <param name="isTerminal">Whether one line can be written over again. Otherwise lines are added, and seldom.</param>
/// <param name="wallClock">For the time left.</param>
internal sealed class ProgressLine(TextWriter output, bool isTerminal, TimeProvider wallClock)
{
    private readonly long _startedAt = wallClock.GetTimestamp();
    private int _total;
    private long? _shownAt;
    private int _done;
    private int _reused;
    private int _failed;
    private string _shown = "";
    private int _endedWhenShown = -1;
    private string? _straggler;

    public int Done => _done;

    public int Reused => _reused;

    public TimeSpan Interval => TimeSpan.FromSeconds(isTerminal ? 0.25 : 10);

    private double Seconds => wallClock.GetElapsedTime(_startedAt).TotalSeconds;

    /// <summary>One that prints where the settings say.</summary>
    public static ProgressLine For(ExperimentSettings settings) =>
        new(
            settings.Progress ?? Console.Out,
            isTerminal: settings.Progress is null && !Console.IsOutputRedirected,
            TimeProvider.System
        );

    public void AddToTotal(int runs) => _total += runs;

    public void AddDone() => Interlocked.Increment(ref _done);

    public void AddReused() => Interlocked.Increment(ref _reused);

    public void AddFailed() => Interlocked.Increment(ref _failed);

    /// <param name="straggler">A run that is taking far longer than the rest, and for how long so far.</param>
    public void ShowIfDue((string Run, TimeSpan Elapsed)? straggler = null)
    {
        if (!IsNews(straggler) && _shownAt is { } last && wallClock.GetElapsedTime(last) < Interval)
            return;
        _shownAt = wallClock.GetTimestamp();
        Show(straggler);
    }

    /// <summary>Clears a terminal's line, for what another prints next.</summary>
    public void Wipe()
    {
        if (!isTerminal)
            return;
        Print("", endsLine: false);
        output.Write('\r');
    }

    /// <summary>Prints a line that stays.</summary>
    public void Say(string line) => Print(TerminalText.Escape(line), endsLine: true);

    /// <param name="wasStopped">Whether runs were left undone.</param>
    /// <param name="notes">Lines to follow.</param>
    /// <param name="lost">How many of the runs that were counted as done the folder does not have.</param>
    public void End(bool wasStopped, IEnumerable<string> notes, int lost = 0)
    {
        var ending = wasStopped ? "stopped after" : "in";
        Print($"{Counts(lost)}, {ending} {DurationText.Of(Seconds)}", endsLine: true);
        foreach (var note in notes)
            output.Write(note + "\n");
        output.Flush();
    }

    private string Counts(int lost)
    {
        var stored = _done + _reused - lost;
        return string.Create(
            CultureInfo.InvariantCulture,
            $"{stored} of {_total} runs done ({Math.Min(_reused, stored)} reused), {_failed} failed"
        );
    }

    public void Show((string Run, TimeSpan Elapsed)? straggler = null)
    {
        var isNews = IsNews(straggler);
        _straggler = straggler?.Run;
        var tried = _done + _failed;
        var ended = tried + _reused;
        if (ended == _endedWhenShown && !isNews && (straggler is null || !isTerminal))
            return;
        _endedWhenShown = ended;

        var line = Counts(lost: 0);
        if (straggler is var (run, elapsed))
        {
            // A line that wraps cannot be written over, so a terminal gets the parameters once, on a line that stays.
            var taken = DurationText.Of(elapsed.TotalSeconds);
            if (isTerminal && isNews)
                Say($"Run {run} is taking far longer than the rest.");
            line += TerminalText.Escape($"; run {(isTerminal ? run.Split(' ')[0] : run)} has taken {taken}");
        }
        else if (tried > 0)
        {
            line += $", {DurationText.Of(Seconds / tried * (_total - ended))} left";
        }

        Print(line, endsLine: !isTerminal);
    }

    private bool IsNews((string Run, TimeSpan)? straggler) => straggler is var (run, _) && run != _straggler;

    private void Print(string line, bool endsLine)
    {
        // On a terminal, the padding wipes out the rest of a longer line.
        var text = isTerminal ? "\r" + line.PadRight(_shown.Length) : line;
        output.Write(endsLine ? text + "\n" : text);
        output.Flush();
        _shown = endsLine ? "" : line;
    }
}
