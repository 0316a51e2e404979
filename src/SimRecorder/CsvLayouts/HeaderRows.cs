using System.Text;

namespace SimRecorder;

/// <summary>
/// Reads the names and units of a table from the first line of its header and those that belong to it.
/// </summary>
internal static class HeaderRows
{
    /// <exception cref="InvalidDataException">The next row may or may not belong to the header.</exception>
    public static CsvLayout Read(SampleRecord first, LayoutSample sample, CsvReadOptions options)
    {
        var repeatable = sample.StandsOut(first) ? Array.ConvertAll(first.Fields, Encoding.UTF8.GetBytes) : null;
        if (RowNames.AreBelow(first, sample, options))
            first = first.With(["", .. first.Fields]);
        var next = new Queue<SampleRecord>(Following(first, sample));
        SampleRecord? unitsRow = null;
        if (next.TryPeek(out var below) && AreUnitsAndNames(first, below, sample, options))
            (unitsRow, first, repeatable) = (first, next.Dequeue(), null);
        List<SampleRecord> levels = [first];
        var count = options.HeaderRows ?? CountLevels(first, next, sample, options);
        while (levels.Count < count)
            levels.Add(next.TryDequeue(out var level) ? level : throw TooFewRows(sample));

        var names = levels.Count == 1 ? first.Fields : Join(levels);
        var lines = levels.ConvertAll(level => level.Line);
        if (levels.Count > 1 && next.TryPeek(out var index) && NamesIndex(index, first, names))
        {
            names = [.. names.Select((name, field) => FieldOf(index, field) is { Length: > 0 } own ? own : name)];
            lines.Add(next.Dequeue().Line);
        }

        if (unitsRow is null && next.TryPeek(out var row) && IsUnits(row, sample, options))
            unitsRow = next.Dequeue();
        if (unitsRow is not null)
            lines = [.. lines.Append(unitsRow.Line).Order()];

        // Among aligned columns, it is not known which a short row leaves out.
        var hasUnits = unitsRow is not null && !(sample.Layout.SplitsWords && unitsRow.Fields.Length < names.Length);
        string[] units = hasUnits ? [.. names.Select((_, field) => UnitsRow.UnitOf(FieldOf(unitsRow!, field)))] : [];
        var last = next.TryPeek(out var ruler) && IsRuler(ruler, sample) ? ruler.Line : lines[^1];
        return sample.Layout with
        {
            Names = names,
            Units = units,
            NameLines = [.. lines],
            HeaderLine = last,
            RepeatableHeader = repeatable,
        };
    }

    // Single letters above names may as well be their first level.
    private static bool AreUnitsAndNames(
        SampleRecord upper,
        SampleRecord lower,
        LayoutSample sample,
        CsvReadOptions options
    ) =>
        options is { HeaderRows: null, HasUnitsRow: not false }
        && UnitsRow.Is(upper, sample)
        && (!upper.HasOnlyLetters || options.HasUnitsRow == true)
        && lower is { HasOnlyNames: true, HasMark: false, IsRuler: false }
        && lower.Fields.Length == sample.FieldCount
        && sample.StandsOut(lower)
        && !UnitsRow.Is(lower, sample)
        && !UnitsRow.MayBe(lower, sample);

    private static bool IsUnits(SampleRecord row, LayoutSample sample, CsvReadOptions options)
    {
        if (options.HasUnitsRow is { } given)
            return given;
        if (row.HasMark)
            return UnitsRow.IsInComment(row, sample);
        return (options.HeaderRows is null || UnitsRow.IsBracketed(row)) && UnitsRow.Is(row, sample);
    }

    // Units or more names may stand in a comment too, below names that do.
    private static IEnumerable<SampleRecord> Following(SampleRecord first, LayoutSample sample)
    {
        var isCommented = sample.All.Exists(record => record.Line == first.Line && record.HasMark);
        foreach (var record in sample.All.Where(record => record.Line > first.Line))
        {
            if (!record.HasLooseMark && !(record.HasMark && sample.Layout.SplitsWords))
            {
                yield return record with
                {
                    HasMark = false,
                };
                continue;
            }

            var bare = CommentedHeader.WithoutMark(record, sample.Layout.SplitsWords) with { HasMark = true };
            var goesOn =
                isCommented
                && sample.Layout.SplitsWords
                && AlignedHeader.IsUpperHalf(first, bare, sample)
                && IsLowerHalf(bare);
            if (record.Line == first.Line + 1 && (goesOn || UnitsRow.IsInComment(bare, sample)))
                yield return bare;
        }

        bool IsLowerHalf(SampleRecord words) =>
            words.Fields.Length == sample.FieldCount
            && words is { HasOnlyNames: true, IsProse: false, Fields: not ["SET", ..] };
    }

    // In a table of text, dashes may be a row.
    private static bool IsRuler(SampleRecord record, LayoutSample sample) =>
        record.IsRuler
        && (sample.Layout.SplitsWords || record.Fields.Length < sample.FieldCount || sample.ValueColumnCount > 0);

    private static int CountLevels(
        SampleRecord first,
        Queue<SampleRecord> next,
        LayoutSample sample,
        CsvReadOptions options
    )
    {
        if (options.HasUnitsRow is not null || next.Count < 2)
            return 1;
        var (second, third) = (next.Peek(), next.ElementAt(1));
        var isBelowFirst = second.Fields.Length == first.Fields.Length && second.Fields.Length == sample.FieldCount;
        if (!isBelowFirst || second.IsRuler || IsUnits(second, sample, options))
            return 1;

        // Below a name that pandas repeats, the second level may be numbers.
        if (HasRepeats(first.Fields) && first.Fields[0].Length == 0 && third is { Width: 1, StartsWithName: true })
            return 2;
        if (!sample.StandsOut(second))
            return 1;

        var overValues = first.Fields.Where((_, field) => sample.ValueColumns[field]).ToList();
        var below = second.Fields.Where((text, field) => sample.ValueColumns[field] && text.Length > 0).ToList();
        var spansColumns = overValues.Skip(1).Contains("") || HasRepeats(overValues);
        var hasEmptyCorner = first.Fields[0].Length == 0 && second.Fields[0].Length == 0;
        var differ = below.Distinct().Count() > 1;
        if ((spansColumns && differ) || hasEmptyCorner)
            return IsThirdLevel(third, sample) ? 3 : 2;

        // Words that come again further down are not part of the header.
        if (
            !second.HasMark
            && next.Skip(2).Any(row => !sample.StandsOut(row) && sample.HasAmongValues(row, CellKind.Name))
        )
        {
            return 1;
        }

        var hasNoText = second.Fields.Where((_, field) => !sample.ValueColumns[field]).All(text => text.Length == 0);
        var mayBeUnits = below.Count > 1 && UnitsRow.MayBe(second, sample) && (hasNoText || !below.Contains("-"));
        return (hasNoText && differ) || mayBeUnits || second.HasMark ? throw Ambiguous(first, second, sample) : 1;
    }

    private static bool HasRepeats(IEnumerable<string> names) =>
        names.Where(name => name.Length > 0).CountBy(name => name).Any(count => count.Value > 1);

    private static bool IsThirdLevel(SampleRecord third, LayoutSample sample) =>
        third.Fields[0].Length == 0 && sample.StandsOut(third) && !UnitsRow.Is(third, sample);

    // Above the last level, an empty cell carries on the name to its left, as merged cells are saved.
    private static string[] Join(List<SampleRecord> levels)
    {
        var names = new string[levels.Max(level => level.Fields.Length)];
        var parts = new string[levels.Count];
        for (var field = 0; field < names.Length; field++)
        {
            var mayCarryOn = field > 0 && FieldOf(levels[^1], field).Length > 0;
            for (var level = 0; level < parts.Length; level++)
            {
                var part = FieldOf(levels[level], field);
                mayCarryOn &= part.Length == 0;
                parts[level] = mayCarryOn ? parts[level] : part;
            }

            names[field] = string.Join('_', parts.Where(part => part.Length > 0));
        }

        return names;
    }

    // pandas names its index in a row of its own, in columns that the rows above leave empty or give a level's name.
    private static bool NamesIndex(SampleRecord row, SampleRecord first, string[] names)
    {
        var filled = Enumerable.Range(0, row.Width).Where(field => row.Fields[field].Length > 0).ToList();
        var hasLevelName = filled is [0] && first.Fields[0].Length == 0 && HasRepeats(first.Fields);
        return !row.HasValue && (hasLevelName || filled.TrueForAll(field => names.ElementAtOrDefault(field) == ""));
    }

    private static string FieldOf(SampleRecord record, int field) => record.Fields.ElementAtOrDefault(field) ?? "";

    private static InvalidDataException TooFewRows(LayoutSample sample) =>
        sample.Layout.Error("it has fewer rows than its header should take. Correct HeaderRows.");

    private static InvalidDataException Ambiguous(SampleRecord first, SampleRecord second, LayoutSample sample) =>
        sample.Layout.Error(
            $"line {second.Line} has words where the rows below it have values. In CsvReadOptions, set HasUnitsRow to "
                + $"true if they are units, HeaderRows to 2 if they go on with the names of line {first.Line}, "
                + $"HeaderLine to {second.Line} if they are the names, or HeaderRows to 1 if they are a row."
        );
}
