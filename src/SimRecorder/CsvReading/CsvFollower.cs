namespace SimRecorder;

/// <summary>
/// Keeps up with a CSV file that may still be written, and reads only what has been added where it can.
/// </summary>
internal sealed class CsvFollower
{
    private readonly string _path;
    private readonly CsvReadOptions _options;
    private (long Length, DateTime Written, DateTime SidecarWritten) _stamp;
    private bool _hasGrown;

    /// <inheritdoc cref="OpenedCsv.OpenFile" path="/exception"/>
    /// <exception cref="InvalidDataException">The file is malformed, ambiguous or past a limit.</exception>
    public CsvFollower(string fullPath, CsvReadOptions options)
    {
        (_path, _options) = (fullPath, options);
        using var file = OpenedCsv.OpenFile(_path);
        _stamp = StampOf(file);
        Now = Open(file);
    }

    public OpenedCsv Now { get; private set; }

    /// <summary>Whether another program's file ends in the middle of a line.</summary>
    public bool HasOpenLine { get; private set; }

    /// <summary>Whether that line is left out, as the rest of it seems yet to come.</summary>
    public bool LeavesOutOpenLine => HasOpenLine && Now.Layout.Content.TextLength != long.MaxValue;

    /// <summary>After an error, it is as it was.</summary>
    public Growth Update()
    {
        using var file = OpenedCsv.OpenFile(_path);
        var stamp = StampOf(file);
        if (stamp == _stamp)
            return Growth.None;

        var isRewritten = stamp.Length == _stamp.Length && stamp.Written != _stamp.Written;
        var isSameFile = Now.Layout.Content.Fingerprint.IsStartOf(file);
        _hasGrown = isSameFile && (_hasGrown || stamp.Length > _stamp.Length);
        var grown = isSameFile && !isRewritten ? TryGrow(file) : null;
        Now = grown ?? Open(file);
        _stamp = stamp;
        if (grown is not null)
            return Growth.Added;
        return isSameFile ? Growth.Reread : Growth.Replaced;
    }

    // A file's time may be too coarse to show that its sidecar has been replaced, so its length counts too.
    private (long Length, DateTime Written, DateTime SidecarWritten) StampOf(FileStream file)
    {
        var sidecar = new FileInfo(Sidecar.PathFor(_path));
        var ofSidecar = sidecar.Exists ? sidecar.LastWriteTimeUtc.AddTicks(sidecar.Length) : default;
        return (file.Length, File.GetLastWriteTimeUtc(file.SafeFileHandle), ofSidecar);
    }

    private OpenedCsv Open(FileStream file)
    {
        var (sidecar, content) = OpenedCsv.Look(_path, file);
        var lines = sidecar is null ? ForeignGrowth.WholeLines(content, file) : null;
        HasOpenLine = lines is not null && lines.TextLength < content.Fingerprint.Length;
        try
        {
            return Read(lines is not null && (_hasGrown || !HasOpenLine) ? lines : content);
        }
        catch (InvalidDataException) when (HasOpenLine && !_hasGrown)
        {
            return Read(lines!);
        }

        OpenedCsv Read(CsvContent text)
        {
            // Its marks are counted now, so that no update has to read these rows again.
            var opened = OpenedCsv.Of(file, sidecar, text, _options);
            _ = opened.Table.RowCount;
            return opened;
        }
    }

    private OpenedCsv? TryGrow(FileStream file)
    {
        var (sidecar, content) = OpenedCsv.Look(_path, file);
        if (Now.Inferred is not { } inferred)
        {
            var isAlike = sidecar is not null && sidecar.Fits(file) && AreAlike(sidecar, Now.Sidecar!);
            var stored = Now.Table.WithMarks().RowCount;
            var own = isAlike ? OwnCsv.TryGrow(Now.Layout, stored, content, sidecar!) : null;
            return own is null
                ? null
                : OpenedCsv.Own(own, sidecar!, stored - Now.Table.RowCount + MarksFrom(own, stored));
        }

        if (sidecar is not null || Now.Sidecar is not null || ForeignGrowth.WholeLines(content, file) is not { } lines)
            return null;
        if (ForeignGrowth.TryGrow(inferred, lines, _options) is not { } grown)
            return null;
        HasOpenLine = lines.TextLength < content.Fingerprint.Length;
        return OpenedCsv.Foreign(grown, outdated: null);
    }

    private static long MarksFrom(CsvSource rows, long first) =>
        StoredMarks.ColumnIn(rows.Schema) is { } marks
            ? rows.ReadFrom(new Schema(marks), first).Sum(batch => (long)StoredMarks.CountIn(batch))
            : 0;

    private static bool AreAlike(Sidecar left, Sidecar right)
    {
        static (string, string, ColumnRole) Shape(SchemaColumn column) => (column.Name, column.TypeName, column.Role);
        return (left.Separator, left.GuardsFormulas, left.Timeline.Kind)
                == (right.Separator, right.GuardsFormulas, right.Timeline.Kind)
            && left.Schema.Columns.Select(Shape).SequenceEqual(right.Schema.Columns.Select(Shape));
    }
}
