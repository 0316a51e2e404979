namespace SimRecorder;

/// <summary>
/// Columns that are aligned by spaces and tabs, as text with one tab in each gap. Quoted fields and line ends stay.
/// </summary>
/// <param name="text">The text, which this owns.</param>
/// <param name="hasWideGaps">Whether a single space is part of its field.</param>
internal sealed class AlignedText(TextReader text, bool hasWideGaps) : TextReader
{
    public const char Separator = '\t';

    private readonly char[] _input = new char[CsvContent.BlockBytes / 4];
    private int _next;
    private int _length;
    private Place _place;
    private bool _isInComment;

    private enum Place
    {
        LineStart,
        Gap,

        /// <summary>After one space, which is a gap only if another follows.</summary>
        Space,
        FieldStart,
        Field,
        Quotes,

        /// <summary>After a quote that ends the field, unless another follows.</summary>
        AfterQuote,
    }

    public override int Read(char[] buffer, int index, int count) => Read(buffer.AsSpan(index, count));

    public override int Read(Span<char> buffer)
    {
        var written = 0;
        while (written < buffer.Length && (_next < _length || Refill()))
        {
            var next = _input[_next];
            if (OwedBefore(next) is { } owed)
            {
                buffer[written++] = owed;
                continue;
            }

            _next++;
            if (next is ' ' or '\t' && _place != Place.Quotes)
            {
                _place = AfterBlank(next);
                continue;
            }

            if (_place == Place.LineStart)
                _isInComment = CommentRule.IsMark(next);
            buffer[written++] = next;
            _place = After(next);
        }

        return written;
    }

    protected override void Dispose(bool disposing)
    {
        if (disposing)
            text.Dispose();
        base.Dispose(disposing);
    }

    /// <summary>What to write first, now that the next character is known. It moves on past that.</summary>
    private char? OwedBefore(char next)
    {
        var endsLine = next is '\r' or '\n';
        var startsWord = !endsLine && next is not (' ' or '\t');
        (char? owed, _place) = _place switch
        {
            Place.Gap when startsWord => (Separator, Place.FieldStart),
            Place.Space when startsWord => (' ', Place.Field),

            // A quote in a comment must not swallow the rows below it.
            Place.Quotes when endsLine && _isInComment => ('"', Place.AfterQuote),
            _ => ((char?)null, _place),
        };
        return owed;
    }

    private Place AfterBlank(char blank) =>
        _place switch
        {
            Place.LineStart => Place.LineStart,
            Place.Field when hasWideGaps && blank == ' ' => Place.Space,
            _ => Place.Gap,
        };

    private Place After(char next) =>
        (_place, next) switch
        {
            (Place.Quotes, '"') => Place.AfterQuote,
            (Place.Quotes, _) => Place.Quotes,
            (_, '\r' or '\n') => Place.LineStart,
            (not Place.Field, '"') => Place.Quotes,
            _ => Place.Field,
        };

    private bool Refill()
    {
        _next = 0;
        _length = text.Read(_input);
        return _length > 0;
    }
}
