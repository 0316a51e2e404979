namespace SimRecorder;

/// <summary>
/// Fills the first rows of the added columns that are wanted, for a batch that starts with the inputs.
/// </summary>
/// <param name="batch">The rows.</param>
/// <param name="added">For each added column, its cells, or null if it is not wanted.</param>
internal delegate void FillColumns(RowBatch batch, ColumnBuffer?[] added);

/// <summary>A table with more columns, which are made from some of its own as it is read.</summary>
/// <param name="table">The table.</param>
/// <param name="inputs">The columns that the new ones are made from.</param>
/// <param name="added">The new ones.</param>
/// <param name="createFiller">Called for each reading.</param>
internal sealed class WidenedSource(
    TableView table,
    string[] inputs,
    SchemaColumn[] added,
    Func<FillColumns> createFiller
) : RecordingSource(new Schema([.. table.WithMarks().Schema.Columns, .. added]))
{
    /// <summary>False if the new columns come from a table that may lack rows.</summary>
    public bool AddsAll { get; init; } = true;

    public override bool IsComplete => table.IsComplete && AddsAll;

    public override IEnumerable<string> Paths => table.Paths;

    /// <summary>The table with one more column, each of whose cells is a function of one in another.</summary>
    /// <param name="table">The table.</param>
    /// <param name="input">The column to read. A null in it gives a null.</param>
    /// <param name="column">The new column.</param>
    /// <param name="compute">Given cells and a row, gives the new cell.</param>
    public static TableView Add(
        TableView table,
        string input,
        SchemaColumn column,
        Func<ColumnBuffer, int, ScalarValue> compute
    )
    {
        return table.WidenedTo(new WidenedSource(table, [input], [column], () => Fill));

        void Fill(RowBatch batch, ColumnBuffer?[] added)
        {
            var cells = batch.Buffer.Columns[0];
            for (var row = 0; row < batch.RowCount; row++)
            {
                var isNull = cells.IsNull(batch.Start + row);
                added[0]!.Fill(isNull ? ScalarValue.Null : compute(cells, batch.Start + row), row, 1);
            }
        }
    }

    public override long CountRows() => table.RowCount;

    public override IEnumerable<RowBatch> ReadBatches(Schema columns) => Widen(columns, own => own.ReadBatches());

    public override IEnumerable<RowBatch> ReadEnd(Schema columns, int rows) => Widen(columns, own => own.ReadEnd(rows));

    internal override IEnumerable<RowBatch> ReadNear(Schema columns, ValueRange range) =>
        table.Schema.Has(range.Column.Name) ? Widen(columns, own => own.ReadNear(range)) : ReadBatches(columns);

    private IEnumerable<RowBatch> Widen(Schema columns, Func<TableView, IEnumerable<RowBatch>> read)
    {
        var own = columns.Columns.Select(column => column.Name).Where(table.WithMarks().Schema.Has).ToList();
        var needed = table.Select(inputs.Union(own));
        var copies = own.ConvertAll(name => (From: needed.Schema.IndexOf(name), To: columns.IndexOf(name)));
        var fill = own.Count < columns.Columns.Count ? createFiller() : null;
        var buffer = new RowBuffer(columns, 0);
        ColumnBuffer?[] targets = [];
        foreach (var batch in read(needed).Where(batch => batch.RowCount > 0))
        {
            if (buffer.Capacity < batch.RowCount)
            {
                buffer = new RowBuffer(columns, batch.RowCount);
                targets = Array.ConvertAll(added, CellsIfWanted);
            }

            foreach (var (from, to) in copies)
                batch.Buffer.Columns[from].CopyRange(batch.Start, buffer.Columns[to], 0, batch.RowCount);
            fill?.Invoke(batch, targets);
            yield return buffer.Slice(0, batch.RowCount);
        }

        ColumnBuffer? CellsIfWanted(SchemaColumn column) =>
            columns.Has(column.Name) ? buffer.Columns[columns.IndexOf(column.Name)] : null;
    }
}
