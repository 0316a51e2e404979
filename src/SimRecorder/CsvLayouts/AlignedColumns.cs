using System.Text.RegularExpressions;

namespace SimRecorder;

/// <summary>
/// Finds a table whose columns have spaces between them. Text has spaces too, so it goes by the values.
/// </summary>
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
                && aligned.Records.TrueForAll(record => record is { StartsWithQuote: true, HasBadQuote: false });
        }

        if (other.Fit > 0)
            return BeatsSeparator(aligned, first, other);

        // A date may have spaces in it.
        return other.ValueColumnCount == 0 && BeatsOneColumn(aligned, first, other);
    }

    /// <summary>Whether single spaces are parts of cells, as in New Zealand, and only wider gaps end them.</summary>
    public static bool HaveSpacesInCells(LayoutSample wide, LayoutSample narrow)
    {
        if (wide.FieldCount < 2 || wide.ValueColumnCount < narrow.ValueColumnCount || FirstRow(wide) is not { } first)
            return false;

        // A program that quotes its text leaves no space in a cell without quotes.
        if (narrow.Records.TrueForAll(record => record.StartsWithQuote))
            return false;
        var splitsRows = narrow.Records.Exists(row => row.Line >= first.Line && row.Fields.Length != wide.FieldCount);
        return splitsRows && IsRegular(wide, first);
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

    private static bool IsRegular(LayoutSample sample, SampleRecord first) =>
        sample.Below(first).TrueForAll(record => record.Fields.Length == sample.FieldCount);

    // As with decimal commas, commas in brackets, or tabs that only pad.
    private static bool BeatsSeparator(LayoutSample aligned, SampleRecord first, LayoutSample other)
    {
        var startsWithNames =
            other.Fit == 1 && other.HasAmongValues(other.Full[0], CellKind.Name) && !HasDigitsApart(other.Full[0]);
        var otherHasHeader =
            startsWithNames
            || other.All.Exists(record => IsHeaderOf(other, record) && (other.Fit == 1 || record.HasOnlyNames));
        if (!IsRegular(aligned, first))
            return false;
        var hasHeader = HasHeader(aligned, first);
        var findsMoreValues = aligned.ValueColumnCount > other.ValueColumnCount;
        if (otherHasHeader || aligned.ValueColumnCount < aligned.FieldCount)
            return !otherHasHeader && hasHeader && findsMoreValues;
        var otherIsAsGood = other.Fit == 1 && other.Full.TrueForAll(record => !record.Kinds.Contains(CellKind.Name));
        return !otherIsAsGood || (other.Layout.Separator == '\t' && hasHeader);
    }

    private static bool HasHeader(LayoutSample sample, SampleRecord first) =>
        sample.All.Exists(record => record.Line < first.Line && IsHeaderOf(sample, record));

    private static bool IsHeaderOf(LayoutSample sample, SampleRecord record)
    {
        var names = record.HasMark ? CommentedHeader.WithoutMark(record, sample.Layout.SplitsWords) : record;
        return names.Fields.Length == sample.FieldCount
            && !names.HasValue
            && !record.HasBadQuote
            && !HasDigitsApart(names);
    }

    // As has a row that the wrong separator has split.
    private static bool HasDigitsApart(SampleRecord record) =>
        record.Fields.All(text => text.Split(' ').Any(word => NumberSpelling.IsNumber(word.Trim('(', ')'))));

    // Names, addresses and amounts with their units have a number among their words.
    private static bool BeatsOneColumn(LayoutSample aligned, SampleRecord first, LayoutSample lines)
    {
        var rows = aligned.Records.FindAll(record => record.Line >= first.Line);
        var full = rows.FindAll(row => row.Fields.Length == aligned.FieldCount);
        var hasHeader = HasHeader(aligned, first);
        var hasFraction = full.Exists(row =>
            row.Fields.Any(text => NumberSpelling.Classify(text, '.') == NumberKind.Real)
        );
        var isPlausible = hasFraction || !IsCsv(aligned);
        if (aligned.ValueColumnCount == aligned.FieldCount)
        {
            var isMostlyOtherText = !hasFraction && aligned.Records.Count > 2 * full.Count;
            var isBelowOneName =
                !hasHeader && aligned.Records.Count == rows.Count + 1 && aligned.All[0].Fields.Length == 1;
            return !IsCsv(aligned) || IsPadded(lines, first) || !(isBelowOneName || isMostlyOtherText);
        }

        if (full.Count < 0.9 * rows.Count && 2 * aligned.ValueColumnCount <= aligned.FieldCount)
            return false;
        if (IsPadded(lines, first) || full.TrueForAll(row => row.StartsWithQuote && !row.HasBadQuote))
            return true;

        if (aligned.ValueColumnCount > 1)
            return hasHeader || isPlausible;
        var textFields = Enumerable.Range(0, aligned.FieldCount).Where(field => !aligned.ValueColumns[field]);
        var textVaries = textFields.Any(field => full.Exists(row => row.Fields[field] != first.Fields[field]));
        return textVaries && (hasFraction || (isPlausible && (hasHeader || first == aligned.Records[0])));
    }

    private static bool IsPadded(LayoutSample lines, SampleRecord first)
    {
        var rows = lines.Records.FindAll(record => record.Line >= first.Line);
        return 2 * rows.Count(row => WideGap.IsMatch(row.Fields[0])) >= Math.Max(1, rows.Count);
    }

    private static bool IsCsv(LayoutSample sample) =>
        Path.GetFileName(sample.Layout.Content.Path).Contains(".csv", StringComparison.OrdinalIgnoreCase);
}
