using System.Diagnostics;

namespace SimRecorder.Cli;

/// <summary>
/// Shows how many rows are done: in one line on a terminal, and otherwise in a line every ten seconds.
/// </summary>
internal sealed class RowProgress(Shell shell, long total) : IDisposable
{
    private readonly TimeSpan _interval = TimeSpan.FromSeconds(shell.MessagesAreInTerminal ? 0.25 : 10);
    private readonly Stopwatch _clock = Stopwatch.StartNew();
    private TimeSpan _shownAt;
    private long _done;
    private int _widest;

    public void Add(int rows)
    {
        _done += rows;
        if (_clock.Elapsed - _shownAt < _interval)
            return;
        _shownAt = _clock.Elapsed;
        var left = DurationText.Of(_shownAt.TotalSeconds / _done * (total - _done));
        var line = $"{Words.Number(_done)} of {Words.Count(total, "row")} ({100 * _done / total}%), {left} left";
        _widest = Math.Max(_widest, line.Length);
        shell.Messages.Write(shell.MessagesAreInTerminal ? "\r" + line.PadRight(_widest) : line + "\n");
    }

    /// <summary>Wipes the line out.</summary>
    public void Dispose()
    {
        if (shell.MessagesAreInTerminal && _widest > 0)
            shell.Messages.Write($"\r{new string(' ', _widest)}\r");
    }
}
