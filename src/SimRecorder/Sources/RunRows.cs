using System.Runtime.InteropServices;

namespace SimRecorder;

/// <summary>
/// Consecutive rows of one run, with the place of each one's time. Valid until the next are asked for.
/// </summary>
internal readonly record struct RunRows(string Run, RowBatch Batch, ReadOnlyMemory<long> Times)
{
    /// <summary>Reads some columns, the time and the run's, and ends a batch wherever the run changes.</summary>
    /// <param name="table">Has the column of the axis, and that of the run if there is one.</param>
    /// <param name="axis">The time, or null to leave <see cref="Times"/> empty.</param>
    /// <param name="runColumn">Null for a table of one run.</param>
    public static IEnumerable<RunRows> Read(TableView table, TimeAxis? axis, string? runColumn)
    {
        var time = axis is null ? -1 : table.Schema.IndexOf(axis.Column.Name);
        var run = runColumn is null ? -1 : table.Schema.IndexOf(runColumn);
        var longest = RowBuffer.BatchCapacity(table.Schema);
        long[] places = [];
        foreach (var batch in table.ReadBatches())
        {
            var runs = run < 0 ? null : batch.Buffer.Columns[run];
            var end = batch.Start + batch.RowCount;
            for (var start = batch.Start; start < end; )
            {
                // A row group of a file is too long to stay in the cache through several passes.
                var count = LengthOfRun(runs, start, Math.Min(end, start + longest));
                if (places.Length < count)
                    places = new long[Math.Min(longest, batch.RowCount)];
                var times = places.AsMemory(0, axis is null ? 0 : count);
                axis?.Read(batch.Buffer.Columns[time], start, times.Span);
                yield return new RunRows(
                    runs?.Format(start) ?? Timeline.OnlyRun,
                    batch.Buffer.Slice(start, count),
                    times
                );
                start += count;
            }
        }
    }

    public RunRows Slice(int start, int count) =>
        new(Run, Batch.Buffer.Slice(Batch.Start + start, count), Times.Slice(start, count));

    /// <summary>Without the marks that fail a test. It takes the place of these, whose times it moves.</summary>
    public RunRows WithMarks(Func<Mark, bool> isKept, RowPicker picker)
    {
        var marks = Marks.In(Batch);
        if (marks.IsEmpty)
            return this;

        var times = MemoryMarshal.AsMemory(Times).Span;
        for (var row = 0; row < marks.Length; row++)
        {
            if (marks[row] != Mark.None && !isKept(marks[row]))
                continue;

            times[picker.Rows.Count] = times[row];
            picker.Rows.Add(Batch.Start + row);
        }

        var count = picker.Rows.Count;
        return new(Run, picker.Take(Batch.Buffer), Times[..count]);
    }

    private static int LengthOfRun(ColumnBuffer? runs, int start, int end)
    {
        var next = runs is null ? end : start + 1;
        while (next < end && runs!.CellEquals(next, runs, start))
            next++;
        return next - start;
    }
}
