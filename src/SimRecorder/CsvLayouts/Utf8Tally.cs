using System.Buffers;
using System.Text.Unicode;

namespace SimRecorder;

/// <summary>Counts what speaks for and against UTF-8 in text that comes piece by piece.</summary>
internal sealed class Utf8Tally
{
    private const int RunLength = 3;

    private readonly byte[] _pending = new byte[CsvContent.BlockBytes];
    private readonly char[] _decoded = new char[CsvContent.BlockBytes];
    private int _pendingLength;

    /// <summary>By how many bytes the valid UTF-8 is longer than its characters. ASCII adds nothing.</summary>
    public long ValidExtraBytes { get; private set; }

    public long InvalidBytes { get; private set; }

    /// <summary>The invalid bytes that are followed by two more outside ASCII.</summary>
    public long InvalidBytesInRuns { get; private set; }

    public bool HasInvalidBytes => InvalidBytes > 0;

    /// <summary>The counts lag by up to a block, until <see cref="Finish"/>.</summary>
    public void Add(ReadOnlySpan<byte> bytes)
    {
        while (!bytes.IsEmpty)
        {
            var length = Math.Min(bytes.Length, _pending.Length - _pendingLength);
            bytes[..length].CopyTo(_pending.AsSpan(_pendingLength));
            bytes = bytes[length..];
            _pendingLength += length;
            if (_pendingLength == _pending.Length)
                CountPending(isFinalBlock: false);
        }
    }

    public void Finish() => CountPending(isFinalBlock: true);

    private void CountPending(bool isFinalBlock)
    {
        var rest = _pending.AsSpan(0, _pendingLength);
        while (true)
        {
            var status = Utf8.ToUtf16(
                rest,
                _decoded,
                out var bytes,
                out var chars,
                replaceInvalidSequences: false,
                isFinalBlock
            );
            ValidExtraBytes += bytes - chars;
            rest = rest[bytes..];
            if (status != OperationStatus.InvalidData)
                break;

            // Whether it starts a run shows in the next two bytes, which may be in the next block.
            if (rest.Length < RunLength && !isFinalBlock)
                break;
            InvalidBytes++;
            if (rest is [_, >= 0x80, >= 0x80, ..])
                InvalidBytesInRuns++;
            rest = rest[1..];
        }

        // A character or a run that the block cuts in two waits for its other bytes.
        rest.CopyTo(_pending);
        _pendingLength = rest.Length;
    }
}
