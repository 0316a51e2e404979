namespace SimRecorder;

/// <summary>One run's rows of a table, in memory until they are packed.</summary>
/// <param name="schema">The recorded columns.</param>
internal sealed class KeptRows(Schema schema)
{
    private const int MostBytes = 4 << 20;

    // What a run's buffers, schema and timeline take besides.
    private const int BytesPerBuffer = 1024;
    private const int BytesPerText = 24;

    private readonly List<RowBuffer> _buffers = [];
    private readonly int _rowBytes = MostBytes / schema.RowsIn(MostBytes, min: 1, max: MostBytes);

    public long Bytes { get; private set; } = BytesPerBuffer;

    public IEnumerable<RowBatch> Batches => _buffers.Select(rows => rows.Slice(0, rows.Capacity));

    /// <returns>False if the table is too large to be worth packing.</returns>
    public bool TryAdd(RowBatch batch)
    {
        var bytes = Bytes + ((long)batch.RowCount * _rowBytes) + TextBytes(batch);
        if (bytes > MostBytes)
            return false;
        var copy = new RowBuffer(schema, batch.RowCount);
        batch.Buffer.CopyRange(batch.Start, copy, 0, batch.RowCount);
        _buffers.Add(copy);
        Bytes = bytes;
        return true;
    }

    private static long TextBytes(RowBatch batch)
    {
        var bytes = 0L;
        for (var column = 0; column < batch.Schema.Columns.Count; column++)
        {
            if (batch.Schema.Columns[column].Type != typeof(string))
                continue;
            foreach (var text in batch.Values<string?>(column))
                bytes += text is null ? 0 : BytesPerText + (text.Length * sizeof(char));
        }

        return bytes;
    }
}
