using System.Buffers.Binary;
using System.Runtime.CompilerServices;

namespace SimRecorder;

/// <summary>
/// Consecutive cells of one column, as UTF-8. Before each stands twice its length, plus one if it was quoted.
/// </summary>
internal sealed class CellList
{
    // In place of a number that does not fit a byte. Four bytes then hold it.
    private const byte LongPrefix = byte.MaxValue;
    private const int MostPrefixBytes = 1 + sizeof(int);
    private const int SpareBytesToKeep = 64 << 10;

    private byte[] _bytes = [];
    private int _length;

    public ReadOnlyMemory<byte> Bytes => _bytes.AsMemory(0, _length);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(ReadOnlySpan<byte> text, bool isQuoted)
    {
        if (_bytes.Length - _length < MostPrefixBytes + text.Length)
            Array.Resize(ref _bytes, 2 * (_length + MostPrefixBytes + text.Length));
        var prefix = (2 * text.Length) + (isQuoted ? 1 : 0);
        _bytes[_length++] = (byte)Math.Min(prefix, LongPrefix);
        if (prefix >= LongPrefix)
        {
            BinaryPrimitives.WriteInt32LittleEndian(_bytes.AsSpan(_length), prefix);
            _length += sizeof(int);
        }

        text.CopyTo(_bytes.AsSpan(_length));
        _length += text.Length;
    }

    /// <summary>Empties the list, and gives room to be filled with what <see cref="Bytes"/> once was.</summary>
    public Span<byte> Reset(int length = 0)
    {
        // The room for a long text that has passed would add up, from column to column.
        var isTooLarge = _bytes.Length > SpareBytesToKeep + (4L * Math.Max(_length, length));
        if (isTooLarge || _bytes.Length < length)
            _bytes = new byte[length + (length / 8)];
        _length = length;
        return _bytes.AsSpan(0, length);
    }

    public Enumerator GetEnumerator() => new(Bytes.Span);

    public ref struct Enumerator(ReadOnlySpan<byte> bytes)
    {
        private ReadOnlySpan<byte> _rest = bytes;

        public RawCell Current { get; private set; }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public bool MoveNext()
        {
            if (_rest.IsEmpty)
                return false;
            var isLong = _rest[0] == LongPrefix;
            var prefix = isLong ? BinaryPrimitives.ReadInt32LittleEndian(_rest[1..]) : _rest[0];
            var start = isLong ? MostPrefixBytes : 1;
            Current = new RawCell(_rest.Slice(start, prefix >> 1), int.IsOddInteger(prefix));
            _rest = _rest[(start + (prefix >> 1))..];
            return true;
        }
    }
}

internal readonly ref struct RawCell(ReadOnlySpan<byte> utf8, bool isQuoted)
{
    public ReadOnlySpan<byte> Utf8 { get; } = utf8;

    public bool IsQuoted { get; } = isQuoted;
}
