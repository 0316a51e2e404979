namespace SimRecorder;

/// <summary>
/// Writes CSV: UTF-8, LF, a header, shortest round-trip numbers, ISO 8601 times, an empty field for null and
/// <c>""</c> for empty text. <c>WriteToCsv</c> adds one to a recorder; <see cref="Recording.WriteTo"/> takes one too.
/// </summary>
public sealed class CsvSink : ISink, IUnfinishedSink, ITimelineSink, IThreadSharingSink
{
    private readonly CsvWriteOptions _options;
    private readonly string? _path;
    private readonly Stream? _stream;
    private readonly EarlierOutput _earlier = new();
    private MarkWriter? _rows;
    private byte[] _header = [];
    private CsvFile? _file;
    private ParallelCsvWriter? _writer;
    private RowWatch? _watch;
    private DescribeTimeline _timeline = _ => Timeline.Unsaid;
    private long _rowCount;
    private long _marks;
    private long _rowsAtTick;

    /// <summary>
    /// A sink for a file, compressed if the path ends in <c>.gz</c>. Nothing is touched until the sink is opened.
    /// </summary>
    public CsvSink(string path, CsvWriteOptions? options = null)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(path);
        _path = Path.GetFullPath(path);
        _options = options ?? new CsvWriteOptions();
    }

    /// <summary>A sink for a stream, which is flushed but left open.</summary>
    /// <exception cref="ArgumentException">
    /// The stream cannot be written, or the options say what to do with an existing file.
    /// </exception>
    public CsvSink(Stream stream, CsvWriteOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(stream);
        if (!stream.CanWrite)
        {
            throw new ArgumentException(
                "The stream is closed or read-only. Pass one that can be written.",
                nameof(stream)
            );
        }

        _stream = stream;
        _options = options ?? new CsvWriteOptions();
        if (_options.IfExists != ExistingFile.Replace)
        {
            throw new ArgumentException(
                "IfExists applies to a file, not to a stream. Pass a path instead.",
                nameof(options)
            );
        }
    }

    string? ISink.ReplacedPath => _options.IfExists == ExistingFile.Replace ? _path : null;

    bool IThreadSharingSink.SharesThreads => _stream is null or FileStream or MemoryStream;

    bool IUnfinishedSink.HasFiles => _file is { IsOrdinary: true };

    EarlierOutput IUnfinishedSink.Earlier => _earlier;

    DescribeTimeline ITimelineSink.Timeline
    {
        set => _timeline = value;
    }

    /// <summary>Names the file, for messages.</summary>
    public override string ToString() => _path is null ? "The CSV stream" : $"The CSV file '{_path}'";

    void ISink.Open(Schema schema)
    {
        // Without a sidecar, nothing would tell our reader that marks are no rows.
        var storesMarks = _path is not null && CsvFile.StoresMarks(_path, _options, schema.HasMarks());
        _rows = new MarkWriter(schema, _timeline, storesMarks);
        _header = CsvFormatter.Header(_rows.Stored, _options);
        if (_path is not null)
            _file = new CsvFile(_path, _options, _rows.Stored, _header, _timeline);
    }

    void ISink.Start()
    {
        _file?.Find(_earlier);
        if (!_earlier.IsInPlace)
            Begin();
    }

    void ISink.Write(RowBatch batch)
    {
        var stored = _rows!.ToStored(batch);
        if (stored.RowCount == 0)
            return;

        MakeRoom();
        _file?.BeforeRows();
        _writer!.Write(stored);
        _watch?.Add(stored);
        _rowCount += stored.RowCount;
        _marks += StoredMarks.CountIn(stored);
    }

    void ISink.Flush() => FlushRows(isAskedFor: true);

    void ISink.Tick()
    {
        if (_earlier.IsInPlace)
            return;
        if (_rowCount > _rowsAtTick)
            FlushRows(isAskedFor: false);
        _file?.Tick(isIdle: _rowCount == _rowsAtTick);
        _rowsAtTick = _rowCount;
    }

    void ISink.Complete()
    {
        MakeRoom();
        _file?.Complete(_rowCount, _marks, _watch?.Facts ?? RowFacts.None);
        _earlier.Release(hasRows: _rowCount > 0);
    }

    /// <summary>Closes the file. The recorder calls this.</summary>
    public void Dispose()
    {
        _earlier.Tell();
        _writer?.Dispose();
        _file?.Dispose();
    }

    private void MakeRoom()
    {
        if (!_earlier.IsInPlace)
            return;
        _file!.SetAside(_earlier);
        Begin();
    }

    private void Begin()
    {
        _file?.Start();
        if (_file is not null && _options.WriteSidecar)
            _watch = new RowWatch(_rows!.Stored);
        Action<ReadOnlySpan<byte>> write = _file is null ? _stream!.Write : _file.Write;
        _writer = new ParallelCsvWriter(_rows!.Stored, _options, write);
        if (_file?.HasHeader != true)
            write(_header);
        FlushRows(isAskedFor: false);
    }

    private void FlushRows(bool isAskedFor)
    {
        if (_earlier.IsInPlace)
            return;
        _writer!.Drain();
        _file?.Flush(isAskedFor);
        if (_stream is FileStream file)
            Disk.Flush(file, isAskedFor && _options.SyncToDisk);
        else
            _stream?.Flush();
    }
}
