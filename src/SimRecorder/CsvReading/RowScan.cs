namespace SimRecorder;

/// <summary>The one pass over the rows of another program's file.</summary>
/// <param name="Layout">The layout by which they were read, with the line of its footer.</param>
/// <param name="Findings">What they show.</param>
/// <param name="Skipped">The lines that are not among them.</param>
/// <param name="Kept">Their cells, if those have been kept.</param>
internal sealed record RowScan(CsvLayout Layout, BlockFindings Findings, SkippedLines Skipped, KeptCells? Kept)
    : IDisposable
{
    /// <summary>Reads the text. Only a footer needs the file to be opened again.</summary>
    /// <returns>Null if it has a fault or a very long record. <see cref="InOnePiece"/> then finds out which.</returns>
    public static RowScan? Of(Stream text, CsvLayout layout, CsvReadOptions options)
    {
        if (options.FooterRows is not > 0)
            return Read(text, layout, options, BlockScanner.SuitsChunks(layout));
        return InOnePiece(layout with { FooterLine = FindFooter(text, layout, options.FooterRows.Value) }, options);
    }

    public static RowScan InOnePiece(CsvLayout layout, CsvReadOptions options)
    {
        using var text = layout.OpenText();
        return Read(text, layout, options, inChunks: false)!;
    }

    /// <summary>For a scan that is of no use after all.</summary>
    public void Dispose() => Kept?.Store.Dispose();

    private static RowScan? Read(Stream text, CsvLayout layout, CsvReadOptions options, bool inChunks)
    {
        var store = options.UseTemporaryFile ? CellStore.TryCreate(layout.Content) : null;
        RowScan? scan = null;
        try
        {
            var scanner = new BlockScanner(layout, options, store);
            var findings = new BlockFindings(Array.ConvertAll(layout.Names, _ => new ColumnEvidence()));
            var kept = store is null ? null : new KeptCells(store, []);
            foreach (var block in inChunks ? scanner.InChunks(text) : scanner.InOnePiece(text))
            {
                if (block.Findings is null)
                    return null;
                findings.Add(block.Findings);
                if (block.Start is { } start)
                    kept?.Blocks.Add((start, (int)block.Findings.RowCount));
                else
                    kept = null;
            }

            return scan = new RowScan(layout, findings, scanner.Skipped, kept);
        }
        finally
        {
            if (scan?.Kept is null)
                store?.Dispose();
        }
    }

    private static long FindFooter(Stream text, CsvLayout layout, int footerRows)
    {
        var lastLines = new Queue<long>();
        using var records = new CsvRecords(text, layout);
        while (records.ReadRecord())
        {
            if (records.Line > layout.HeaderLine && records.Width > 0)
                lastLines.Enqueue(records.Line);
            if (lastLines.Count > footerRows)
                lastLines.Dequeue();
        }

        return lastLines.Count > 0 ? lastLines.Peek() : long.MaxValue;
    }
}

/// <summary>All the cells of a file, and where each block of them is, in order.</summary>
internal sealed record KeptCells(CellStore Store, List<(long Start, int Rows)> Blocks);
