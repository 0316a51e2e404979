namespace SimRecorder;

/// <summary>Passes a file's text on to a reader, and notes on the way what the checks of the whole file need.</summary>
/// <param name="text">The text, which this owns.</param>
internal sealed class WatchedText(Stream text) : ForwardStream
{
    private bool _endsInLineFeed;
    private bool _endsInsideQuotes;

    public long BytesRead { get; private set; }

    /// <summary>Whether the text itself could not be read, as when its gzip data is damaged.</summary>
    public bool HasFailed { get; private set; }

    /// <summary>Whether the text so far ends in the middle of a record.</summary>
    public bool IsTorn => BytesRead > 0 && (!_endsInLineFeed || _endsInsideQuotes);

    /// <summary>Watches whatever the reader has left.</summary>
    public void ReadToEnd()
    {
        var buffer = new byte[CsvContent.BlockBytes];
        while (Read(buffer) > 0) { }
    }

    protected override void Dispose(bool disposing)
    {
        if (disposing)
            text.Dispose();
        base.Dispose(disposing);
    }

    public override int Read(Span<byte> buffer)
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
    }
}
