namespace SimRecorder;

/// <summary>
/// Columns that are aligned by spaces and tabs, as text with one tab in each gap. Quoted fields and line ends stay.
/// </summary>
/// <param name="text">The text, which this owns.</param>
internal sealed class AlignedText(TextReader text) : TextReader
{
    public const char Separator = '\t';

    private readonly char[] _input = new char[CsvContent.BlockBytes / 4];
    private int _next;
    private int _length;
    private Place _place;

    private enum Place
    {
        LineStart,
        Gap,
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
            var isBlank = next is ' ' or '\t' && _place != Place.Quotes;
            if (_place == Place.Gap && !isBlank && next is not ('\r' or '\n'))
            {
                buffer[written++] = Separator;
                _place = Place.FieldStart;
                continue;
            }

            _next++;
            if (isBlank)
            {
                _place = _place == Place.LineStart ? Place.LineStart : Place.Gap;
                continue;
            }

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
