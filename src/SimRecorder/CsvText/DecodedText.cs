using System.Text;

namespace SimRecorder;

/// <summary>
/// A file's text in UTF-8, which is all that the rest of the reading knows. It is decoded by its byte-order mark, or
/// else by the encoding that was asked for, or else as UTF-8.
/// </summary>
internal sealed class DecodedText : ForwardStream
{
    // No text has this character, so it can stand for bytes that are none, at their place.
    private const char Undecodable = '\uFFFF';
    private const int BlockChars = 16 << 10;

    private readonly StreamReader _reader;
    private readonly CsvLayout _layout;
    private readonly Encoder _encoder = Encoding.UTF8.GetEncoder();
    private readonly char[] _chars = new char[BlockChars];
    private readonly byte[] _bytes = new byte[Encoding.UTF8.GetMaxByteCount(BlockChars)];
    private Memory<byte> _unread;
    private long _lineFeeds;
    private long _returns;

    /// <param name="bytes">Those of the file.</param>
    /// <param name="layout">Has its encoding and its name.</param>
    /// <param name="leaveOpen">Whether the bytes stay the caller's.</param>
    public DecodedText(Stream bytes, CsvLayout layout, bool leaveOpen = false)
    {
        var encoding = (Encoding)(layout.Encoding ?? Encoding.UTF8).Clone();
        encoding.DecoderFallback = new DecoderReplacementFallback($"{Undecodable}");
        _reader = new StreamReader(bytes, encoding, detectEncodingFromByteOrderMarks: true, BlockChars, leaveOpen);
        _layout = layout;
    }

    /// <summary>Known once something has been read.</summary>
    public Encoding ActualEncoding => _reader.CurrentEncoding;

    public override int Read(Span<byte> buffer)
    {
        while (_unread.IsEmpty && _reader.Read(_chars) is > 0 and var count)
        {
            Check(_chars.AsSpan(0, count));
            _unread = _bytes.AsMemory(0, _encoder.GetBytes(_chars.AsSpan(0, count), _bytes, flush: false));
        }

        var length = Math.Min(buffer.Length, _unread.Length);
        _unread.Span[..length].CopyTo(buffer);
        _unread = _unread[length..];
        return length;
    }

    protected override void Dispose(bool disposing)
    {
        if (disposing)
            _reader.Dispose();
        base.Dispose(disposing);
    }

    private void Check(ReadOnlySpan<char> text)
    {
        // In UTF-16, the first line end has a zero on one side. Further on, a zero may be part of a cell.
        if (_lineFeeds + _returns == 0)
        {
            var end = text.IndexOfAny('\r', '\n');
            if (text[..(end < 0 ? text.Length : Math.Min(end + 2, text.Length))].Contains('\0'))
                throw NotText(line: 1, "UTF-16, if the file is text at all");
        }

        var fault = text.IndexOf(Undecodable);
        var before = fault < 0 ? text : text[..fault];
        _lineFeeds += before.Count('\n');
        _returns += _lineFeeds == 0 ? before.Count('\r') : 0;
        if (fault >= 0)
        {
            throw NotText(
                line: (_lineFeeds > 0 ? _lineFeeds : _returns) + 1,
                "windows-1252, which in C# is 'CodePagesEncodingProvider.Instance.GetEncoding(1252)'"
            );
        }
    }

    private InvalidDataException NotText(long line, string likely) =>
        _layout.Error(
            $"line {line} is not text in {ActualEncoding.WebName.ToUpperInvariant()}. Save it as UTF-8, which Excel "
                + $"calls \"CSV UTF-8\", or set Encoding in CsvReadOptions. The likely one is {likely}."
        );
}
