using System.Text.RegularExpressions;

namespace SimRecorder;

/// <summary>Tells the comments in a table from its rows, which may start with # or @ too.</summary>
/// <param name="ValueColumns">For each column, whether the first rows have numbers or dates in it.</param>
/// <param name="Missing">The words that may stand among those.</param>
internal sealed partial record CommentRule(bool[] ValueColumns, MissingValues Missing)
{
    /// <summary>The marks with which comments above the table start.</summary>
    public string KnownMarks { get; init; } = "";

    [GeneratedRegex(@"^#([A-Z/0_]+[!?]|N/A|N/D|NV|##+)\z")]
    private static partial Regex SpreadsheetError { get; }

    public static bool IsMark(char first) => first is '#' or '@';

    /// <summary>
    /// Whether the mark that a record starts with stands apart, as in <c># a note</c> and not in a colour.
    /// </summary>
    public static bool HasLooseMark(ReadOnlySpan<char> firstField, int width, bool splitsWords) =>
        firstField switch
        {
            [_] => splitsWords || width == 1,
            [var mark, var next, ..] => char.IsWhiteSpace(next) || next == mark || next == '!',
            _ => false,
        };

    /// <param name="record">Its first field starts with a mark.</param>
    /// <param name="fits">Whether it has a field for each column.</param>
    /// <param name="splitsWords">Whether spaces separate the fields.</param>
    /// <returns>Null if it may as well be a row.</returns>
    public bool? IsComment(CsvRecords record, bool fits, bool splitsWords)
    {
        var first = record.Chars(0).ToString();
        var isAlone = record.Width == 1;
        var isLoose = HasLooseMark(first, record.Width, splitsWords);
        var isAmongValues = ValueColumns is [true, ..];
        var isRuler = isAlone && first.StartsWith("##", StringComparison.Ordinal) && ValueColumns.Length > 1;
        if (fits && !isRuler && (Missing.Contains(first) || SpreadsheetError.IsMatch(first)))
            return false;

        // A spreadsheet quotes a comment that has the separator in it.
        if (record.IsQuoted(0))
            return isAmongValues && isLoose && isAlone;
        if (!fits || (splitsWords && first.Length == 1))
            return isLoose || isAmongValues || isAlone;

        var others = KindsWhereValuesBelong(record);
        if (
            isAmongValues
            && !isLoose
            && !others.Contains(CellKind.Name)
            && CellKinds.Of(first.AsSpan(1), Missing) == CellKind.Value
        )
        {
            return null;
        }

        if (isAmongValues)
            return isLoose || isAlone || others.Contains(CellKind.Name);
        if (!isLoose || others.Contains(CellKind.Value))
            return false;

        // A row such as "# of visits,3 (1-5)" has no space after its commas, and a sentence has.
        var isSentence = others.Contains(CellKind.Name) && (splitsWords || record.HasSpaceAfterSeparator);
        return isSentence || KnownMarks.Contains(first[0]);
    }

    private List<CellKind> KindsWhereValuesBelong(CsvRecords record) =>
        [
            .. Enumerable
                .Range(0, ValueColumns.Length)
                .Skip(1)
                .Where(field => ValueColumns[field])
                .Select(field => CellKinds.Of(record.Chars(field), Missing)),
        ];
}
