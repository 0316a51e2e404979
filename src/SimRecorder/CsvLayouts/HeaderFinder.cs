namespace SimRecorder;

/// <summary>Finds the first line of a table's names, below any titles, settings and comments.</summary>
/// <param name="sample">The first records.</param>
/// <param name="options">What the user has settled.</param>
/// <param name="comments">Finds names in comments.</param>
internal sealed class HeaderFinder(LayoutSample sample, CsvReadOptions options, CommentedHeader comments)
{
    private List<SampleRecord> Records => sample.Records;

    /// <returns>Null if the table has none.</returns>
    /// <exception cref="InvalidDataException">That is not clear.</exception>
    public SampleRecord? Find()
    {
        var header = options.HeaderLine is null ? Detect() : sample.All[0];
        return header is null ? null : comments.Names(header);
    }

    private SampleRecord? Detect()
    {
        if (sample.All[0].Fields[0].StartsWith("BehaviorSpace results", StringComparison.Ordinal))
            return OfBehaviorSpace();
        var header = RowNames.HeaderIn(sample, options) ?? BelowTitles();
        CheckNoRowsAbove(header ?? Records[0]);
        return header;
    }

    private SampleRecord? BelowTitles()
    {
        var top = sample.Layout.IsAligned ? new AlignedHeader(sample, options, comments).Find() : FirstBelowTitles();
        var isClear = (sample.StandsOut(top) && !UnitsRow.MayBe(top, sample)) || HasHeadings(top);
        if (!isClear && (top == Records[0] || top.HasValue) && comments.Above(top) is { } commented)
            return commented;
        if (!isClear && IsPlainlyARow(top))
            return null;
        if (!isClear)
            CheckIsNoRow(top);
        CheckIsOnlyHeader(top);
        return top;
    }

    // NetLogo's settings may be as wide as its table.
    private SampleRecord OfBehaviorSpace()
    {
        var isSpreadsheet = sample.All[0].Fields.Any(text => text.StartsWith("Spreadsheet", StringComparison.Ordinal));
        var header = Records.Find(record => record.Fields.Contains("[run number]") || record.Fields.Contains("[step]"));
        if (header is { HasValue: false } && !isSpreadsheet)
            return header;
        throw sample.Layout.Error(
            "it is BehaviorSpace output without one table of runs and steps. "
                + "Have NetLogo write table output, or set HeaderLine in CsvReadOptions to read a part."
        );
    }

    private SampleRecord FirstBelowTitles()
    {
        if (sample.FieldCount == 1 && IsTitledColumn())
            return Records[1];

        // A lone cell above a wider table is a title.
        var first = sample.FieldCount < 2 ? Records[0] : Records.Find(record => record.Width > 1) ?? Records[0];

        // So is any other short line, but only if what follows is clearly a header: otherwise a row would be lost to
        // it.
        var fullWidth = sample.Full.Max(record => record.Width);
        var firstFull = sample.Full.Find(record => record.Width == fullWidth)!;
        var isClearlyHeader = firstFull.HasOnlyNames && sample.Below(firstFull).Exists(record => record.HasValue);
        var isUpperHalf = options.HeaderRows > 1 && first.Fields.Length == sample.FieldCount;
        return firstFull.Line > first.Line && isClearlyHeader && !isUpperHalf ? firstFull : first;
    }

    // A title, a gap, a name, and then nothing but values.
    private bool IsTitledColumn() =>
        Records is [_, { Fields.Length: 1, FollowsBlankLine: true, HasOnlyNames: true }, _, ..]
        && !Records.Skip(2).Any(record => record.StartsWithName);

    // Above the labels of the rows there is a name, or an empty corner.
    private bool HasHeadings(SampleRecord top)
    {
        var hasWord = top
            .Fields.Zip(top.Kinds)
            .Any(cell => cell is { First: not ("" or "NA"), Second: not CellKind.Value });
        var hasCorner = top.Fields[0].Length == 0 && sample.Below(top).TrueForAll(row => row.Fields[0].Length > 0);
        return top.HasValue && (hasCorner || hasWord) && ValueHeadings.AreIn(top, sample);
    }

    // A program that writes comments or aligned columns would have put a header in a comment, or in words.
    private bool IsPlainlyARow(SampleRecord top)
    {
        var isFromSolver = sample.Layout.SplitsWords || sample.All[0].HasLooseMark;
        var hasOnlyValues = top.HasValue && !top.Kinds.Contains(CellKind.Name) && !top.Fields.Contains("");
        var isAboveNames = Records is [_, var next, ..] && sample.StandsOut(next);
        return isFromSolver && top == Records[0] && hasOnlyValues && !isAboveNames && !MayBeYears(top);
    }

    private bool MayBeYears(SampleRecord top) =>
        top.Fields.All(text => text.Length == 4 && text.All(char.IsAsciiDigit)) && ValueHeadings.AreIn(top, sample);

    private void CheckIsNoRow(SampleRecord top)
    {
        // Below what seemed a title, even one value suggests that the title was the header.
        var isBelowTitle = top != Records[0];
        var isLikeRows = sample.HasAmongValues(top, CellKind.Value) && !sample.HasAmongValues(top, CellKind.Name);
        if (top.HasOnlyValues || isLikeRows || (isBelowTitle && top.HasValue))
        {
            var skip = isBelowTitle ? $", with SkipLines = {top.Line - 1} for the lines above" : "";
            throw sample.Layout.Error(
                $"line {top.Line} has values where names were expected. "
                    + $"Set HeaderLine in CsvReadOptions to the line of the names, or to 0 if there is none{skip}."
            );
        }
    }

    // Numbers are never a title.
    private void CheckNoRowsAbove(SampleRecord header)
    {
        var row = Records.Find(record =>
            record.Line < header.Line
            && record.Width > 1
            && record.Fields.Take(record.Width).All(text => NumberSpelling.IsNumber(text))
        );
        if (row is not null)
        {
            throw sample.Layout.Error(
                $"it has several tables: line {row.Line} is a row of numbers, and line {header.Line} starts another. "
                    + CsvLayout.ChooseOneTable
            );
        }
    }

    // Settings that are as wide as the table look like a header with a few rows.
    private void CheckIsOnlyHeader(SampleRecord top)
    {
        var below = sample.Below(top);
        var index = below.FindLastIndex(record => sample.HasAmongValues(record, CellKind.Name));
        if (index < 0 || index == below.Count - 1 || options.HeaderRows is not null)
            return;
        var second = below[index];
        var areNames =
            second.HasOnlyNames
            && second.Fields.Distinct().Count() == sample.FieldCount
            && !UnitsRow.Is(second, sample);
        if (!areNames || second.Fields.SequenceEqual(top.Fields))
            return;

        var isSetOff = second.FollowsBlankLine && !below[index + 1].FollowsBlankLine;
        var settings = below[..index];
        var isBelowSettings =
            sample.ValueColumnCount > 1 && index > 0 && (index == 1 || settings.TrueForAll(IsSetting));
        if (isSetOff || isBelowSettings)
        {
            throw sample.Layout.Error(
                $"line {top.Line} and line {second.Line} both look like a header. Set HeaderLine in CsvReadOptions: "
                    + $"to {second.Line} if the lines above that are settings, or to {top.Line} if all are rows."
            );
        }

        bool IsSetting(SampleRecord record) => sample.HasAmongValues(record, CellKind.Name);
    }
}
