namespace SimRecorder.Cli;

/// <summary>Passes rows on to one of our file sinks, counts them, and stops when it is asked to.</summary>
internal sealed class WatchedSink(ISink sink, Action<int> count, CancellationToken stop) : ISink, ITimelineSink
{
    /// <summary>False to have the file say that it may lack rows.</summary>
    public bool IsWhole { get; init; } = true;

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
        count(batch.RowCount - Marks.CountIn(batch));
    }

    public void Flush() => sink.Flush();

    public void Complete()
    {
        if (IsWhole)
            sink.Complete();
        else
            (sink as IUnfinishedSink)?.SaveSoFar();
    }

    public void Dispose() => sink.Dispose();
}
