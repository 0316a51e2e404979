using System.IO.Compression;
using System.Text;

namespace SimRecorder;

/// <summary>The file under a CSV sink: claimed and checked when created, and changed only by <see cref="Start"/>.</summary>
internal sealed class CsvFile : IDisposable
{
    private readonly string _path;
    private readonly OutputFile _file;
    private GZipStream? _gzip;

    public CsvFile(string path, CsvOptions options, byte[] header)
    {
        _path = path;
        _file = new OutputFile(path, options.IfExists);
        try
        {
            HasHeader = options.IfExists == ExistingFile.Append && _file.Length > 0;
            if (HasHeader) CheckHeader(header);
        }
        catch
        {
            _file.Dispose();
            throw;
        }
    }

    /// <summary>Whether rows are being appended below a header that is there already.</summary>
    public bool HasHeader { get; }

    private bool IsCompressed => _path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase);

    public Stream Start()
    {
        var needsLineEnd = HasHeader && !EndsWithLineEnd();
        Stream output = _file.Start(keepBytes: HasHeader ? _file.Length : 0);
        if (IsCompressed) output = _gzip = new GZipStream(output, new ZLibCompressionOptions { CompressionLevel = 3 }, leaveOpen: true);
        if (needsLineEnd) output.WriteByte((byte)'\n');
        return output;
    }

    public void Complete() => _gzip?.Dispose();

    public void Dispose()
    {
        using (_file) _gzip?.Dispose();
    }

    private Stream OpenText()
    {
        var stream = new FileStream(_path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        return IsCompressed ? new GZipStream(stream, CompressionMode.Decompress) : stream;
    }

    private void CheckHeader(byte[] header)
    {
        using var text = OpenText();
        var start = new byte[header.Length + 200];
        var found = Encoding.UTF8.GetString(start, 0, text.ReadAtLeast(start, start.Length, throwOnEndOfStream: false)).TrimStart('\uFEFF');
        var expected = Encoding.UTF8.GetString(header)[..^1];
        if (found.StartsWith(expected, StringComparison.Ordinal) && found[expected.Length..] is "" or ['\n' or '\r', ..]) return;
        throw new IOException(TerminalText.Escape(
            $"Cannot append to '{_path}': its header is '{found.Split('\n', '\r')[0]}', and the new rows have '{expected}'. Record the same columns, or use another file."));
    }

    private bool EndsWithLineEnd()
    {
        using var text = OpenText();
        if (text.CanSeek) text.Seek(-1, SeekOrigin.End);
        var buffer = new byte[64 << 10];
        var last = 0;
        for (int read; (read = text.Read(buffer)) > 0;) last = buffer[read - 1];
        return last == '\n';
    }
}
