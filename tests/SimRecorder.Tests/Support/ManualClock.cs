namespace SimRecorder.Tests;

internal sealed class ManualClock : TimeProvider
{
    private long _milliseconds;

    public override long TimestampFrequency => 1000;

    public override long GetTimestamp() => Interlocked.Read(ref _milliseconds);

    public void Advance(double seconds) => Interlocked.Add(ref _milliseconds, (long)(seconds * 1000));
}
