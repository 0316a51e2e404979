namespace SimRecorder;

/// <summary>The first records of a file that are not blank, as one separator splits them.</summary>
internal sealed class LayoutSample
{
    private const int MostRecords = 200;
    private const int MostMarkedRecords = 5000;
    private const int MostBytes = 1 << 20;

    private LayoutSample(CsvLayout layout, List<SampleRecord> all)
    {
        Layout = layout;
        All = all;

        // In a column of colours or tags, nearly every record has a mark.
        Records = all.FindAll(record => !record.HasMark);
        if (Records.Count < 2 && all.Exists(record => record.HasMark && !record.HasLooseMark))
            Records = all.FindAll(record => !record.HasLooseMark && !IsLoneComment(record));
        if (Records.Count == 0)
            Records = all;

        // Prose above aligned columns has all numbers of words.
        FieldCount = UsualFieldCount(layout.IsAligned ? [.. Records.Skip(Records.Count / 3)] : Records);
        Full = Records.FindAll(record => record.Fields.Length == FieldCount);

        bool IsLoneComment(SampleRecord record) =>
            record is { HasMark: true, Fields.Length: 1 } && all[^1].Fields.Length > 1;
    }

    public CsvLayout Layout { get; }

    public List<SampleRecord> All { get; }

    /// <summary>Without those that seem to be comments.</summary>
    public List<SampleRecord> Records { get; }

    /// <summary>The number of fields that most records have.</summary>
    public int FieldCount { get; }

    /// <summary>The records that have it.</summary>
    public List<SampleRecord> Full { get; }

    /// <summary>For each column, whether it has more values than names, well below any header.</summary>
    public bool[] ValueColumns => field ??= FindValueColumns();

    public int ValueColumnCount => ValueColumns.Count(isValues => isValues);

    /// <summary>The share of records that have the usual number of fields, unless that is one.</summary>
    public double Fit => FieldCount < 2 ? 0 : Full.Count(record => !record.HasBadQuote) / (double)Records.Count;

    public static LayoutSample Read(KeptStart start, CsvLayout layout, long firstLine, CsvReadOptions options)
    {
        var missing = MissingValues.AmongValues(options);
        var all = new List<SampleRecord>();
        var (bytes, marked) = (0, 0);
        var followsBlank = false;
        using var text = new DecodedText(start.Look(), layout);
        using var records = new CsvRecords(text, layout);
        while (
            all.Count - marked < MostRecords && marked < MostMarkedRecords && bytes < MostBytes && records.ReadRecord()
        )
        {
            if (records.Line >= firstLine && records.Width > 0)
            {
                all.Add(Describe(records, layout, options, missing) with { FollowsBlankLine = followsBlank });
                marked += all[^1].HasMark ? 1 : 0;
                bytes += records.Bytes;
            }

            followsBlank = records.Width == 0;
        }

        return new LayoutSample(layout, all);
    }

    /// <summary>Whether a record has something of this kind in a column of values.</summary>
    public bool HasAmongValues(SampleRecord record, CellKind kind) => CountAmongValues(record, kind) > 0;

    public int CountAmongValues(SampleRecord record, CellKind kind) =>
        record.Kinds.Zip(ValueColumns).Count(cell => cell.Second && cell.First == kind);

    /// <summary>Whether a record has names where the rows have values, and no value there.</summary>
    public bool StandsOut(SampleRecord record) =>
        HasAmongValues(record, CellKind.Name) && !HasAmongValues(record, CellKind.Value);

    public List<SampleRecord> Below(SampleRecord record) => Records.FindAll(other => other.Line > record.Line);

    private static SampleRecord Describe(
        CsvRecords records,
        CsvLayout layout,
        CsvReadOptions options,
        MissingValues missing
    )
    {
        // One field past the limit is enough to refuse the file.
        var positions = Enumerable.Range(0, Math.Min(records.FieldCount, CsvLayout.MaxColumns + 1));
        string[] fields = [.. positions.Select(field => records.Text(field).Trim())];
        var startsWithMark =
            options.CommentPrefixes is null && fields[0] is [var first, ..] && CommentRule.IsMark(first);
        var isLoose = startsWithMark && CommentRule.HasLooseMark(fields[0], records.Width, layout.SplitsWords);

        // A spreadsheet quotes a comment that has the separator in it, and pads it.
        var isPadded = isLoose && records.Width == 1 && fields.Length > 1;
        var isAttribute = !isLoose && fields is [['@', ..], _, ..] && !layout.SplitsWords;
        var hasMark =
            startsWithMark && !isAttribute && !missing.Contains(fields[0]) && (!records.IsQuoted(0) || isPadded);
        return new SampleRecord(records.Line, fields, missing)
        {
            HasBadQuote = records.HasBadQuote,
            StartsWithQuote = records.IsQuoted(0),
            QuotesEverything = positions.All(records.IsQuoted),
            HasMark = hasMark || records.HasCommentPrefix,
            HasLooseMark = (hasMark && isLoose) || records.HasCommentPrefix,
        };
    }

    private static List<SampleRecord> LowerHalf(List<SampleRecord> records) =>
        [.. records.TakeLast(Math.Max(1, records.Count / 2))];

    // Of counts that are equally common, the greater: the others are titles.
    private static int UsualFieldCount(List<SampleRecord> records)
    {
        if (records.Count == 0)
            return 0;
        var frequencies = records.CountBy(record => record.Fields.Length);
        return frequencies.MaxBy(frequency => (frequency.Value, frequency.Key)).Key;
    }

    private bool[] FindValueColumns()
    {
        // A header may come again, where a run was restarted.
        var rows = LowerHalf([
            .. Full.Where((row, index) => index == 0 || row.HasValue || !row.Fields.SequenceEqual(Full[0].Fields)),
        ]);
        return
        [
            .. Enumerable
                .Range(0, FieldCount)
                .Select(field => Count(field, CellKind.Value) > Count(field, CellKind.Name)),
        ];

        int Count(int field, CellKind kind) => rows.Count(row => row.Kinds[field] == kind);
    }
}
