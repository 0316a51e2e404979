namespace SimRecorder;

/// <summary>Finds the separator, the header and the comments of a file from its first records.</summary>
internal static class LayoutDetector
{
    public static CsvLayout Detect(KeptStart start, CsvContent content, CsvReadOptions options)
    {
        var layout = new CsvLayout(content, ',') { Encoding = options.Encoding };
        using var text = new DecodedText(start.Look(), layout);
        var declared = SeparatorDetector.Declared(text);
        var ignored = Math.Max(options.SkipLines, declared is null ? 0 : 1);
        var firstLine = Math.Max(options.HeaderLine ?? 0, ignored + 1L);
        var given = options.Separator ?? declared;
        layout = layout with
        {
            Separator = given ?? ',',
            ActualEncoding = text.ActualEncoding,
            BlankLinesAreMissing = options.BlankLinesAreMissing,
            CommentPrefixes = options.CommentPrefixes ?? [],
        };
        var sample = given is null
            ? SeparatorDetector.Best(layout, SampleWith)
            : SeparatorDetector.Given(layout, SampleWith);
        CheckSize(sample, options);
        CheckHasNoVectors(sample);

        var header =
            options.HeaderLine == 0
                ? null
                : new HeaderFinder(sample, options, new CommentedHeader(sample, SplitNames)).Find();
        layout = header is null ? WithoutHeader(sample, ignored) : HeaderRows.Read(header, sample, options);
        return options.CommentPrefixes is null
            ? layout with
            {
                Comments = CommentsOf(sample, layout, options),
            }
            : layout;

        LayoutSample SampleWith(CsvLayout candidate) => LayoutSample.Read(start, candidate, firstLine, options);

        SampleRecord? SplitNames(SampleRecord record)
        {
            var line = LineOf(start, layout, record.Line);
            var names = AlignedColumns.SplitNames(
                record.HasMark ? CommentedHeader.WithoutMark(line) : line,
                sample.FieldCount
            );
            return names is null ? null : record.With(names);
        }
    }

    private static CsvLayout WithoutHeader(LayoutSample sample, int ignoredLines)
    {
        var names = sample.Records[0].Fields.Select((_, index) => $"Column{index + 1}");
        return sample.Layout with { HeaderLine = ignoredLines, Names = [.. names] };
    }

    private static CommentRule CommentsOf(LayoutSample sample, CsvLayout layout, CsvReadOptions options)
    {
        var sure = sample
            .All.Where(record => record.HasLooseMark && !layout.NameLines.Contains(record.Line))
            .Where(record => record.Line < layout.HeaderLine || record.Fields.Length != sample.FieldCount);
        return new CommentRule(sample.ValueColumns, MissingValues.AmongValues(options))
        {
            KnownMarks = string.Concat(sure.Select(record => record.Fields[0][0]).Distinct()),
        };
    }

    // With its spaces, which its fields no longer show. The sample has shown it to be within the limit for a record.
    private static string LineOf(KeptStart start, CsvLayout layout, long number)
    {
        using var lines = new StreamReader(new DecodedText(start.Look(), layout));
        for (var line = 1L; line < number; line++)
            lines.ReadLine();
        return lines.ReadLine() ?? "";
    }

    // Split at its spaces, a vector would give cells such as "(1.5".
    private static void CheckHasNoVectors(LayoutSample sample)
    {
        static bool HasVector(SampleRecord row) =>
            row.Fields.Any(text => text is ['(' or '[', .. var first] && NumberSpelling.IsNumber(first));
        if (sample.Layout.SplitsWords && sample.Full is [.., var last] && HasVector(last))
        {
            throw sample.Layout.Error(
                $"line {sample.Full.Find(HasVector)!.Line} has a vector in brackets, and a cell holds one number. "
                    + "Delete the brackets, and name each part in the header, or "
                    + "have the program write the parts apart."
            );
        }
    }

    private static void CheckSize(LayoutSample sample, CsvReadOptions options)
    {
        var layout = sample.Layout;
        if (sample.All.Count == 0 && options.HeaderLine > 0)
            throw layout.Error($"it has no line {options.HeaderLine}. Correct HeaderLine.");
        if (sample.All.Count == 0 && options.SkipLines > 0)
            throw layout.Error($"it has nothing below line {options.SkipLines}. Correct SkipLines.");
        if (sample.All.Count == 0)
            throw layout.Error("it is empty. A table needs at least a header.");
        if (sample.All.Find(record => record.Fields.Length > CsvLayout.MaxColumns) is { } wide)
        {
            throw layout.Error(
                $"line {wide.Line} has more than {CsvLayout.MaxColumns} columns, which is the limit. "
                    + "Put the long side of the table in its rows."
            );
        }
    }
}
