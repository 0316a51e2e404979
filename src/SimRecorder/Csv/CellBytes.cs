namespace SimRecorder;

/// <summary>
/// A growing buffer that CsvHelper writes to as a stream, and that numbers are spelled straight into.
/// </summary>
internal sealed class CellBytes : Stream
{
    public byte[] Buffer { get; private set; } = [];

    /// <summary>How many bytes are in use.</summary>
    public int Count { get; set; }

    public override bool CanRead => false;

    public override bool CanSeek => false;

    public override bool CanWrite => true;

    public override long Length => throw new NotSupportedException();

    public override long Position
    {
        get => throw new NotSupportedException();
        set => throw new NotSupportedException();
    }

    /// <summary>At least so many bytes after those in use.</summary>
    public Span<byte> Room(int bytes)
    {
        if (Buffer.Length - Count < bytes)
        {
            var larger = new byte[checked(Count + (Count / 2) + bytes)];
            Buffer.AsSpan(0, Count).CopyTo(larger);
            Buffer = larger;
        }

        return Buffer.AsSpan(Count);
    }

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        buffer.CopyTo(Room(buffer.Length));
        Count += buffer.Length;
    }

    public override void Write(byte[] buffer, int offset, int count) => Write(buffer.AsSpan(offset, count));

    public override void Flush() { }

    public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();
}
