using System.Diagnostics;

namespace SimRecorder.Cli;

/// <summary>The input as it is now, or why it cannot be read now. One thread uses it at a time.</summary>
internal sealed class Feed
{
    // A large study, or a large file that is damaged, must not keep a shared machine busy.
    private const int PausePerWork = 4;

    // A second.
    private static readonly long LongestPause = Stopwatch.Frequency;

    private Follower? _follower;
    private long _nextPoll;
    private long _nextTry;
    private bool _wasDeleted;

    /// <summary>Throws what the libraries do, unless it is a Parquet file that has yet to be closed.</summary>
    public Feed(InputRequest request)
    {
        Request = request;
        if (request.HasDraft && !Path.Exists(request.FullPath))
            Update();
        else
            Follow();
    }

    public InputRequest Request { get; }

    /// <summary>Null while there is a <see cref="Problem"/>.</summary>
    public Input? Now { get; private set; }

    public string? Problem { get; private set; }

    /// <summary>When something else last took its place.</summary>
    public DateTime? ReplacedAt { get; private set; }

    /// <summary>Changes whenever anything else here does.</summary>
    public int Version { get; private set; }

    public void Update()
    {
        var start = Stopwatch.GetTimestamp();
        if (start < _nextTry)
            return;
        try
        {
            Follow();
        }
        catch (Exception error) when (Causes.IsExpected(error))
        {
            var end = Stopwatch.GetTimestamp();
            _nextTry = end + (PausePerWork * (end - start));
            Fail(error);
        }
    }

    /// <summary>The same for a caller that asks all the time. The longer a look takes, the fewer it gets.</summary>
    public void Poll()
    {
        var start = Stopwatch.GetTimestamp();
        if (start < _nextPoll)
            return;
        Update();
        var end = Stopwatch.GetTimestamp();
        _nextPoll = end + Math.Min(PausePerWork * (end - start), LongestPause);
    }

    /// <summary>Forgets all that has been read. That is no news, or damage would be read again and again.</summary>
    public void Reopen()
    {
        Update();
        var (version, problem) = (Version, Problem);
        _follower = null;
        Update();
        Version = Problem == problem ? version : Version;
    }

    private void Follow()
    {
        var growth = _follower?.Update() ?? (_wasDeleted ? Growth.Replaced : Growth.Reread);
        if (growth == Growth.None)
            return;
        _follower ??= Follower.Of(Request);
        var input = _follower.Read();
        Now = growth == Growth.Added ? input with { Lineage = Now!.Lineage } : input;
        if (growth == Growth.Replaced)
            ReplacedAt = DateTime.Now;
        (Problem, _wasDeleted) = (null, false);
        Version++;
    }

    private void Fail(Exception error)
    {
        var isGone = !Path.Exists(Request.FullPath);
        _wasDeleted |= isGone && Now is not null;
        var problem =
            isGone && _wasDeleted && !Request.HasDraft
                ? $"'{TerminalText.Escape(Request.FullPath)}' has been deleted. If it comes back, it is shown again."
                : Causes.Of(error);
        Version += problem == Problem ? 0 : 1;
        (Problem, Now, _follower) = (problem, null, null);
    }
}
