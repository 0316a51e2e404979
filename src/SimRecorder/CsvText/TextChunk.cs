namespace SimRecorder;

/// <summary>
/// Some records of a text in which a byte is a line feed or a quote only if it looks like one. They can be parsed apart
/// from the others. Each chunk but the first starts with the line end before it, and so with an empty line.
/// </summary>
internal sealed class TextChunk(int size)
{
    private const int MostBytes = CsvLayout.MaxRecordBytes;

    private byte[] _bytes = [];
    private bool _isLast;
    private int _filled;
    private int _lastLineEnd;

    /// <summary>Empty if a record is longer than a chunk can be.</summary>
    public ArraySegment<byte> Records { get; private set; }

    /// <summary>
    /// Cuts all the text into chunks, of which the last may be empty. Each stays as it is while
    /// <see cref="ReadAhead"/> may be using it.
    /// </summary>
    public static IEnumerable<TextChunk> Cut(Stream text, int size)
    {
        TextChunk? previous = null;
        foreach (var chunk in ReadAhead.Rooms(() => new TextChunk(size)))
        {
            chunk.Take(text, previous);
            yield return chunk;
            if (chunk._isLast)
                yield break;
            previous = chunk;
        }
    }

    // The last line feed with an even number of quotes before it, or -1.
    private static int LastRecordEnd(ReadOnlySpan<byte> text)
    {
        var quotes = text.Count((byte)'"');
        while (text.LastIndexOf((byte)'\n') is >= 0 and var end)
        {
            quotes -= text[end..].Count((byte)'"');
            if (quotes % 2 == 0)
                return end;
            text = text[..end];
        }

        return -1;
    }

    private void Take(Stream text, TextChunk? previous)
    {
        var left = previous is null ? [] : previous._bytes.AsSpan(previous._lastLineEnd..previous._filled);
        MakeRoom(Math.Max(size, 2 * left.Length));
        left.CopyTo(_bytes);
        _filled = left.Length;
        while (!TryFill(text))
            MakeRoom(2 * _bytes.Length);
    }

    // The room for a long record that has passed is given back.
    private void MakeRoom(int length)
    {
        if (_bytes.Length != length)
            Array.Resize(ref _bytes, length);
    }

    /// <returns>False if it needs more room to end a line.</returns>
    private bool TryFill(Stream text)
    {
        var room = _bytes.AsSpan(_filled);
        _filled += text.ReadAtLeast(room, room.Length, throwOnEndOfStream: false);
        _isLast = _filled < _bytes.Length;
        if (_isLast)
        {
            Records = new(_bytes, 0, _filled);
            return true;
        }

        // A quote as in 5" nail upsets the count. If the cut is inside quotes after all, the parser finds them
        // unclosed.
        _lastLineEnd = LastRecordEnd(_bytes);
        if (_lastLineEnd <= 0)
            _lastLineEnd = _bytes.AsSpan().LastIndexOf((byte)'\n');
        _isLast = _lastLineEnd <= 0;
        Records = new(_bytes, 0, _isLast ? 0 : _lastLineEnd + 1);
        return !_isLast || _bytes.Length >= MostBytes;
    }
}
