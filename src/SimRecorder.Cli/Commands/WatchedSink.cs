namespace SimRecorder.Cli;

/// <summary>Passes rows on to one of our file sinks, counts them, and stops when it is asked to.</summary>
internal sealed class WatchedSink(ISink sink, Action<int> count, CancellationToken stop) : ISink, ITimelineSink
{
    /// <summary>False to have the file say that it may lack rows.</summary>
    public bool IsWhole { get; init; } = true;

    /// <summary>The columns that have had a time below the microsecond, or an offset from UTC.</summary>
    public List<string> FineTimes { get; } = [];

    public DescribeTimeline Timeline
    {
        set => ((ITimelineSink)sink).Timeline = value;
    }

    public void Open(Schema schema) => sink.Open(schema);

    public void Start() => sink.Start();

    public void Write(RowBatch batch)
    {
        stop.ThrowIfCancellationRequested();
        sink.Write(batch);
        foreach (var (index, column) in batch.Schema.Columns.Index())
        {
            if (HasFineTime(batch, index, column.Type) && !FineTimes.Contains(column.Name))
                FineTimes.Add(column.Name);
        }

        count(batch.RowCount - Marks.CountIn(batch));
    }

    public void Flush() => sink.Flush();

    public void Complete()
    {
        if (IsWhole)
            sink.Complete();
        else
            (sink as IUnfinishedSink)?.EndIncomplete();
    }

    public void Dispose() => sink.Dispose();

    private static bool HasFineTime(RowBatch batch, int column, Type type)
    {
        static bool IsFine(long ticks) => ticks % TimeSpan.TicksPerMicrosecond != 0;
        return Any<DateTime>(time => IsFine(time.Ticks))
            || Any<DateTimeOffset>(time => IsFine(time.Ticks) || time.Offset != TimeSpan.Zero)
            || Any<TimeSpan>(time => IsFine(time.Ticks))
            || Any<TimeOnly>(time => IsFine(time.Ticks));

        bool Any<T>(Func<T, bool> isFine)
        {
            foreach (var time in type == typeof(T) ? batch.Values<T>(column) : [])
            {
                if (isFine(time))
                    return true;
            }

            return false;
        }
    }
}
