namespace SimRecorder;

/// <summary>Hashes of rows, which are the same in every process.</summary>
internal static class RowHashes
{
    private const ulong Null = SplitMix64.Step;

    /// <summary>One for each row, of its cells from a column on.</summary>
    public static ulong[] Of(RowBatch batch, int firstColumn = 0)
    {
        var rows = new ulong[batch.RowCount];
        for (var column = firstColumn; column < batch.Schema.Columns.Count; column++)
            AddColumn(batch, column, rows);
        return rows;
    }

    private static void AddColumn(RowBatch batch, int column, ulong[] rows)
    {
        var cells = batch.Buffer.Columns[column];
        for (var row = 0; row < rows.Length; row++)
            rows[row] = Mix(rows[row], HashOf(cells, batch.Start + row));
    }

    // The commonest numbers are not spelled, which would take longer than the run.
    private static ulong HashOf(ColumnBuffer cells, int row) =>
        cells.Column.Type switch
        {
            _ when cells.IsNull(row) => Null,
            var type when type == typeof(double) => BitConverter.DoubleToUInt64Bits(cells.As<double>()[row]),
            var type when type == typeof(long) => (ulong)cells.As<long>()[row],
            var type when type == typeof(int) => (ulong)cells.As<int>()[row],
            _ => HashOf(cells.Format(row)!),
        };

    // FNV-1a.
    public static ulong HashOf(string text)
    {
        var hash = 0xCBF2_9CE4_8422_2325;
        foreach (var letter in text)
            hash = (hash ^ letter) * 0x100_0000_01B3;
        return hash;
    }

    public static ulong Mix(ulong before, ulong next) => SplitMix64.Finish((before * 31) + next + SplitMix64.Step);
}
