namespace SimRecorder;

/// <summary>
/// Writes a table as Parquet files in a folder. A part appears whole, when it is large enough, old enough or flushed.
/// <c>WriteToParquetFolder</c> adds one.
/// </summary>
public sealed class ParquetFolderSink : ISink, IUnfinishedSink, ITimelineSink, IThreadSharingSink
{
    private readonly PartFolder _folder;
    private readonly ParquetWriteOptions _options;
    private readonly EarlierOutput _earlier = new();
    private DescribeTimeline _timeline = _ => Timeline.Unsaid;
    private MarkWriter _rows = null!;
    private FileClaim? _claim;
    private DraftFile? _marker;
    private TableWriter? _writer;
    private DraftFile? _part;
    private UnixFileMode? _partMode;
    private long _partOpenedAt;
    private int _parts;
    private bool _hasOldParts;

    /// <summary>
    /// A sink for a folder. Nothing is touched until the sink is opened, and then only its own files.
    /// </summary>
    public ParquetFolderSink(string folder, ParquetWriteOptions? options = null)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(folder);
        _folder = new PartFolder(Path.GetFullPath(folder));
        _options = options ?? new ParquetWriteOptions();
    }

    string ISink.ReplacedPath => _folder.Path;

    EarlierOutput IUnfinishedSink.Earlier => _earlier;

    DescribeTimeline ITimelineSink.Timeline
    {
        set => _timeline = value;
    }

    private bool IsPartOld => _options.WallClock.GetElapsedTime(_partOpenedAt) >= _options.PartAge;

    /// <summary>Names the folder, for messages.</summary>
    public override string ToString() => $"The Parquet folder '{_folder.Path}'";

    void ISink.Open(Schema schema)
    {
        if (File.Exists(_folder.Path))
            throw FileErrors.CannotWrite(_folder.Path, "it is a file", "Name a folder, or use WriteToParquet");

        // The claim on the marker stands for the whole folder, and its draft proves that the folder can be written.
        _claim = new FileClaim(_folder.MarkerPath);
        _marker = new DraftFile(_folder.MarkerPath);
        var oldParts = _folder.Parts().ConvertAll(_folder.PartPath);
        if (_options.IfExists == ExistingFile.Fail && oldParts.Count > 0)
        {
            throw FileErrors.CannotWrite(
                _folder.Path,
                "it has parts already, and IfExists is Fail",
                "Delete them, or choose another folder"
            );
        }

        _hasOldParts = oldParts.Count > 0;
        oldParts.ForEach(FilePermissions.CheckMayReplace);
        _partMode = oldParts.Select(FilePermissions.ModeOf).FirstOrDefault();
        _rows = new MarkWriter(schema, _timeline);
        var rowGroupBytes = (int)Math.Min(_options.RowGroupBytesFor(_rows.Stored), _options.PartBytes);
        _writer = new TableWriter(_rows.Stored, _options, rowGroupBytes);
    }

    void ISink.Start()
    {
        if (_hasOldParts)
            _earlier.FoundAt(_folder.Path);
        else
            Begin();
    }

    void ISink.Write(RowBatch batch)
    {
        batch = _rows.ToStored(batch);
        for (var row = 0; row < batch.RowCount; )
        {
            MakeRoom();
            if (_part is null)
                OpenPart();
            row = _writer!.Add(batch, row);
            if (_part!.Stream.Position >= _options.PartBytes || IsPartOld)
                ClosePart();
        }
    }

    void ISink.Tick()
    {
        if (IsPartOld)
            ClosePart();
    }

    void ISink.Flush() => ClosePart(hasAllRows: true);

    void ISink.Complete()
    {
        MakeRoom();
        var timeline = TimelineJson.Write(_timeline(isFinal: true), _rows.Stored);
        PartFolder.WriteMarker(_marker!.Stream, new FolderMarker(Math.Max(1, _parts), timeline));
        _marker.Publish(_options.SyncToDisk);
        _earlier.Release(hasRows: _parts > 0);
    }

    /// <summary>Lets go of the folder. The recorder calls this.</summary>
    public void Dispose()
    {
        _earlier.Tell();
        using (_claim)
        using (_marker)
            _part?.Dispose();
    }

    private void MakeRoom()
    {
        if (!_earlier.IsInPlace)
            return;
        var aside = FreeName.Of(Path.Combine(_folder.Path, "_earlier"));
        _folder.MoveTableTo(aside);
        _earlier.MovedTo(aside, path => Directory.Delete(path, recursive: true));
        Begin();
    }

    private void Begin()
    {
        _folder.RemoveOwnFiles();

        // Until the first real part takes its place, an empty one gives readers the schema.
        OpenPart();
        ClosePart();
        _parts = 0;
    }

    private void OpenPart()
    {
        _part = new DraftFile(_folder.PartPath(_parts), _partMode);
        _partOpenedAt = _options.WallClock.GetTimestamp();
        _writer!.Begin(_part.Stream);
    }

    // Otherwise the recorder may be ahead of the part.
    private void ClosePart(bool hasAllRows = false)
    {
        if (_part is null)
            return;
        var timeline = _timeline(isFinal: false);
        _writer!.End(isComplete: true, hasAllRows ? timeline : timeline.WithoutEnd());
        _parts++;
        _part.Publish(_options.SyncToDisk);
        _part = null;
    }
}
