namespace SimRecorder;

/// <summary>A header that is written as a comment, as NumPy and gnuplot have it.</summary>
internal static class CommentedHeader
{
    private static readonly string[] WordsOfProse =
    [
        "=",
        "by",
        "of",
        "the",
        "with",
        "from",
        "for",
        "and",
        "is",
        "on",
        "using",
    ];

    /// <summary>The names, if the record is a comment that can name the sample's columns.</summary>
    /// <param name="comment">A record with a mark.</param>
    /// <param name="sample">The table below it.</param>
    /// <param name="split">Splits a line of aligned names that have spaces in them.</param>
    public static SampleRecord? NamesIn(
        SampleRecord comment,
        LayoutSample sample,
        Func<SampleRecord, SampleRecord?> split
    )
    {
        if (comment.Fields[0].StartsWith('@') || comment.IsRuler)
            return null;
        var names = Names(comment, sample, split);
        if (names.Fields.Length != sample.FieldCount || names.Width == 0)
            return null;
        var isSetting =
            names.Fields.All(text => text.Contains('=')) || names.Fields[0].Contains(": ", StringComparison.Ordinal);
        var isProse =
            sample.Layout.SplitsWords && names.Fields.Any(text => WordsOfProse.Contains(text) || text.EndsWith(':'));
        var isPadding = names.Width == 1 && sample.FieldCount > 1;
        var isRow =
            names.HasValue && !sample.HasAmongValues(names, CellKind.Name) && !ValueHeadings.AreIn(names, sample);
        return isSetting || isProse || isPadding || isRow ? null : names;
    }

    /// <summary>The names of a record that is known to be the header.</summary>
    public static SampleRecord Names(SampleRecord record, LayoutSample sample, Func<SampleRecord, SampleRecord?> split)
    {
        var names = record.HasMark ? WithoutMark(record, sample.Layout.SplitsWords) : record;
        if (!sample.Layout.SplitsWords || names.Fields.Length == sample.FieldCount)
            return names;

        // As in "# Columns: t x y".
        if (names.Fields is [[.., ':'] or "FIELDS", .. var rest] && rest.Length == sample.FieldCount)
            return names.With(rest);

        // The mark may head the numbers of the rows.
        var numbersRows = record.Fields is ["#", ..] && record.Fields.Length == sample.FieldCount && CountsRows(sample);
        return numbersRows ? record : split(record) ?? names;
    }

    public static SampleRecord WithoutMark(SampleRecord record, bool splitsWords)
    {
        var first = WithoutMark(record.Fields[0]);
        var rest = record.Fields[1..];
        if (first.Length == 0 && splitsWords)
            return record.With(rest);

        // "#", "# of cars" and "#cars" beside "cars" are names as they stand.
        var isName = first.Length == 0 || first.StartsWith("of ", StringComparison.Ordinal) || rest.Contains(first);
        return isName ? record : record.With([first, .. rest]);
    }

    public static string WithoutMark(string text) => text.TrimStart().TrimStart('#', '!', '%').TrimStart();

    private static bool CountsRows(LayoutSample sample) =>
        sample.Full is [{ Fields: ["1", ..] }, { Fields: ["2", ..] }, ..] && !sample.ValueColumns[1];
}
