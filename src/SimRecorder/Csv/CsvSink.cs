namespace SimRecorder;

/// <summary>
/// Writes CSV: UTF-8, LF, a header, shortest round-trip numbers, ISO 8601 times, an empty field for null and
/// <c>""</c> for empty text. <c>WriteToCsv</c> adds one to a recorder; <see cref="Recording.WriteTo"/> takes one too.
/// </summary>
public sealed class CsvSink : ISink
{
    private readonly CsvOptions _options;
    private readonly string? _path;
    private Schema? _schema;
    private byte[] _header = [];
    private CsvFile? _file;
    private Stream? _output;
    private ParallelCsvWriter? _writer;
    private bool _hasUnflushedRows;

    /// <summary>A sink for a file, compressed if the path ends in <c>.gz</c>. Nothing is touched until the sink is opened.</summary>
    public CsvSink(string path, CsvOptions? options = null)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(path);
        (_path, _options) = (Path.GetFullPath(path), options ?? new CsvOptions());
    }

    /// <summary>A sink for a stream, which is flushed but left open.</summary>
    /// <exception cref="ArgumentException">The stream cannot be written, or the options say what to do with an existing file.</exception>
    public CsvSink(Stream stream, CsvOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(stream);
        if (!stream.CanWrite) throw new ArgumentException("The stream is closed or read-only. Pass one that can be written.", nameof(stream));
        (_output, _options) = (stream, options ?? new CsvOptions());
        if (_options.IfExists != ExistingFile.Replace)
            throw new ArgumentException("IfExists applies to a file, not to a stream. Pass a path instead.", nameof(options));
    }

    /// <summary>Names the file, for messages.</summary>
    public override string ToString() => _path is null ? "The CSV stream" : $"The CSV file '{_path}'";

    void ISink.Open(Schema schema)
    {
        _schema = schema;
        _header = CsvFormatter.Header(schema, _options);
        if (_path is not null) _file = new CsvFile(_path, _options, _header);
    }

    void ISink.Start()
    {
        _output ??= _file!.Start();
        _writer = new ParallelCsvWriter(_schema!, _options, _output);
        if (_file?.HasHeader != true) _output.Write(_header);
        _output.Flush();
    }

    void ISink.Write(RowBatch batch)
    {
        _writer!.Write(batch);
        _hasUnflushedRows = true;
    }

    void ISink.Flush() => FlushRows();

    void ISink.Tick() => FlushRows();

    void ISink.Complete() => _file?.Complete();

    /// <summary>Closes the file. The recorder calls this.</summary>
    public void Dispose()
    {
        _writer?.Dispose();
        _file?.Dispose();
    }

    private void FlushRows()
    {
        if (!_hasUnflushedRows) return;
        _writer!.Drain();
        _output!.Flush();
        _hasUnflushedRows = false;
    }
}
