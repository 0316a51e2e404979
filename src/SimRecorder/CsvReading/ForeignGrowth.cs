namespace SimRecorder;

/// <summary>
/// Reads the lines that another program has added to its file, by what was inferred from those before.
/// </summary>
internal static class ForeignGrowth
{
    // Until a file is longer than the sample that its layout comes from, that may change.
    private const int FewestRows = 1000;

    /// <summary>The text up to its last line feed. Null if it has none nearby, or its bytes do not show them.</summary>
    public static CsvContent? WholeLines(CsvContent content, FileStream file)
    {
        var end = new byte[Math.Min(content.Fingerprint.Length, CsvContent.BlockBytes)];
        var start = content.Fingerprint.Length - end.Length;
        file.SafeFileHandle.ReadExactly(end, start);
        var lineEnd = end.AsSpan().LastIndexOf((byte)'\n');
        var isWide = end.Contains((byte)0);
        return content.IsCompressed || isWide || lineEnd < 0 ? null : content with { TextLength = start + lineEnd + 1 };
    }

    /// <param name="before">Its findings take in those of the new lines, so it cannot grow twice.</param>
    /// <param name="lines">The whole lines that the file has now.</param>
    /// <param name="options">What the user has settled.</param>
    /// <returns>
    /// Null if the whole file must be read again: for a fault, or a cell that changes a column's type.
    /// </returns>
    public static InferredCsv? TryGrow(InferredCsv before, CsvContent lines, CsvReadOptions options)
    {
        var (old, rows) = (before.Scan.Layout, before.Source.CountRows());
        var endedWithLine = old.Content.TextLength != long.MaxValue;
        var isSpent = before.Scan.Findings.RowCount != rows;
        if (!endedWithLine || isSpent || rows < FewestRows || old.Names.Length == 1 || options.FooterRows > 0)
            return null;

        var layout = old.GrownTo(lines, rows);
        try
        {
            if (Scan(layout.Near(rows).Part, options) is not { } added)
                return null;
            var findings = before.Scan.Findings;
            var quotedEverything = findings.QuotesEverything;
            findings.Add(added.Findings);
            var scan = before.Scan with { Layout = layout, Kept = null };
            var columns = ForeignColumns.Infer(scan, options, outdated: null);
            var readsAlike = AreAlike(columns, before.Columns) && findings.QuotesEverything == quotedEverything;
            var hasTotal = options.FooterRows is null && findings.LoneTotalLine is not null;
            return readsAlike && !hasTotal
                ? new(new ForeignSource(scan, columns, isComplete: true), scan, columns)
                : null;
        }
        catch (InvalidDataException)
        {
            // Only a reading from the start can name the line.
            return null;
        }
    }

    private static RowScan? Scan(CsvLayout part, CsvReadOptions options)
    {
        using var text = part.OpenText();
        return RowScan.Of(text, part, options with { UseTemporaryFile = false });
    }

    private static bool AreAlike(ForeignColumns left, ForeignColumns right) =>
        left.DecimalMark == right.DecimalMark && left.Schema.ToString() == right.Schema.ToString();
}
