namespace SimRecorder;

/// <summary>R starts each row with its name, and leaves no place for that in the header.</summary>
internal static class RowNames
{
    /// <returns>Null unless the table has them.</returns>
    public static SampleRecord? HeaderIn(LayoutSample sample, CsvReadOptions options)
    {
        var header = sample.Records.FindLast(record => record.Line < sample.Full[0].Line);
        return header is not null && AreBelow(header, sample, options) ? header : null;
    }

    public static bool AreBelow(SampleRecord header, LayoutSample sample, CsvReadOptions options)
    {
        if (options.HasRowNames is { } given)
            return given;

        // Without R's quotes, a name may as well be missing at the end.
        var rows = sample.Full;
        var isOneShort =
            header.Fields.Length == sample.FieldCount - 1 && rows.Exists(row => row.Width == sample.FieldCount);
        var areNames =
            rows.TrueForAll(row => row.StartsWithQuote) && rows.DistinctBy(row => row.Fields[0]).Count() == rows.Count;
        var startsAsData = rows[0].Fields[0] == "1" || (!rows[0].QuotesEverything && !sample.StandsOut(rows[0]));
        return isOneShort && areNames && startsAsData;
    }
}
