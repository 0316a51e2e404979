namespace SimRecorder;

internal static class Seconds
{
    /// <summary>
    /// The table with a column of durations as one of seconds too, and the name of the column of numbers.
    /// </summary>
    public static (TableView Table, string Column) InNumbers(TableView table, SchemaColumn column)
    {
        if (column.Type != typeof(TimeSpan))
            return (table, column.Name);
        var seconds = new SchemaColumn(Schema.FreeName($"{column.Name} (s)", table.Schema.Has), typeof(double?));
        var widened = WidenedSource.Add(table, column.Name, seconds, (cells, row) =>
            ScalarValue.Of(cells.As<TimeSpan>()[row].TotalSeconds)
        );
        return (widened, seconds.Name);
    }
}
