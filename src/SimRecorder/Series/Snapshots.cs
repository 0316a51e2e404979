namespace SimRecorder;

/// <summary>Each series' row as it stood at one time.</summary>
internal static class Snapshots
{
    /// <summary>In memory, run by run and in order of the keys.</summary>
    public static TableView At(TimedTable table, GivenValue time)
    {
        var source = table.Table;
        var point = table.Axis.PointOf(time, nameof(time));
        if (point.Place is TimeAxis.None or TimeAxis.Never)
            throw new ArgumentOutOfRangeException(nameof(time), time.Value, "Pass a finite time.");

        var (column, cell) = TimeColumn(table.Axis, time, point);
        var schema = new Schema(source.Schema.Columns.Select(own => own.Role == ColumnRole.Time ? column : own));
        var result = new RowStore(schema);
        var picker = new RowPicker(source.Schema);
        var ofRun = new RowStore(source.Schema);
        var place = table.Axis.LastAt(point.Place);
        foreach (var held in table.Around(place).ReadHeld(source.Schema.Columns.Select(own => own.Name)))
        {
            foreach (var hold in held.Holds)
            {
                if (hold.Contains(place))
                    picker.Rows.Add(hold.Row);
            }

            ofRun.Append(picker.Take(held.Rows.Buffer));
            if (!held.AreLast)
                continue;
            var sorted = ofRun.Snapshot().Load().SortedBy(Array.ConvertAll(table.Keys, schema.IndexOf));
            result.Append(WithTime(sorted, schema, cell));
            ofRun = new RowStore(source.Schema);
        }

        var timeline = new Timeline(new RunTimeline(RowKind.Populations) { HasOneCallPerTime = true })
        {
            RunColumn = source.Timeline.RunColumn,
            Parameters = source.Timeline.Parameters,
            Fixed = source.Timeline.Fixed,
            OfRun = source.Timeline.OfRun,
            RowlessRuns = RunRoll.CellsOfAll(source),
        };
        return result.Snapshot(source.IsComplete).With(timeline);
    }

    // The clock's own column, unless that cannot hold the time.
    private static (SchemaColumn Column, ScalarValue Cell) TimeColumn(TimeAxis axis, GivenValue time, TimePoint point)
    {
        var clock = axis.Column;
        var own = clock.CreateBuffer(1);
        if (time.TryCopy(own, 0))
            return (clock, own.CellAt(0));
        if (!axis.Line.IsWhole)
            return (clock, axis.ValueAt(point.Place));
        return (new SchemaColumn(clock.Name, typeof(double), ColumnRole.Time, clock.Label), ScalarValue.Of(time.Real));
    }

    private static RowBatch WithTime(RowBuffer rows, Schema schema, ScalarValue time)
    {
        var index = schema.IndexOf(schema.Time!.Name);
        ColumnBuffer[] columns = [.. rows.Columns];
        columns[index] = schema.Columns[index].CreateBuffer(rows.Capacity);
        columns[index].Fill(time, 0, rows.Capacity);
        return new RowBuffer(schema, columns, rows.Capacity).Slice(0, rows.Capacity);
    }
}
