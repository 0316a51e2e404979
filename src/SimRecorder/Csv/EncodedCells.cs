using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using CsvHelper;

namespace SimRecorder;

/// <summary>Where one cell's bytes stand among the <see cref="EncodedCells"/>. The default is an empty field.</summary>
internal readonly record struct EncodedCell(int Start, int Length);

/// <summary>
/// Cells as CsvHelper has spelled and quoted them, kept so that they can be joined into rows in any order and any
/// number of times.
/// </summary>
internal sealed class EncodedCells : IDisposable
{
    // Bytes are read and copied a block at a time, so each buffer has this much room past its end.
    private const int Block = 32;

    private readonly MemoryStream _bytes = new(Block);
    private readonly byte _separator;
    private byte[] _lines = [];
    private long _kept;
    private int _collected;

    public EncodedCells(char separator)
    {
        _separator = (byte)separator;
        Writer = CsvWriter.Create(_bytes, new CsvWriterOptions { Separator = separator, NewLine = "\n", ValidateFieldCount = false, BufferSize = 16 << 10 }, leaveOpen: true);
    }

    /// <summary>Takes the cells, as the fields of one record. None may be null.</summary>
    public CsvWriter Writer { get; }

    /// <summary>Says where the fields written since the last call stand: the first at <c>cells[slots[0]]</c>, and so on.</summary>
    public void Collect(ReadOnlySpan<int> slots, Span<EncodedCell> cells)
    {
        if (slots.IsEmpty) return;
        Writer.EndRecord();
        Writer.Flush();
        var end = (int)_bytes.Length;
        if (_bytes.Capacity - end < Block) _bytes.Capacity = checked(end + (end / 2) + Block);
        var bytes = _bytes.GetBuffer();
        bytes[end - 1] = _separator;

        int start = _collected, found = 0;
        var isQuoted = false;
        for (var block = start; found < slots.Length; block += 16)
        {
            var read = Vector128.Create(bytes, block);
            var marks = (Vector128.Equals(read, Vector128.Create(_separator)) | Vector128.Equals(read, Vector128.Create((byte)'"'))).ExtractMostSignificantBits();
            for (; marks != 0 && found < slots.Length; marks &= marks - 1)
            {
                var at = block + BitOperations.TrailingZeroCount(marks);
                if (bytes[at] == '"') isQuoted = !isQuoted;
                else if (!isQuoted) (cells[slots[found++]], start) = (new EncodedCell(start, at - start), at + 1);
            }
        }

        _collected = end;
    }

    /// <summary>Encodes cells that outlast <see cref="Clear"/>, along with all before them.</summary>
    public EncodedCell[] Keep(int count, Action<CsvWriter, int> write)
    {
        var slots = new int[count];
        for (var i = 0; i < count; i++) write(Writer, slots[i] = i);
        var cells = new EncodedCell[count];
        Collect(slots, cells);
        _kept = _collected;
        return cells;
    }

    public void Clear() => _bytes.SetLength(_collected = (int)_kept);

    /// <summary>Cells, given row by row, as lines. The result is valid until the next call.</summary>
    public ReadOnlySpan<byte> Join(ReadOnlySpan<EncodedCell> cells, int columns)
    {
        var length = (long)cells.Length;
        foreach (var cell in cells) length += cell.Length;
        if (_lines.Length < length + Block) _lines = new byte[checked((int)(length + (length / 8) + Block))];
        Copy(cells, columns, ref MemoryMarshal.GetArrayDataReference(_bytes.GetBuffer()), ref _lines[0], _separator);
        return _lines.AsSpan(0, (int)length);
    }

    public void Dispose()
    {
        Writer.Dispose();
        _bytes.Dispose();
    }

    // Copying whole blocks spares a branch that short cells of varying length would mispredict.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void Copy(ReadOnlySpan<EncodedCell> cells, int columns, ref byte source, ref byte target, byte separator)
    {
        for (var row = 0; row < cells.Length; row += columns)
        {
            foreach (var (start, length) in cells.Slice(row, columns))
            {
                Unsafe.CopyBlockUnaligned(ref target, ref Unsafe.Add(ref source, start), Block);
                for (var copied = Block; copied < length; copied += Block)
                    Unsafe.CopyBlockUnaligned(ref Unsafe.Add(ref target, copied), ref Unsafe.Add(ref source, start + copied), Block);
                target = ref Unsafe.Add(ref target, length + 1);
                Unsafe.Add(ref target, -1) = separator;
            }

            Unsafe.Add(ref target, -1) = (byte)'\n';
        }
    }
}
