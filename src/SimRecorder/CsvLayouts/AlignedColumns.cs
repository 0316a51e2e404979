using System.Text.RegularExpressions;

namespace SimRecorder;

/// <summary>Finds a table whose columns have spaces between them. Text has spaces too, so it goes by the values.</summary>
internal static partial class AlignedColumns
{
    // A word in brackets belongs to the one before it, as in "Time (s)".
    [GeneratedRegex(@"[^\s(\[]\S*(\s+(\([^()]*\)|\[[^\[\]]*\]))?")]
    private static partial Regex NameWithUnit { get; }

    [GeneratedRegex(@"\s{2,}|\t")]
    private static partial Regex WideGap { get; }

    /// <param name="aligned">The records as spaces split them.</param>
    /// <param name="other">As the best of the other separators does.</param>
    public static bool AreLikelier(LayoutSample aligned, LayoutSample other)
    {
        if (aligned.FieldCount < 2 || aligned.Records.Count == 0)
            return false;
        if (FirstRow(aligned) is not { } first)
        {
            return other.Fit == 0
                && aligned.Records.TrueForAll(record => record is { QuotesEverything: true, HasBadQuote: false });
        }

        if (other.Fit > 0)
            return BeatsSeparator(aligned, first, other);

        // A date may have spaces in it.
        return other.ValueColumnCount == 0 && BeatsOneColumn(aligned, first, other);
    }

    /// <summary>The first record that has values where most rows have them.</summary>
    public static SampleRecord? FirstRow(LayoutSample sample) =>
        sample.Full.Find(record =>
            sample.CountAmongValues(record, CellKind.Value) > sample.CountAmongValues(record, CellKind.Name)
        );

    /// <summary>Splits a line of names that have spaces in them.</summary>
    /// <returns>Null if that does not give so many.</returns>
    public static string[]? SplitNames(string line, int count)
    {
        var byGaps = WideGap.Split(line.Trim());
        if (byGaps.Length == count)
            return byGaps;
        string[] withUnits = [.. NameWithUnit.Matches(line).Select(match => match.Value)];
        return withUnits.Length == count ? withUnits : null;
    }

    // As with decimal commas, or with tabs that only pad.
    private static bool BeatsSeparator(LayoutSample aligned, SampleRecord first, LayoutSample other)
    {
        var isAllValues = aligned.ValueColumnCount == aligned.FieldCount;
        var isRegular = aligned.Below(first).TrueForAll(record => record.Fields.Length == aligned.FieldCount);
        var otherHasHeader = other.All.Exists(record =>
            IsHeaderOf(other, record) && (other.Fit == 1 || record.HasOnlyNames)
        );
        if (!isAllValues || !isRegular || otherHasHeader)
            return false;
        var otherIsAsGood = other.Fit == 1 && other.Full.TrueForAll(record => !record.Kinds.Contains(CellKind.Name));
        return !otherIsAsGood
            || (other.Layout.Separator == '\t' && aligned.All.Exists(record => IsHeaderOf(aligned, record)));
    }

    private static bool IsHeaderOf(LayoutSample sample, SampleRecord record)
    {
        var names = record.HasMark ? CommentedHeader.WithoutMark(record, sample.Layout.SplitsWords) : record;
        return names.Fields.Length == sample.FieldCount && !names.HasValue;
    }

    // Names, addresses and amounts with their units have a number among their words.
    private static bool BeatsOneColumn(LayoutSample aligned, SampleRecord first, LayoutSample lines)
    {
        var rows = aligned.Records.FindAll(record => record.Line >= first.Line);
        var full = rows.FindAll(row => row.Fields.Length == aligned.FieldCount);
        if (aligned.ValueColumnCount == aligned.FieldCount)
        {
            return !IsCsv(aligned)
                || IsPadded(lines, first)
                || aligned.All is not [{ Fields.Length: 1, HasMark: false }, ..];
        }

        if (full.Count < 0.9 * rows.Count && 2 * aligned.ValueColumnCount <= aligned.FieldCount)
            return false;
        if (IsPadded(lines, first) || full.TrueForAll(row => row.StartsWithQuote && !row.HasBadQuote))
            return true;

        var hasHeader = aligned.All.Exists(record => record.Line < first.Line && IsHeaderOf(aligned, record));
        var textFields = Enumerable.Range(0, aligned.FieldCount).Where(field => !aligned.ValueColumns[field]);
        var textVaries = textFields.Any(field => full.Exists(row => row.Fields[field] != first.Fields[field]));
        var hasFraction = full.Exists(row =>
            row.Fields.Any(text => NumberSpelling.Classify(text, '.') == NumberKind.Real)
        );
        if (aligned.ValueColumnCount > 1)
            return hasHeader || !IsCsv(aligned);
        return hasHeader && textVaries && (hasFraction || !IsCsv(aligned));
    }

    private static bool IsPadded(LayoutSample lines, SampleRecord first)
    {
        var rows = lines.Records.FindAll(record => record.Line >= first.Line);
        return 2 * rows.Count(row => WideGap.IsMatch(row.Fields[0])) >= Math.Max(1, rows.Count);
    }

    private static bool IsCsv(LayoutSample sample) =>
        Path.GetFileName(sample.Layout.Content.Path).Contains(".csv", StringComparison.OrdinalIgnoreCase);
}
