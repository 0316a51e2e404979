namespace SimRecorder;

/// <summary>
/// Reads a column that is stored as bytes. It converts an entry of a dictionary once, and text keeps its codes.
/// </summary>
internal sealed class BytesDecoder<T>(Func<ReadOnlySpan<byte>, T> convert) : ColumnDecoder
{
    private const int FewEntries = 16;

    public override Type Type => typeof(T);

    public override ColumnBuffer Read(StoredChunk chunk, int rows, SchemaColumn column, ColumnCells cells)
    {
        // Code 0 stands for null.
        List<T> entries = [default!];
        List<byte[]> firstEntries = [];
        var codes = cells.Stored<int>(rows);
        var levels = cells.Levels(rows);
        var present = chunk.ReadCodes(codes.AsSpan(0, rows), levels, Add);
        ColumnCells.SpreadOverRows(codes, present, levels);

        var values = cells.Values<T>(rows);
        if (entries is List<string?> texts)
            return TextBuffer.Of(column, new CodedText([.. texts], codes), rows, (string?[])(object)values);
        for (var row = 0; row < rows; row++)
            values[row] = entries[codes[row]];
        return column.Scalar.Wrap(column, values, present < rows ? cells.NullFlags(levels) : null);

        int Add(ReadOnlySpan<byte> bytes)
        {
            // A chunk names its entries anew every few thousand rows, which would leave garbage.
            if (entries.Count <= FewEntries)
            {
                for (var i = 0; i < firstEntries.Count; i++)
                {
                    if (bytes.SequenceEqual(firstEntries[i]))
                        return i + 1;
                }

                firstEntries.Add(bytes.ToArray());
            }

            entries.Add(convert(bytes));
            return entries.Count - 1;
        }
    }
}
