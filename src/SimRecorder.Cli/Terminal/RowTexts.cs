namespace SimRecorder.Cli;

internal static class RowTexts
{
    /// <summary>Each row as its cells are spelled in CSV, with null for a null.</summary>
    public static IEnumerable<string?[]> Texts(this Recording table) =>
        from batch in table.ReadBatches()
        from row in Enumerable.Range(0, batch.RowCount)
        select batch.Schema.Columns.Select((_, column) => batch.GetText(row, column)).ToArray();
}
