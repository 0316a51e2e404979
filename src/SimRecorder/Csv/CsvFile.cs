using System.IO.Compression;

namespace SimRecorder;

/// <summary>
/// The file under a CSV sink, and its sidecar: claimed and checked when created, and changed only from
/// <see cref="Start"/> on.
/// </summary>
internal sealed class CsvFile : IDisposable
{
    private readonly string _path;
    private readonly CsvWriteOptions _options;
    private readonly AppendTarget? _existing;
    private readonly SidecarFile? _sidecar;
    private readonly OutputFile _file;
    private readonly byte[] _header;
    private FileStream _stream = null!;
    private GZipStream? _gzip;
    private bool _hasFailed;

    public CsvFile(string path, CsvWriteOptions options, Schema schema, byte[] header, DescribeTimeline timeline)
    {
        _path = path;
        (_options, _header) = (options, header);
        _file = new OutputFile(path, options.IfExists);
        IsOrdinary = _file.IsOrdinary;
        try
        {
            var sidecar = new Sidecar(schema, options.Separator, options.GuardFormulas);
            if (options.IfExists == ExistingFile.Append && _file.Length > 0)
                _existing = AppendTarget.Inspect(path, sidecar, options, IsCompressed);
            if (_existing is not null)
                sidecar = _existing.Sidecar;
            if (options.WriteSidecar && IsOrdinary && sidecar is not null)
                _sidecar = new SidecarFile(path, sidecar, _existing?.Before(timeline) ?? timeline);
        }
        catch
        {
            _file.Dispose();
            throw;
        }
    }

    /// <summary>Whether rows are being appended below a header that is there already.</summary>
    public bool HasHeader => _existing is not null;

    /// <inheritdoc cref="OutputFile.IsOrdinary"/>
    public bool IsOrdinary { get; }

    private bool IsCompressed => _path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase);

    /// <summary>Whether a file is to have columns for marks, which one that is appended to may have settled.</summary>
    public static bool StoresMarks(string path, CsvWriteOptions options, bool hasMarks)
    {
        if (options.IfExists != ExistingFile.Append || !File.Exists(path) || new FileInfo(path).Length == 0)
            return hasMarks && options.WriteSidecar;

        using var file = SharedFile.OpenRead(path);
        if (Sidecar.Read(path) is not { } old)
            return false;
        return StoredMarks.ColumnIn(old.Schema) is not null || (hasMarks && options.WriteSidecar && old.Fits(file));
    }

    /// <summary>Notes the file that <see cref="Start"/> would empty, if there is one.</summary>
    public void Find(EarlierOutput earlier)
    {
        if (_options.IfExists == ExistingFile.Replace && _file.CanBeSetAside)
            earlier.FoundAt(_file.Target);
    }

    /// <summary>Moves it away with its sidecar.</summary>
    public void SetAside(EarlierOutput earlier)
    {
        var aside = FreeName.Beside(_file.Target, "earlier");
        SidecarFile.Copy(_path, aside);
        _file.SetAside(aside);
        earlier.MovedTo(aside, path => Array.ForEach([path, Sidecar.PathFor(path)], File.Delete));
    }

    public void Start()
    {
        // Before its sidecar, which would otherwise describe columns that it lacks.
        if (_existing is { LacksMarks: true })
            Rewrite(_existing.Whole, (text, output) => MarkColumns.Add(text, output, _header, _options.Separator));

        _sidecar?.Start();
        if (_existing is { NeedsCutting: true, LacksMarks: false } && IsCompressed)
            Rewrite(_existing.Whole, (text, output) => text.CopyTo(output));
        _stream = _file.Start(BytesToKeep());
        if (IsCompressed)
            _gzip = Compress(_stream);

        // The old sidecar would describe what is no longer there.
        var mayHaveOldSidecar = _existing is null || _existing.Sidecar is not null;
        if (_sidecar is null && IsOrdinary && mayHaveOldSidecar)
            File.Delete(Sidecar.PathFor(_path));
    }

    /// <inheritdoc cref="SidecarFile.BeforeRows"/>
    public void BeforeRows() => _sidecar?.BeforeRows();

    /// <inheritdoc cref="SidecarFile.Tick"/>
    public void Tick(bool isIdle) => _sidecar?.Tick(_stream.Position, isIdle);

    public void Write(ReadOnlySpan<byte> lines)
    {
        var wholeBytes = _stream.CanSeek ? _stream.Position : 0;
        try
        {
            (_gzip ?? (Stream)_stream).Write(lines);
        }
        catch (Exception error) when (IsWriteFailure(error))
        {
            // Other programs would read a torn row as a whole one.
            if (_gzip is null && IsOrdinary)
                _stream.SetLength(wholeBytes);
            throw Failure(error);
        }
    }

    public void Flush(bool isAskedFor)
    {
        var sync = isAskedFor && _options.SyncToDisk;
        try
        {
            _gzip?.Flush();
            Disk.Flush(_stream, sync);
        }
        catch (Exception error) when (IsWriteFailure(error))
        {
            throw Failure(error);
        }

        _sidecar?.Checkpoint(_stream.Position, hasAllRows: isAskedFor, _options.SyncToDisk);
    }

    public void Complete(long rowsWritten, long marksWritten, RowFacts facts)
    {
        try
        {
            _gzip?.Dispose();
            var length = _file.Length;
            Disk.Close(_stream, _options.SyncToDisk);
            var rowCount = rowsWritten + (_existing?.RowCount ?? 0);
            var factsOfAll = _existing is { RowCount: > 0 } ? facts.Along(_existing.Facts) : facts;
            var marks = marksWritten + (_existing is null ? 0 : _existing.Marks);
            _sidecar?.Complete(length, rowCount, marks, factsOfAll, _options.SyncToDisk);
        }
        catch (Exception error) when (IsWriteFailure(error))
        {
            throw Failure(error);
        }
    }

    public void Dispose()
    {
        // After a failed write, more compressed bytes would follow a gap and spoil what came before it.
        using (_file)
        using (_sidecar)
        {
            if (!_hasFailed)
                _gzip?.Dispose();
        }
    }

    private long BytesToKeep()
    {
        if (_existing is null)
            return 0;

        // One that has been written anew has been cut already.
        return _existing is { NeedsCutting: true, LacksMarks: false } && !IsCompressed
            ? _existing.Whole.TextLength
            : _file.Length;
    }

    private static GZipStream Compress(Stream output) =>
        new(output, new ZLibCompressionOptions { CompressionLevel = 3 }, leaveOpen: true);

    // A limit on the size of files surfaces as an argument out of range.
    private static bool IsWriteFailure(Exception error) => error is IOException or ArgumentOutOfRangeException;

    private IOException Failure(Exception error)
    {
        _hasFailed = true;
        return new IOException(
            $"{error.Message} If the disk is full, free some space. The rows written before this can still be read.",
            error
        );
    }

    // Nothing can follow a gzip stream that was cut off, and no column can be added in place.
    private void Rewrite(CsvContent whole, Action<Stream, Stream> copy) =>
        _file.ReplaceWith(file =>
        {
            using (var text = whole.Open())
            using (var packed = IsCompressed ? Compress(file) : null)
                copy(text, packed ?? (Stream)file);
            Disk.Close(file, sync: true);
        });
}
