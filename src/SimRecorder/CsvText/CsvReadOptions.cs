using System.Text;

namespace SimRecorder;

/// <summary>
/// Settles what a CSV file leaves open. Immutable. A file with a sidecar that fits it needs none of this.
/// </summary>
public sealed record CsvReadOptions
{
    /// <summary>
    /// The character between fields. A space also stands for the gaps between aligned columns. By default a comma,
    /// semicolon, tab, bar or space is detected.
    /// </summary>
    public char? Separator
    {
        get;
        init => field = value is { } separator ? CsvSeparator.Checked(separator) : null;
    }

    /// <summary>
    /// The encoding of a file that has no byte-order mark. By default it must be UTF-8.
    /// </summary>
    public Encoding? Encoding { get; init; }

    /// <summary>
    /// The line of the column names, counted from 1, or 0 if there is none. By default it is detected.
    /// </summary>
    public int? HeaderLine
    {
        get;
        init
        {
            if (value < 0)
            {
                throw new ArgumentOutOfRangeException(
                    nameof(HeaderLine),
                    value,
                    "Pass a line number, or 0 for no header."
                );
            }

            field = value;
        }
    }

    /// <summary>
    /// How many rows the names take, from 1 to 10, not counting one of units. The parts of a name are joined, as in
    /// <c>wealth_mean</c>. By default it is detected.
    /// </summary>
    public int? HeaderRows
    {
        get;
        init
        {
            if (value is < 1 or > 10)
                throw new ArgumentOutOfRangeException(nameof(HeaderRows), value, "Pass a number from 1 to 10.");
            field = value;
        }
    }

    /// <summary>
    /// Whether the row below the names has units, which go into the labels. By default it is detected.
    /// </summary>
    public bool? HasUnitsRow { get; init; }

    /// <summary>
    /// Whether each row starts with a field for which the header has no place, as R writes it. By default that is
    /// detected if the field is quoted.
    /// </summary>
    public bool? HasRowNames { get; init; }

    /// <summary>How many lines at the top to ignore, such as titles above a table that has no header.</summary>
    public int SkipLines
    {
        get;
        init
        {
            if (value < 0)
                throw new ArgumentOutOfRangeException(nameof(SkipLines), value, "Pass a number that is not negative.");
            field = value;
        }
    }

    /// <summary>
    /// How the lines start that are comments; an empty list for none. By default those that start with <c>#</c> or
    /// <c>@</c> are, unless they look like rows.
    /// </summary>
    public IReadOnlyList<string>? CommentPrefixes
    {
        get;
        init
        {
            if (value is not null && value.Any(string.IsNullOrWhiteSpace))
                throw new ArgumentException("A prefix is blank. Pass one such as \"#\".", nameof(CommentPrefixes));
            field = value is null ? null : [.. value];
        }
    }

    /// <summary>
    /// How many rows at the end are totals or notes, and are left out. By default none, but a last row called Total is
    /// refused until this is set.
    /// </summary>
    public int? FooterRows
    {
        get;
        init
        {
            if (value < 0)
                throw new ArgumentOutOfRangeException(nameof(FooterRows), value, "Pass a number that is not negative.");
            field = value;
        }
    }

    /// <summary>A point or a comma. The other then groups thousands. By default it is detected.</summary>
    public char? DecimalSeparator
    {
        get;
        init
        {
            if (value is not (null or '.' or ','))
                throw new ArgumentOutOfRangeException(nameof(DecimalSeparator), value, "Pass '.' or ','.");
            field = value;
        }
    }

    /// <summary>Whether 01/02/2024 is in February. By default it is detected.</summary>
    public bool? DayFirst { get; init; }

    /// <summary>
    /// The latest year that two digits can stand for: with 2049, 49 is 2049 and 50 is 1950. Needed for such dates.
    /// </summary>
    public int? TwoDigitYearMax
    {
        get;
        init
        {
            if (value is < 100 or > 9999)
                throw new ArgumentOutOfRangeException(nameof(TwoDigitYearMax), value, "Pass a year, such as 2049.");
            field = value;
        }
    }

    /// <summary>
    /// Whether <c>(12)</c> and <c>12-</c> are negative numbers. By default they are in a column that also has plain
    /// numbers, and none with a minus in front.
    /// </summary>
    public bool? AccountingNegatives { get; init; }

    /// <summary>
    /// What stands for a missing value, besides an empty field. Unless this is set, so do words such as <c>None</c> and
    /// <c>missing</c>, in a column that is otherwise not text.
    /// </summary>
    public IReadOnlyList<string> MissingValues
    {
        get;
        init => field = [.. value];
    } = SimRecorder.MissingValues.UsualWords;

    /// <summary>
    /// In a file of one column, whether a blank line is a missing value or just blank. Needed if there is one between
    /// its values.
    /// </summary>
    public bool? BlankLinesAreMissing { get; init; }

    /// <summary>Columns to keep as text whatever they look like.</summary>
    public IReadOnlyList<string> TextColumns
    {
        get;
        init => field = [.. value];
    } = [];

    /// <summary>Whether to take off the apostrophe that guards text such as <c>'=1+1</c>. On by default.</summary>
    public bool UndoFormulaGuard { get; init; } = true;

    /// <summary>
    /// Whether the cells of a long file may be kept in a temporary file, so that it is parsed only once. On by default.
    /// </summary>
    public bool UseTemporaryFile { get; init; } = true;
}
