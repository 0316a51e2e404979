namespace SimRecorder;

/// <summary>Finds a header that is written as a comment, as NumPy and gnuplot have it.</summary>
/// <param name="sample">The table below it.</param>
/// <param name="split">Splits a line of aligned names that have spaces in them.</param>
internal sealed class CommentedHeader(LayoutSample sample, Func<SampleRecord, SampleRecord?> split)
{
    private bool SplitsWords => sample.Layout.SplitsWords;

    public static SampleRecord WithoutMark(SampleRecord record, bool splitsWords)
    {
        var first = WithoutMark(record.Fields[0]);
        var rest = record.Fields[1..];
        if (splitsWords)
        {
            // The names may be a list with commas, though the rows are not.
            var words = first.Length == 0 || first == "@" ? rest : [first.TrimStart('@'), .. rest];
            return record.With(Array.ConvertAll(words, word => word.TrimEnd(',')));
        }

        // "#", "# of cars" and "#cars" beside "cars" are names as they stand.
        var isName = first.Length == 0 || first.StartsWith("of ", StringComparison.Ordinal) || rest.Contains(first);
        return isName ? record : record.With([first is ['"', .. var inside, '"'] ? inside : first, .. rest]);
    }

    public static string WithoutMark(string text) => text.TrimStart().TrimStart('#', '!', '%').TrimStart();

    /// <summary>The comment that names the columns, among those just above a row.</summary>
    public SampleRecord? Above(SampleRecord row)
    {
        // Above one column of text, nothing tells a comment from its name.
        if (
            sample is { FieldCount: 1, ValueColumnCount: 0 }
            || sample.All is [{ Fields: ["#"] }, { HasMark: false, Fields.Length: 1 }, ..]
        )
        {
            return sample.All[0] is { HasMark: true } first && first != row ? first : null;
        }

        var previous = SplitsWords
            ? sample.Records.FindLast(record => record.Line < row.Line && !record.IsRuler)?.Line ?? 0
            : 0;
        var comments = sample.All.FindAll(record =>
            record.HasMark
            && record.Line > previous
            && record.Line < row.Line
            && !record.IsRuler
            && record.Fields is not ["#"]
        );
        if (
            comments is [.., var names, var last]
            && IsUnits(last)
            && CanName(names)
            && !(Bare(last).HasOnlyLetters && Bare(names).IsLikeTitle)
        )
        {
            return names;
        }

        if (comments is [.., var numbered, _] && FirstNameBelow(numbered) is not null)
            return numbered;

        if (!SplitsWords && sample.FieldCount > 1)
        {
            return comments.FindLast(comment => CanName(comment) && sample.StandsOut(Bare(comment)))
                ?? comments.Find(CanName);
        }

        // Too many sentences have as many words as there are columns, so only settings may come between.
        var index = comments.FindLastIndex(comment => !IsSetting(comment));
        if (index < 0 || !CanName(comments[index]))
            return null;
        var hasUpperHalf = index > 0 && AlignedHeader.IsUpperHalf(Bare(comments[index - 1]), comments[index], sample);
        return comments[hasUpperHalf ? index - 1 : index];
    }

    /// <summary>The names of a record that is known to be the header.</summary>
    public SampleRecord Names(SampleRecord record)
    {
        var names = record.HasMark ? Bare(record) : record;
        if (FirstNameBelow(record) is { } firstName)
            return names.With([firstName, .. names.Fields[1..]]);
        if (!SplitsWords || names.Fields.Length == sample.FieldCount)
            return names;

        // As in "# Columns: t x y".
        if (names.Fields is [[.., ':'] or "FIELDS" or "%", .. var rest] && rest.Length == sample.FieldCount)
            return names.With(rest);

        // The mark may head the numbers of the rows.
        var countsRows =
            sample.Full is [{ Fields: ["1", _, ..] }, { Fields: ["2", ..] }, ..] && !sample.ValueColumns[1];
        return countsRows && record.Fields is ["#", ..] && record.Fields.Length == sample.FieldCount
            ? record
            : split(record) ?? names;
    }

    private SampleRecord Bare(SampleRecord comment) => WithoutMark(comment, SplitsWords);

    private bool IsUnits(SampleRecord comment) => UnitsRow.IsInComment(Bare(comment), sample);

    private bool IsSetting(SampleRecord comment)
    {
        var words = Bare(comment);
        var hasHeadings =
            words.Fields.Length == sample.FieldCount && words.Kinds.Count(kind => kind == CellKind.Value) > 1;
        return words.Fields is ["SET", ..]
            || words.Fields.Contains("=")
            || (words.HasValue && !hasHeadings && !CanName(comment));
    }

    // Probes are numbered in one comment, and the next names the column to their left.
    private string? FirstNameBelow(SampleRecord record)
    {
        if (!SplitsWords || sample.FieldCount < 2 || !record.HasMark)
            return null;
        var kinds = Bare(record).Kinds;
        var isNumbered = kinds.Length == sample.FieldCount && kinds.Skip(1).All(kind => kind == CellKind.Value);
        var next = sample.All.Find(other => other.Line > record.Line);
        return isNumbered && next is { HasMark: true } && Bare(next) is { Fields: [var name], StartsWithName: true }
            ? name
            : null;
    }

    private bool CanName(SampleRecord comment)
    {
        // Among a plot's commands, "@TYPE xy" is one more.
        if (
            comment.Fields[0].StartsWith('@')
            && sample.All.Exists(other => other != comment && other is { HasLooseMark: true, Fields: [['@', ..], ..] })
        )
        {
            return false;
        }

        var names = Names(comment);
        if (names.Fields.Length != sample.FieldCount || names.Width < Math.Min(2, sample.FieldCount))
            return false;
        var isSetting =
            names.Fields.All(text => text.Contains('=')) || names.Fields[0].Contains(": ", StringComparison.Ordinal);
        var hasNamesBeside = !SplitsWords && sample.HasAmongValues(names, CellKind.Name);
        var isRow = names.HasValue && !hasNamesBeside && !ValueHeadings.AreIn(names, sample);
        return !isSetting && !isRow && !(SplitsWords && names.IsProse);
    }
}
