namespace SimRecorder.Tests;

/// <summary>Notes each call that it gets, and lets a test step in.</summary>
internal sealed class SpySink(SinkDelivery delivery = SinkDelivery.Background) : ISink, IThreadSharingSink
{
    private long _rowCount;

    public SinkDelivery Delivery => delivery;

    public bool SharesThreads { get; init; }

    public Action<string>? OnCall { get; init; }

    public List<string> Calls { get; } = [];

    public Thread? WritingThread { get; private set; }

    public long RowCount => Interlocked.Read(ref _rowCount);

    public static SpySink ThatFailsIn(string call, SinkDelivery delivery = SinkDelivery.Background) =>
        new(delivery)
        {
            OnCall = name =>
            {
                if (name == call)
                    throw new FormatException($"broken in {call}");
            },
        };

    public void Open(Schema schema) => Note(nameof(Open));

    public void Write(RowBatch batch)
    {
        WritingThread = Thread.CurrentThread;
        Note(nameof(Write));
        Interlocked.Add(ref _rowCount, batch.RowCount);
    }

    public void Flush() => Note(nameof(Flush));

    public void Complete() => Note(nameof(Complete));

    public void Dispose() => Note(nameof(Dispose));

    private void Note(string call)
    {
        if (Calls.Count == 0 || Calls[^1] != call || call != nameof(Write))
            Calls.Add(call);
        OnCall?.Invoke(call);
    }
}
