namespace SimRecorder;

/// <summary>What was found in one block of rows. Its job fills it in.</summary>
internal sealed class ScannedBlock
{
    /// <summary>Null if its chunk could not be read apart from the others.</summary>
    public BlockFindings? Findings { get; set; }

    /// <summary>Where the store has it, if it does.</summary>
    public long? Start { get; set; }
}

/// <summary>Looks at the cells of a file block by block, on all cores, and stores them.</summary>
internal sealed class BlockScanner(CsvLayout layout, CsvReadOptions options, CellStore? store)
{
    private const int ChunkBytes = 512 << 10;

    private readonly (MissingValues, MissingValues) _missing = (
        MissingValues.AmongValues(options),
        MissingValues.InText(options)
    );

    public SkippedLines Skipped { get; } = new();

    /// <summary>
    /// Whether a file is worth cutting into chunks, and can be. In one column, a blank line depends on the rows around
    /// it.
    /// </summary>
    public static bool SuitsChunks(CsvLayout layout) =>
        layout.Content.Fingerprint.Length >= 2 * ChunkBytes && layout.Names.Length > 1;

    /// <summary>
    /// This thread splits all the text into cells, so it can take any record, and name the line of a fault.
    /// </summary>
    public IEnumerable<ScannedBlock> InOnePiece(Stream text)
    {
        using var records = new CsvRecords(text, layout) { Skipped = Skipped };
        foreach (var scanned in ReadAhead.InOrder(CellBlock.Split(records, layout).Select(Plan)))
            yield return scanned;

        Pending<ScannedBlock> Plan(CellBlock block)
        {
            var scanned = new ScannedBlock();
            return new(scanned, [new(() => Scan(block, scanned))], block.IsFull);
        }
    }

    /// <summary>Each thread splits its own chunks.</summary>
    public IEnumerable<ScannedBlock> InChunks(Stream text)
    {
        var linesBefore = 0L;
        var blocks = ReadAhead.Rooms(() => new CellBlock(layout.Names.Length));
        foreach (var (scanned, skipped) in ReadAhead.InOrder(TextChunk.Cut(text, ChunkBytes).Zip(blocks, Plan)))
        {
            Skipped.Add(skipped);
            yield return scanned;
        }

        Pending<(ScannedBlock, SkippedLines)> Plan(TextChunk chunk, CellBlock block)
        {
            var (scanned, skipped, before) = (new ScannedBlock(), new SkippedLines(), linesBefore);

            // The next chunk starts with the last line end of this one.
            linesBefore += CountLineEnds(chunk.Records) - 1;
            return new((scanned, skipped), [new(ScanChunk)]);

            void ScanChunk()
            {
                if (TryFill(block, chunk.Records, before, skipped))
                    Scan(block, scanned);
            }
        }
    }

    private static int CountLineEnds(ReadOnlySpan<byte> text)
    {
        var returns = text.Count((byte)'\r');
        return text.Count((byte)'\n') + (returns == 0 ? 0 : returns - text.Count("\r\n"u8));
    }

    private bool TryFill(CellBlock block, ArraySegment<byte> chunk, long linesBefore, SkippedLines skipped)
    {
        using var text = new MemoryStream(chunk.Array!, chunk.Offset, chunk.Count);
        using var records = new CsvRecords(text, layout) { LinesBefore = linesBefore, Skipped = skipped };
        try
        {
            block.Fill(records, takesAll: true);
            return chunk.Count > 0;
        }
        catch (InvalidDataException)
        {
            return false;
        }
    }

    private void Scan(CellBlock block, ScannedBlock scanned)
    {
        scanned.Findings = BlockFindings.Of(block, _missing);
        scanned.Start = store?.TryAdd(block);
    }
}
