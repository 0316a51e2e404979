using System.Collections;

namespace SimRecorder;

/// <summary>
/// Remembers keys without their cells: in a bit each if they are numbered from near zero, and otherwise in 64 bits of
/// hash. Among ten million, two are taken for one with a chance of three in a million.
/// </summary>
internal sealed class KeySet
{
    private const int AlwaysInBits = 1 << 20;
    private const int MostBitsPerKey = 64;

    // The table is in many pieces, so that growing never needs twice its memory.
    private const int PieceBits = 8;

    private readonly (int Index, NumberLine? Line, int Size)[] _columns;
    private readonly bool _isNumbered;
    private readonly BitArray _numbers = new(0);
    private Piece[]? _pieces;
    private long _additions;
    private (string? Text, ulong Hash) _lastText;

    /// <param name="schema">That of the rows.</param>
    /// <param name="columns">The key's columns among them.</param>
    public KeySet(Schema schema, int[] columns)
    {
        _columns = Array.ConvertAll(columns, index =>
            (index, NumberLine.Of(schema.Columns[index]), schema.Columns[index].Scalar.Size)
        );
        _isNumbered = _columns is [{ Line: { IsWhole: true, IsTime: false } }];
    }

    public void Add(RowBuffer rows, int row)
    {
        _additions++;
        if (NumberOf(rows, row) is { } number && number < AlwaysInBits + (MostBitsPerKey * _additions))
        {
            if (number >= _numbers.Length)
                _numbers.Length = (int)Math.Min(int.MaxValue, 2L * (number + 1));
            _numbers[number] = true;
            return;
        }

        var hash = HashOf(rows, row);
        (_pieces ??= new Piece[1 << PieceBits])[hash >> (64 - PieceBits)].Add(hash);
    }

    public bool Contains(RowBuffer rows, int row) => Find(rows, row, removes: false);

    /// <returns>Whether it was there.</returns>
    public bool Remove(RowBuffer rows, int row) => Find(rows, row, removes: true);

    // A number may have come before there was a bit for it.
    private bool Find(RowBuffer rows, int row, bool removes)
    {
        var hasBit = false;
        if (NumberOf(rows, row) is { } number && number < _numbers.Length)
        {
            hasBit = _numbers[number];
            _numbers[number] = hasBit && !removes;
        }

        if (_pieces is null)
            return hasBit;

        var hash = HashOf(rows, row);
        return _pieces[hash >> (64 - PieceBits)].Find(hash, removes) || hasBit;
    }

    private int? NumberOf(RowBuffer rows, int row)
    {
        if (!_isNumbered || rows.Columns[_columns[0].Index].CellAt(row) is not { IsNull: false } cell)
            return null;

        var whole = _columns[0].Line!.Whole(cell);
        return whole >= 0 && whole < int.MaxValue ? (int)whole : null;
    }

    /// <summary>Never 0.</summary>
    private ulong HashOf(RowBuffer rows, int row)
    {
        const ulong Start = 0x9E3779B97F4A7C15;
        var hash = Start;
        foreach (var (index, line, size) in _columns)
        {
            var cell = rows.Columns[index].CellAt(row);
            UInt128 bits = cell switch
            {
                { Text: { } text } => HashOf(text),
                { IsNull: true } => Start,
                _ when line is null => size == 16 ? cell.As<UInt128>() : cell.As<ulong>(),
                _ => line.IsWhole ? (UInt128)line.Whole(cell) : BitConverter.DoubleToUInt64Bits(line.Real(cell) + 0.0),
            };
            hash = SplitMix64.Finish(SplitMix64.Finish(hash ^ (ulong)bits) ^ (ulong)(bits >> 64));
        }

        return Math.Max(1, hash);
    }

    private ulong HashOf(string text)
    {
        if (ReferenceEquals(text, _lastText.Text))
            return _lastText.Hash;

        var hash = (ulong)text.Length + 1;
        foreach (var letter in text)
            hash = SplitMix64.Finish(hash) ^ letter;
        _lastText = (text, hash);
        return hash;
    }

    // Linear probing, in half the memory of a HashSet. A free slot has 0.
    private struct Piece
    {
        private ulong[]? _slots;
        private int _count;

        public void Add(ulong hash)
        {
            if (_slots is null || 5L * _count >= 4L * _slots.Length)
                Grow();

            ref var slot = ref _slots![SlotOf(hash)];
            _count += slot == 0 ? 1 : 0;
            slot = hash;
        }

        public bool Find(ulong hash, bool removes)
        {
            if (_slots is null || SlotOf(hash) is var slot && _slots[slot] == 0)
                return false;
            if (!removes)
                return true;

            // Those after it may have passed it on the way to their slots.
            (_slots[slot], _count) = (0, _count - 1);
            for (slot = Next(slot); _slots[slot] is not 0 and var later; slot = Next(slot))
            {
                _slots[slot] = 0;
                _slots[SlotOf(later)] = later;
            }

            return true;
        }

        private readonly int Next(int slot) => slot + 1 == _slots!.Length ? 0 : slot + 1;

        private readonly int SlotOf(ulong hash)
        {
            var slot = (int)(hash % (ulong)_slots!.Length);
            while (_slots[slot] != 0 && _slots[slot] != hash)
                slot = Next(slot);
            return slot;
        }

        private void Grow()
        {
            var old = _slots ?? [];
            _slots = new ulong[Math.Max(8, old.Length * 3 / 2)];
            foreach (var hash in old.Where(hash => hash != 0))
                _slots[SlotOf(hash)] = hash;
        }
    }
}
