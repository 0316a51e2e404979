namespace SimRecorder;

/// <summary>Finds the axis of a table's time.</summary>
internal static class TableClock
{
    /// <param name="table">The table.</param>
    /// <param name="call">What is asked of it, for messages.</param>
    /// <exception cref="InvalidOperationException">There is no time, or it has no order and distances.</exception>
    public static TimeAxis Axis(this TableView table, string call)
    {
        var time = table.Schema.Time ?? throw SeriesErrors.NoTime(call);
        return table.AxisOrNull() ?? throw SeriesErrors.NoClock(call, time);
    }

    public static TimeAxis? AxisOrNull(this TableView table) =>
        table.Schema.Time is { } time
            ? TimeAxis.Of(time)?.In(() => table.Timeline.Zone ?? ZoneOfRows(table, time))
            : null;

    // The first date shows whether they are local.
    private static ClockZone? ZoneOfRows(TableView table, SchemaColumn time)
    {
        ClockZone? zone = null;
        foreach (var batch in table.Select([time.Name]).ReadBatches())
        {
            for (var row = batch.Start; row < batch.Start + batch.RowCount; row++)
            {
                var cell = batch.Buffer.Columns[0].CellAt(row);
                zone = ClockZone.With(zone, time.Type, cell);
                if (time.Type == typeof(DateTime) && !cell.IsNull)
                    return zone;
            }
        }

        return zone;
    }
}
