using System.Text;

namespace SimRecorder;

/// <summary>How to find the rows and fields of a file.</summary>
internal sealed record CsvLayout(CsvContent Content, char Separator)
{
    public const int MaxRecordBytes = 8 << 20;
    public const int MaxColumns = 10_000;
    public const string ChooseOneTable =
        "To choose one, set HeaderLine in CsvReadOptions to the line of its names, "
        + "and FooterRows to the number of lines below it that are not blank.";

    /// <summary>Null for UTF-8, or for what a byte-order mark says.</summary>
    public Encoding? Encoding { get; init; }

    /// <summary>The encoding that the text proves to have.</summary>
    public Encoding ActualEncoding { get; init; } = Encoding.UTF8;

    /// <summary>Whether any run of spaces and tabs separates fields. The separator is then a space.</summary>
    public bool IsAligned { get; init; }

    /// <summary>Whether, among aligned columns, a single space is part of its field.</summary>
    public bool HasWideGaps { get; init; }

    /// <summary>Whether spaces separate the fields, aligned or not.</summary>
    public bool SplitsWords => Separator == ' ';

    /// <summary>The lines of the names and their units.</summary>
    public long[] NameLines { get; init; } = [];

    /// <summary>The records that start on this line or before it are not rows.</summary>
    public long HeaderLine { get; init; }

    /// <summary>Nor are those from this line on.</summary>
    public long FooterLine { get; init; } = long.MaxValue;

    /// <summary>The header's fields, some of which may be empty.</summary>
    public string[] Names { get; init; } = [];

    /// <summary>
    /// The first line of names in UTF-8, if it cannot be a row. A run that is restarted writes it again.
    /// </summary>
    public byte[][]? RepeatableHeader { get; init; }

    /// <summary>For each of the names, its unit or an empty string. Empty if the file has no row of them.</summary>
    public string[] Units { get; init; } = [];

    /// <summary>Null if no line is a comment, or the user has said which are.</summary>
    public CommentRule? Comments { get; init; }

    /// <inheritdoc cref="CsvReadOptions.CommentPrefixes"/>
    public IReadOnlyList<string> CommentPrefixes { get; init; } = [];

    /// <summary>Whether we wrote the file, in which case every space and blank line is data.</summary>
    public bool IsOurs { get; init; }

    /// <inheritdoc cref="CsvReadOptions.BlankLinesAreMissing"/>
    public bool? BlankLinesAreMissing { get; init; }

    /// <summary>For a file that has grown, where it ended the last few times that it was looked at.</summary>
    private (long Rows, long Bytes)[] EarlierEnds { get; init; } = [];

    /// <summary>The layout of the same file with more in it.</summary>
    /// <param name="content">Uncompressed, and with the present text as its start.</param>
    /// <param name="rows">The number in the present text, which ends with a line feed.</param>
    public CsvLayout GrownTo(CsvContent content, long rows)
    {
        const int MostKept = 1000;
        var end = (rows, Math.Min(Content.TextLength, Content.Fingerprint.Length));
        return this with { Content = content, EarlierEnds = [.. EarlierEnds.TakeLast(MostKept), end] };
    }

    /// <summary>The shortest end of the file that is known to have a row, and how many come before that.</summary>
    public (CsvLayout Part, long RowsBefore) Near(long row)
    {
        var (rows, bytes) = Array.FindLast(EarlierEnds, end => end.Rows <= row);
        if (bytes == 0)
            return (this, 0);

        // From the line end before it, which gives an empty line in the place of the header.
        return (this with { Content = Content with { Start = bytes - 1 }, HeaderLine = 1, NameLines = [] }, rows);
    }

    /// <summary>The text of another program's file, in UTF-8.</summary>
    public DecodedText OpenText() => new(Content.Open(), this);

    public InvalidDataException Error(string problem, Exception? inner = null) =>
        FileErrors.CannotRead(Content.Path, problem, inner);
}
