using System.Text;

namespace SimRecorder;

/// <summary>
/// Keeps a sidecar up to date while its CSV file grows. Each version takes the place of the last in one step.
/// </summary>
internal sealed class SidecarFile : IDisposable
{
    private readonly string _csvPath;
    private readonly string _path;
    private readonly string _draft;
    private readonly DescribeTimeline _timeline;
    private Sidecar _sidecar;
    private long _describedBytes;

    // The recorder is ahead of the file. These are times that the file is known to have reached, now and by the next
    // tick.
    private long? _reached;
    private long? _reachedByNextTick;
    private long _lengthAtFlush;

    /// <summary>Drafts the first version, which proves that the folder can be written.</summary>
    public SidecarFile(string csvPath, Sidecar sidecar, DescribeTimeline timeline)
    {
        _csvPath = csvPath;
        _path = RealPath.Of(Sidecar.PathFor(csvPath));
        FilePermissions.CheckMayReplace(_path);
        _timeline = timeline;
        _sidecar = sidecar with { Timeline = WithEnd(timeline(isFinal: false), null) };
        _draft = _path + ".tmp";
        try
        {
            if (Directory.Exists(_path))
                throw new IOException("It is a folder.");
            Draft(_sidecar, sync: false);
        }
        catch (Exception error) when (FileErrors.IsRefusal(error))
        {
            throw FileErrors.CannotWrite(
                _path,
                error.Message,
                "Choose another path, or set WriteSidecar to false",
                error
            );
        }
    }

    /// <summary>
    /// Says that the file is being written. Comes before any change to the file, so that a crash never leaves it called
    /// complete.
    /// </summary>
    public void Start()
    {
        try
        {
            FileSwap.Update(_draft, _path);
        }
        catch (Exception error) when (FileErrors.IsRefusal(error))
        {
            throw FileErrors.WriteRefused(_path, error);
        }
    }

    /// <summary>
    /// Notes how the file begins, so that even after a crash a file saved by another program can be told from ours.
    /// </summary>
    /// <param name="length">That of the file.</param>
    /// <param name="hasAllRows">Whether it has all that the recorder has accepted.</param>
    /// <param name="sync">Whether to wait for the disk.</param>
    public void Checkpoint(long length, bool hasAllRows, bool sync)
    {
        var timeline = _timeline(isFinal: false);
        _reached = hasAllRows ? RunIn(timeline).End : _reached;
        var hasGoneOnWithoutRows = hasAllRows && length == _lengthAtFlush;
        _lengthAtFlush = hasAllRows ? length : _lengthAtFlush;
        Update(
            timeline,
            length,
            sync,
            isDue: length >= 2 * _describedBytes,
            notesEnd: hasGoneOnWithoutRows || RunIn(timeline).HasEmptyTimes
        );
    }

    /// <summary>
    /// Brings the timeline up to date before more rows are written, as a crash may leave any of them.
    /// </summary>
    public void BeforeRows() =>
        Update(_timeline(isFinal: false), _describedBytes, sync: false, isDue: false, notesEnd: false);

    /// <summary>
    /// Notes how far a run has come that gives no rows. Those until the tick before have been written.
    /// </summary>
    public void Tick(long length, bool isIdle)
    {
        var timeline = _timeline(isFinal: false);
        (_reached, _reachedByNextTick) = (new[] { _reached, _reachedByNextTick }.Max(), RunIn(timeline).End);
        if (isIdle)
            Update(timeline, length, sync: false, isDue: false, notesEnd: true);
    }

    public void Complete(long length, long rowCount, long? marks, RowFacts facts, bool sync) =>
        Publish(
            _sidecar with
            {
                FinalRowCount = rowCount,
                Marks = marks,
                Facts = facts,
                Timeline = _timeline(isFinal: true),
            },
            length,
            sync
        );

    /// <summary>Gives a CSV file that has moved the sidecar of its old path, if that has one.</summary>
    public static void Copy(string oldPath, string newPath)
    {
        var old = Sidecar.PathFor(oldPath);
        if (!File.Exists(old))
            return;
        using var copy = FilePermissions.CreateLike(Sidecar.PathFor(newPath), old);
        copy.Write(Encoding.UTF8.GetBytes(SidecarJson.Renamed(File.ReadAllText(old), oldPath, newPath)));
        Disk.Close(copy, sync: false);
    }

    public void Dispose() => File.Delete(_draft);

    private static RunTimeline RunIn(Timeline timeline) => timeline.RunOf(Timeline.OnlyRun);

    private static Timeline WithEnd(Timeline timeline, long? end) =>
        timeline.WithEachRun(run => run with { End = end });

    private void Update(Timeline timeline, long length, bool sync, bool isDue, bool notesEnd)
    {
        var before = RunIn(_sidecar.Timeline);
        var now = RunIn(timeline) with
        {
            Start = before.Start,
            End = notesEnd ? _reached : before.End,
            Absences = before.Absences,
        };
        if (!isDue && now == before && timeline.Zone == _sidecar.Timeline.Zone)
            return;

        try
        {
            var current = _sidecar with { Timeline = WithEnd(timeline, _reached) };
            Publish(current, length, sync);
            _sidecar = current;
        }
        catch (Exception error) when (FileErrors.IsRefusal(error))
        {
            // Rows matter more, and the next call tries again.
        }
    }

    private void Publish(Sidecar sidecar, long length, bool sync)
    {
        using (var file = SharedFile.OpenRead(_csvPath))
            Draft(sidecar with { Fingerprint = FileFingerprint.Of(file, length) }, sync);
        FileSwap.Update(_draft, _path, waits: sidecar.FinalRowCount is not null);
        _describedBytes = length;
    }

    private void Draft(Sidecar sidecar, bool sync)
    {
        using var draft = FilePermissions.CreateLike(_draft, _path);
        SidecarJson.Write(sidecar, draft, _csvPath);
        Disk.Close(draft, sync);
    }
}
