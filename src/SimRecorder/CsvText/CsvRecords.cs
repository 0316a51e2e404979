using System.Runtime.CompilerServices;
using System.Text;
using CsvHelper;

namespace SimRecorder;

/// <summary>
/// One pass over a file with CsvHelper's reader, which turns its faults into messages that name the line.
/// </summary>
internal sealed class CsvRecords : IDisposable
{
    // CsvHelper's pool of strings is faster than ours, but takes tens of kilobytes for each column.
    private const int MostPooledColumns = 100;

    private readonly CsvLayout _layout;
    private readonly SharedTexts? _sharedTexts;
    private readonly CsvReader _reader;
    private readonly int _namedColumns;
    private readonly CharBuffer _chars = new();
    private bool _isMalformed;

    /// <summary>Reads the text by the layout, and leaves it open.</summary>
    /// <param name="text">The file's text, in UTF-8.</param>
    /// <param name="layout">How to find its fields.</param>
    /// <param name="textColumns">For how many columns the caller will keep what <see cref="Text"/> gives.</param>
    public CsvRecords(Stream text, CsvLayout layout, int textColumns = 0)
        : this(options => Open(text, layout, options), layout, textColumns) { }

    /// <summary>The same for a chunk in memory, which is read in place. Its lines are not counted.</summary>
    public CsvRecords(ReadOnlyMemory<byte> text, CsvLayout layout, int textColumns)
        : this(options => CsvReader.Create(text, options with { TrackLineNumbers = false }), layout, textColumns) { }

    private CsvRecords(Func<CsvReaderOptions, CsvReader> open, CsvLayout layout, int textColumns)
    {
        _layout = layout;
        _sharedTexts = textColumns > MostPooledColumns ? new SharedTexts() : null;
        _namedColumns = Array.FindLastIndex(layout.Names, name => name.Length > 0) + 1;
        var options = new CsvReaderOptions
        {
            Separator = layout.IsAligned ? AlignedText.Separator : layout.Separator,
            HasHeader = false,
            SkipEmptyLines = false,
            TrimWhitespace = !layout.IsOurs,
            MaxRecordSize = layout.IsOurs ? null : CsvLayout.MaxRecordBytes,
            TrackLineNumbers = true,
            PoolStrings = textColumns is > 0 and <= MostPooledColumns,
            OnMalformedRecord = _ => _isMalformed = true,
        };
        _reader = open(options);
    }

    /// <summary>
    /// For each field, whether its texts are known not to repeat, so that pooling them would be in vain.
    /// </summary>
    public bool[]? NeverRepeats { get; init; }

    /// <summary>If set, <see cref="ReadRow"/> notes there what it passes over.</summary>
    public SkippedLines? Skipped { get; init; }

    public bool HasQuotes => _reader.RawRecord.Contains((byte)'"');

    public bool HasSpaceAfterSeparator => _reader.RawRecord.IndexOf([(byte)_layout.Separator, (byte)' ']) >= 0;

    /// <summary>Whether the record starts with what the user has said that comments start with.</summary>
    public bool HasCommentPrefix => _layout.CommentPrefixes.Count > 0 && StartsWithAny(_layout.CommentPrefixes);

    /// <summary>Whether the record has a field for each column, and no bad quote.</summary>
    public bool IsSound => FitsHeader() && !HasBadQuote;

    /// <summary>The line on which the record starts.</summary>
    public long Line => LinesBefore + _reader.LineNumber;

    /// <summary>For a part of a file, how many lines come before it.</summary>
    public long LinesBefore { get; init; }

    public int FieldCount => _reader.FieldCount;

    public int Bytes => _reader.RawRecord.Length;

    /// <summary>The fields up to the last that is not empty.</summary>
    public int Width
    {
        get
        {
            var width = FieldCount;
            while (width > 0 && _reader.IsEmpty(width - 1))
                width--;
            return width;
        }
    }

    /// <summary>A quote inside an unquoted field, as in 5" nail, is no fault: it can mean only itself.</summary>
    public bool HasBadQuote => _isMalformed && Enumerable.Range(0, FieldCount).Any(IsBadlyQuoted);

    private bool StartsWithDigit => _reader.RawRecord is [>= (byte)'0' and <= (byte)'9', ..];

    private bool IsOneColumn => _layout.Names.Length == 1;

    public bool ReadRecord()
    {
        try
        {
            _isMalformed = false;
            if (!_reader.Read())
                return false;
            if (!_layout.IsOurs && Bytes > CsvLayout.MaxRecordBytes)
                throw TooLong(Line, inner: null);
            return true;
        }
        catch (CsvFormatException error)
        {
            throw TooLong(error.LineNumber, error);
        }
    }

    /// <summary>Moves to the next row below the header, and checks its shape.</summary>
    public bool ReadRow()
    {
        var blankLine = 0L;
        while (ReadRecord())
        {
            if (Line <= _layout.HeaderLine || Line >= _layout.FooterLine || IsComment() || RepeatsHeader())
            {
                Skip();
                continue;
            }

            if (HasBadQuote)
                throw BadQuote();
            if (IsBlank())
            {
                blankLine = Line;
                continue;
            }

            if (IsOneColumn && blankLine > 0 && _layout.BlankLinesAreMissing is null)
                throw AmbiguousBlank(blankLine);
            if (!FitsHeader())
                throw WrongFieldCount();
            return true;
        }

        return false;
    }

    public bool IsQuoted(int field) =>
        field < FieldCount && _reader.GetRawSpan(field).TrimStart(" \t"u8).StartsWith((byte)'"');

    /// <summary>A field's text in UTF-8, valid until the next record.</summary>
    public ReadOnlySpan<byte> Utf8(int field) => field < FieldCount ? _reader.GetSpan(field) : default;

    /// <summary>The same, but faster, for another program's record that has no quotes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<byte> Unquoted(int field)
    {
        var raw = field < FieldCount ? _reader.GetRawSpan(field) : default;
        return raw.IsEmpty || (raw[0] > ' ' && raw[^1] > ' ') ? raw : Utf8(field);
    }

    /// <summary>A field's text, valid until the next call.</summary>
    public ReadOnlySpan<char> Chars(int field) => _chars.Decode(Utf8(field));

    /// <summary>Reads a number with no thousands separator, which CsvHelper would skip: 1,5 is not 15.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryParse<T>(int field, out T number)
        where T : struct, ISpanParsable<T>
    {
        number = default;
        if (field >= FieldCount || (typeof(T) == typeof(double) && _reader.GetSpan(field).Contains((byte)',')))
            return false;
        return _reader.TryParse(field, out number);
    }

    public string Text(int field)
    {
        if (field >= FieldCount)
            return "";
        if (NeverRepeats?[field] == true)
            return Encoding.UTF8.GetString(_reader.GetSpan(field));
        return _sharedTexts is null ? _reader.GetString(field) : _sharedTexts.Of(Chars(field));
    }

    public void Dispose() => _reader.Dispose();

    private static CsvReader Open(Stream text, CsvLayout layout, CsvReaderOptions options) =>
        layout.IsAligned
            ? CsvReader.Create(
                new AlignedText(new StreamReader(text, leaveOpen: true), layout.HasWideGaps),
                options,
                leaveOpen: false
            )
            : CsvReader.Create(text, options, leaveOpen: true);

    private bool StartsWithAny(IReadOnlyList<string> prefixes) =>
        !IsQuoted(0) && prefixes.Any(prefix => Chars(0).StartsWith(prefix.Trim(), StringComparison.Ordinal));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsComment()
    {
        if (_layout.Comments is not { } rule)
            return HasCommentPrefix;
        var hasMark = !StartsWithDigit && Utf8(0) is [var first, ..] && CommentRule.IsMark((char)first);
        return hasMark && (rule.IsComment(this, FitsHeader(), _layout.SplitsWords) ?? throw AmbiguousComment());
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool RepeatsHeader()
    {
        if (_layout.RepeatableHeader is not { } names || StartsWithDigit || FieldCount != names.Length)
            return false;
        for (var field = 0; field < names.Length; field++)
        {
            if (!Utf8(field).SequenceEqual(names[field]))
                return false;
        }

        return true;
    }

    private void Skip()
    {
        // A title or a comment may have a stray quote, as long as that swallows no other line.
        var isName = _layout.NameLines.Contains(Line);
        var isComment = Line > _layout.HeaderLine && !IsQuoted(0) && !RepeatsHeader();
        var swallowsLines = (HasBadQuote || isComment) && _reader.RawRecord.ContainsAny("\r\n"u8);
        if (Line < _layout.FooterLine && (swallowsLines || (isName && HasBadQuote)))
            throw BadQuote();
        if (!isName && Width > 0)
            Skipped?.Add(Line);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsBlank()
    {
        if (_layout.IsOurs || Width > 0)
            return false;

        // A lone "" is how writers keep a missing value from looking like a blank line.
        var isMissingValue = IsOneColumn && (IsQuoted(0) || _layout.BlankLinesAreMissing == true);
        return !isMissingValue;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool FitsHeader()
    {
        if (FieldCount == _layout.Names.Length || (FieldCount == 0 && IsOneColumn))
            return true;

        // Other programs may leave out unnamed fields at the end, or add empty ones.
        return !_layout.IsOurs && FieldCount >= _namedColumns && Width <= _layout.Names.Length;
    }

    private bool IsBadlyQuoted(int field) => IsQuoted(field) && !IsWellQuoted(_reader.GetRawSpan(field).Trim(" \t"u8));

    private static bool IsWellQuoted(ReadOnlySpan<byte> field)
    {
        if (field.Length < 2 || field[^1] != '"')
            return false;
        var inside = field[1..^1];
        return inside.Count((byte)'"') == 2 * inside.Count("\"\""u8);
    }

    private InvalidDataException TooLong(long line, Exception? inner) =>
        _layout.Error(
            $"the record at line {line} is longer than the limit of {CsvLayout.MaxRecordBytes >> 20} MiB. "
                + "Look there for a quote that is not closed.",
            inner
        );

    private InvalidDataException BadQuote() =>
        _layout.Error(
            $"line {Line} has a quote that is not closed, or text after a closing quote. "
                + "Close it, and double any quote inside a quoted field."
        );

    private InvalidDataException AmbiguousBlank(long line) =>
        _layout.Error(
            $"line {line} is blank, which in a file of one column may be a missing value. "
                + "Set BlankLinesAreMissing in CsvReadOptions to true or false."
        );

    private InvalidDataException AmbiguousComment() =>
        _layout.Error(
            $"line {Line} may be a row, or one that has been commented out. "
                + $"Set CommentPrefixes in CsvReadOptions: to [\"{Chars(0)[0]}\"] to leave it out, or to [] to keep it."
        );

    private InvalidDataException WrongFieldCount()
    {
        var fields = FieldCount == 1 ? "field" : "fields";
        var fix = _layout.IsOurs
            ? "The file has been damaged or edited; mend that line."
            : "Mend that line, or set Separator, HeaderLine, FooterRows or CommentPrefixes in CsvReadOptions.";
        if (!_layout.IsOurs && FieldCount == _layout.Names.Length + 1)
            fix += " If each row starts with its name, set HasRowNames.";
        if (!_layout.IsOurs && !StartsWithDigit)
            fix += $" The file may have several tables. {CsvLayout.ChooseOneTable}";
        return _layout.Error($"line {Line} has {FieldCount} {fields}, not {_layout.Names.Length}. {fix}");
    }
}
