namespace SimRecorder;

/// <summary>Reads the names and units of a table from the first line of its header and those that belong to it.</summary>
internal static class HeaderRows
{
    /// <exception cref="InvalidDataException">The next row may or may not belong to the header.</exception>
    public static CsvLayout Read(SampleRecord first, LayoutSample sample, CsvReadOptions options)
    {
        if (RowNames.AreBelow(first, sample, options))
            first = first.With(["", .. first.Fields]);
        var next = new Queue<SampleRecord>(Following(first, sample));
        List<SampleRecord> levels = [first];
        var count = options.HeaderRows ?? CountLevels(first, next, sample, options);
        while (levels.Count < count)
            levels.Add(next.TryDequeue(out var level) ? level : throw TooFewRows(sample));

        var names = levels.Count == 1 ? first.Fields : Join(levels);
        var lines = levels.ConvertAll(level => level.Line);
        if (levels.Count > 1 && next.TryPeek(out var index) && NamesIndex(index, names, sample))
        {
            names = [.. names.Select((name, field) => name.Length > 0 ? name : FieldOf(index, field))];
            lines.Add(next.Dequeue().Line);
        }

        string[] units = [];
        if (
            next.TryPeek(out var row)
            && (
                options.HasUnitsRow
                ?? (options.HeaderRows is null || UnitsRow.IsBracketed(row)) && UnitsRow.Is(row, sample)
            )
        )
        {
            units = [.. names.Select((_, field) => UnitsRow.UnitOf(FieldOf(row, field)))];
            lines.Add(next.Dequeue().Line);
        }

        var last = next.TryPeek(out var ruler) && IsRuler(ruler, sample) ? ruler.Line : lines[^1];
        return sample.Layout with { Names = names, Units = units, NameLines = [.. lines], HeaderLine = last };
    }

    // Units may stand in a comment too, below names that do.
    private static IEnumerable<SampleRecord> Following(SampleRecord first, LayoutSample sample) =>
        from record in sample.All
        where record.Line > first.Line
        let bare = record.HasLooseMark ? CommentedHeader.WithoutMark(record, sample.Layout.SplitsWords) : record
        where !record.HasLooseMark || (record.Line == first.Line + 1 && UnitsRow.IsBracketed(bare))
        select bare;

    // Between separators, dashes may be a row of missing values.
    private static bool IsRuler(SampleRecord record, LayoutSample sample) =>
        record.IsRuler && (sample.Layout.SplitsWords || record.Fields.Length < sample.FieldCount);

    private static int CountLevels(
        SampleRecord first,
        Queue<SampleRecord> next,
        LayoutSample sample,
        CsvReadOptions options
    )
    {
        if (options.HasUnitsRow is not null || next.Count < 2)
            return 1;
        var second = next.Peek();
        var isBelowFirst = second.Fields.Length == first.Fields.Length && second.Fields.Length == sample.FieldCount;
        if (!isBelowFirst || !sample.StandsOut(second) || second.IsRuler || UnitsRow.Is(second, sample))
            return 1;

        var overValues = first.Fields.Where((_, field) => sample.ValueColumns[field]).ToList();
        var below = second.Fields.Where((_, field) => sample.ValueColumns[field]).ToList();
        var textFields = Enumerable.Range(0, sample.FieldCount).Where(field => !sample.ValueColumns[field]).ToList();
        var spansColumns = overValues.Skip(1).Contains("") || overValues.Distinct().Count() < overValues.Count;
        var hasEmptyCorner = first.Fields[0].Length == 0 && second.Fields[0].Length == 0;
        if ((spansColumns && below.Distinct().Count() > 1) || hasEmptyCorner)
            return next.ElementAt(1) is var third && IsThirdLevel(third, sample) ? 3 : 2;

        var hasNoText = textFields.TrueForAll(field => second.Fields[field].Length == 0);
        if (hasNoText && below.Distinct().Count(text => text.Length > 0) > 1)
            throw Ambiguous(first, second, sample);
        return 1;
    }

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

    // pandas names its index in a row of its own, in the columns that the rows above leave empty.
    private static bool NamesIndex(SampleRecord row, string[] names, LayoutSample sample) =>
        row.Width < sample.FieldCount
        && row.Width <= names.Length
        && !row.HasValue
        && names.Take(row.Width).All(name => name.Length == 0);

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
