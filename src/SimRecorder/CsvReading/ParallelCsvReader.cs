namespace SimRecorder;

/// <summary>Parses a few chunks of a file that we wrote at once, ahead of whoever reads the rows.</summary>
internal static class ParallelCsvReader
{
    private const int MostColumns = 100;
    private const int FewestRows = 20_000;
    private const int ChunkBytes = 128 << 10;

    public static bool Suits(CsvLayout layout, long rows) => layout.Names.Length <= MostColumns && rows >= FewestRows;

    /// <summary>
    /// Gives the rows in order. A null stands for a fault, or a very long record.
    /// </summary>
    public static IEnumerable<RowBatch?> Read(
        CsvLayout layout,
        Schema columns,
        (int Field, FieldParser Parser)[] wanted
    )
    {
        using var text = layout.Content.Open();
        var parsers = ReadAhead.Rooms(() => new ChunkParser(columns));
        foreach (var parser in ReadAhead.InOrder(TextChunk.Cut(text, ChunkBytes).Zip(parsers, Plan)))
            yield return parser.Rows;

        Pending<ChunkParser> Plan(TextChunk chunk, ChunkParser parser) =>
            new(parser, [new(() => parser.Parse(chunk.Records, layout, wanted))]);
    }
}
