namespace SimRecorder;

/// <summary>Passes a file's text on to a reader, and notes on the way what the checks of the whole file need.</summary>
/// <param name="text">The text, which this owns.</param>
/// <param name="utf8">Is shown every byte, if the encoding is in doubt.</param>
internal sealed class WatchedText(Stream text, Utf8Tally? utf8) : ForwardStream
{
    private bool _endsInLineFeed;
    private bool _endsInsideQuotes;

    public long BytesRead { get; private set; }

    /// <summary>Whether the text itself could not be read, as when its gzip data is damaged.</summary>
    public bool HasFailed { get; private set; }

    /// <summary>Whether the text so far ends in the middle of a record.</summary>
    public bool IsTorn => BytesRead > 0 && (!_endsInLineFeed || _endsInsideQuotes);

    /// <summary>Ends early once the text proves not to be UTF-8, as the reader's work is then of no use.</summary>
    public override int Read(Span<byte> buffer) => utf8 is { HasInvalidBytes: true } ? 0 : ReadAndWatch(buffer);

    /// <summary>Watches whatever the reader has left.</summary>
    public void ReadToEnd()
    {
        var buffer = new byte[CsvContent.BlockBytes];
        while (ReadAndWatch(buffer) > 0) { }
    }

    protected override void Dispose(bool disposing)
    {
        if (disposing)
            text.Dispose();
        base.Dispose(disposing);
    }

    private int ReadAndWatch(Span<byte> buffer)
    {
        try
        {
            var length = text.Read(buffer);
            if (length > 0)
                Watch(buffer[..length]);
            return length;
        }
        catch
        {
            HasFailed = true;
            throw;
        }
    }

    private void Watch(ReadOnlySpan<byte> bytes)
    {
        BytesRead += bytes.Length;
        _endsInLineFeed = bytes[^1] == '\n';
        _endsInsideQuotes ^= int.IsOddInteger(bytes.Count((byte)'"'));
        utf8?.Add(bytes);
    }
}
