namespace SimRecorder;

/// <summary>
/// Writes one Parquet file, which takes the place of any old one only when it is closed. <c>WriteToParquet</c> adds
/// one.
/// </summary>
public sealed class ParquetSink : ISink, IUnfinishedSink, ITimelineSink, IThreadSharingSink
{
    private readonly string _path;
    private readonly ParquetWriteOptions _options;
    private DescribeTimeline _timeline = _ => Timeline.Unsaid;
    private FileClaim? _claim;
    private DraftFile? _draft;
    private MarkWriter? _rows;
    private TableWriter? _writer;

    /// <summary>A sink for a file. Nothing is touched until the sink is opened.</summary>
    public ParquetSink(string path, ParquetWriteOptions? options = null)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(path);
        _path = Path.GetFullPath(path);
        _options = options ?? new ParquetWriteOptions();
    }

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

    void ISink.Write(RowBatch batch)
    {
        batch = _rows!.ToStored(batch);
        var (fitting, misfit) = _writer!.Check(batch);
        var row = 0;
        while (row < fitting)
            row = _writer.Add(batch, row, fitting);
        if (misfit is null)
            return;

        var rescue = Path.ChangeExtension(_path, ".incomplete.parquet");
        End(RealPath.Of(rescue), isComplete: false);
        throw new OverflowException($"{misfit} The rows before it are in '{rescue}'.");
    }

    // Nothing can be read before the footer is written, so a flush would only make row groups small.
    void ISink.Flush() { }

    void ISink.Complete() => End(_claim!.Target, isComplete: true);

    void IUnfinishedSink.EndIncomplete() => End(_claim!.Target, isComplete: false);

    /// <summary>Discards a file that was not completed. The recorder calls this.</summary>
    public void Dispose()
    {
        using (_claim)
            _draft?.Dispose();
    }

    private void End(string realPath, bool isComplete)
    {
        _writer!.End(isComplete, isComplete ? _timeline(isFinal: true) : _timeline(isFinal: false).WithoutEnd());
        _draft!.Publish(realPath, _options.SyncToDisk);
    }
}
