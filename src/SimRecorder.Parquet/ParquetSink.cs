namespace SimRecorder;

/// <summary>
/// Writes one Parquet file, which takes the place of any old one only when it is closed. <c>WriteToParquet</c> adds
/// one.
/// </summary>
public sealed class ParquetSink : ISink, IUnfinishedSink, ITimelineSink, IThreadSharingSink
{
    private readonly string _path;
    private readonly ParquetWriteOptions _options;
    private readonly EarlierOutput _earlier = new();
    private DescribeTimeline _timeline = _ => Timeline.Unsaid;
    private FileClaim? _claim;
    private DraftFile? _draft;
    private MarkWriter? _rows;
    private TableWriter? _writer;
    private bool _hasRows;

    // What a signal has made of the draft, from which a program that lives on continues.
    private FileStream? _saved;

    /// <summary>A sink for a file. Nothing is touched until the sink is opened.</summary>
    public ParquetSink(string path, ParquetWriteOptions? options = null)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(path);
        _path = Path.GetFullPath(path);
        _options = options ?? new ParquetWriteOptions();
    }

    EarlierOutput IUnfinishedSink.Earlier => _earlier;

    DescribeTimeline ITimelineSink.Timeline
    {
        set => _timeline = value;
    }

    /// <summary>Names the file, for messages.</summary>
    public override string ToString() => $"The Parquet file '{_path}'";

    void ISink.Open(Schema schema)
    {
        if (Directory.Exists(_path) || Path.EndsInDirectorySeparator(_path))
            throw FileErrors.CannotWrite(_path, "it is a folder", "Add a file name, or use WriteToParquetFolder");
        _claim = new FileClaim(_path);
        if (_claim.IsDevice)
            throw FileErrors.CannotWrite(_path, "it is a device", "Name a file");
        if (File.Exists(_claim.Target) && _options.IfExists == ExistingFile.Fail)
            throw FileErrors.CannotWrite(_path, "it exists, and IfExists is Fail", "Delete it, or choose another path");
        _draft = new DraftFile(_claim.Target);
        _rows = new MarkWriter(schema, _timeline);
        _writer = new TableWriter(_rows.Stored, _options, _options.RowGroupBytesFor(_rows.Stored));
        _writer.Begin(_draft.Stream);
    }

    void ISink.Start()
    {
        if (new FileInfo(_claim!.Target) is { Exists: true, Length: > 0 })
            _earlier.FoundAt(_claim.Target);
    }

    void ISink.Write(RowBatch batch)
    {
        Continue();
        batch = _rows!.ToStored(batch);
        _hasRows |= batch.RowCount > 0;
        for (var row = 0; row < batch.RowCount; )
            row = _writer!.Add(batch, row);
    }

    // Nothing can be read before the footer is written, so a flush would only make row groups small.
    void ISink.Flush() { }

    void ISink.Complete()
    {
        Continue();
        End(isComplete: true, keepsEarlier: !_earlier.MayGo(_hasRows));
        _earlier.Release(_hasRows);
    }

    void IUnfinishedSink.SaveSoFar()
    {
        if (_saved is not null || (!_hasRows && _earlier.IsInPlace))
            return;
        End(isComplete: false, keepsEarlier: true);
        _saved = SharedFile.OpenRead(_claim!.Target);
    }

    /// <summary>Discards a file that was not completed. The recorder calls this.</summary>
    public void Dispose()
    {
        _earlier.Tell();
        using (_claim)
        using (_saved)
            _draft?.Dispose();
    }

    private void Continue()
    {
        if (_saved is null)
            return;
        using var saved = _saved;
        _saved = null;
        _draft = new DraftFile(_claim!.Target);
        _writer!.Continue(saved, _draft.Stream);
    }

    private void End(bool isComplete, bool keepsEarlier)
    {
        _writer!.End(isComplete, _timeline(isFinal: isComplete));
        var aside = keepsEarlier && _earlier.IsInPlace ? FreeName.Beside(_claim!.Target, "earlier") : null;
        _draft!.Publish(_options.SyncToDisk, keepAs: aside);
        if (aside is not null)
            _earlier.MovedTo(aside, File.Delete);
    }
}
