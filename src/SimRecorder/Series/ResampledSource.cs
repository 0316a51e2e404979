namespace SimRecorder;

/// <summary>Each series' row as it stood at every multiple of a step, made as it is read.</summary>
internal sealed class ResampledSource(Resampling plan) : RecordingSource(SchemaOf(plan))
{
    public override bool IsComplete => plan.Table.Table.IsComplete;

    public override IEnumerable<string> Paths => plan.Table.Table.Paths;

    public static TableView Of(Resampling plan)
    {
        // Keys that stopped are marked after all rows, and must not cost the result its order.
        var table = plan.Table.Table;
        if (!plan.IsInOrder && plan.WasRecordedInOrder && table.HasMarks)
        {
            var by = table
                .Timeline.Parameters.Concat(table.Timeline.OfRun)
                .Append(table.RunColumn)
                .Append(plan.Table.Axis.Column.Name);
            plan = plan.Of(
                table.SortedBy([.. by.OfType<string>().Where(table.Schema.Has).Select(table.Schema.IndexOf)])
            );
        }

        return new TableView(new ResampledSource(plan)).With(plan.Timeline);
    }

    public override long CountRows() => plan.RowCount;

    public override IEnumerable<RowBatch> ReadBatches(Schema columns)
    {
        string[] names = [.. columns.Columns.Select(column => column.Name)];
        var output = new Output(columns, plan.Grid, plan.Table.Select(names).Schema);
        var batches = plan.IsInOrder ? TimeByTime(names, output) : RowByRow(names, output);
        foreach (var batch in batches)
            yield return batch;
        yield return output.Take();
    }

    private static Schema SchemaOf(Resampling plan) =>
        new(
            plan.Table.Table.Schema.Columns.Select(column => column.Role == ColumnRole.Time ? plan.Grid.Column : column)
        );

    // Once a row is later than a multiple, all that holds there is known.
    private IEnumerable<RowBatch> TimeByTime(string[] columns, Output output)
    {
        StandingSeries? standing = null;
        var holding = new List<int>();
        var multiple = 0L;
        foreach (var (series, next) in plan.Table.ReadRuns(columns))
        {
            var run = plan.Runs[series.Run];
            if (standing is null)
                (standing, multiple) = (new StandingSeries(series), run.First);

            var rows = next;
            for (; multiple <= run.Last; multiple++)
            {
                var place = plan.Grid.PlaceOf(multiple);
                if (rows is { } waiting && (rows = TakeUpTo(place, waiting, series, standing)) is null)
                    break;
                holding.Clear();
                standing.ListAt(place, holding);
                foreach (var row in holding)
                {
                    if (output.Add(series.Last, row, multiple))
                        yield return output.Take();
                }
            }

            if (next is null)
                standing = null;
        }
    }

    /// <returns>The rows that are later, or null if none is.</returns>
    private static RunRows? TakeUpTo(long place, RunRows rows, RunSeries series, StandingSeries standing)
    {
        var later = rows.Times.Span.IndexOfAnyExceptInRange(long.MinValue, place);
        if (later != 0)
        {
            series.Sweep();
            series.Take(later < 0 ? rows : rows.Slice(0, later));
            standing.AddTaken();
        }

        return later < 0 ? null : rows.Slice(later, rows.Times.Length - later);
    }

    // Without an order of time, only a series' next row shows for which multiples its last one held.
    private IEnumerable<RowBatch> RowByRow(string[] columns, Output output)
    {
        foreach (var held in plan.Table.ReadHeld(columns))
        {
            foreach (var hold in held.HoldList)
            {
                var (first, last) = plan.MultiplesIn(hold, plan.Runs[held.Series.Run].Last);
                for (var multiple = first; multiple <= last; multiple++)
                {
                    if (output.Add(held.Rows.Buffer, hold.Row, multiple))
                        yield return output.Take();
                }
            }
        }
    }

    /// <param name="columns">Those that are wanted.</param>
    /// <param name="grid">Gives the times.</param>
    /// <param name="source">That of the rows to copy, which start with those columns.</param>
    private sealed class Output(Schema columns, TimeGrid grid, Schema source)
    {
        private readonly RowBuffer _rows = new(columns, RowBuffer.BatchCapacity(columns));
        private readonly int _time = source.IndexOf(grid.Column.Name);
        private (long Multiple, ScalarValue Time)? _latest;
        private ScalarValue _like;
        private int _count;

        /// <returns>Whether the batch is full.</returns>
        public bool Add(RowBuffer rows, int row, long multiple)
        {
            if (_latest is null)
                _like = rows.Columns[_time].CellAt(row);

            for (var i = 0; i < _rows.Columns.Length; i++)
            {
                if (i == _time)
                    _rows.Columns[i].Fill(TimeOf(multiple), _count, 1);
                else
                    rows.Columns[i].CopyCell(row, _rows.Columns[i], _count);
            }

            _count++;
            return _count == _rows.Capacity;
        }

        public RowBatch Take()
        {
            var batch = _rows.Slice(0, _count);
            _count = 0;
            return batch;
        }

        private ScalarValue TimeOf(long multiple)
        {
            if (_latest?.Multiple != multiple)
                _latest = (multiple, grid.ValueOf(multiple, like: _like));
            return _latest.Value.Time;
        }
    }
}
