namespace SimRecorder;

internal static class CsvRehearsal
{
    private const int Rows = 2;

    public static Rehearsal Once { get; } = new(Run);

    /// <summary>Writes the commonest types of column to nowhere, in the order in which a sink needs the code.</summary>
    public static void Run()
    {
        var schema = new Schema(
            new SchemaColumn("Long", typeof(long)),
            new SchemaColumn("Int", typeof(int)),
            new SchemaColumn("Double", typeof(double)),
            new SchemaColumn("Text", typeof(string))
        );
        var options = new CsvWriteOptions();
        CsvFormatter.Header(schema, options);
        SidecarJson.Write(new Sidecar(schema, options.Separator, options.GuardFormulas), Stream.Null, "rehearsal.csv");

        var rows = new RowBuffer(schema, Rows);
        object[] cells = [long.MaxValue, int.MaxValue, Math.PI, "Text"];
        for (var i = 0; i < cells.Length; i++)
            rows.Columns[i].FillBoxed(cells[i], 0, Rows);
        using var formatter = new CsvFormatter(schema, options, Rows, isSmall: true);
        formatter.Format(rows, 0, Rows);
    }
}
