using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using CsvHelper;

namespace SimRecorder;

/// <summary>Where one cell's bytes stand among the <see cref="EncodedCells"/>. The default is an empty field.</summary>
internal readonly record struct EncodedCell(int Start, int Length);

/// <summary>
/// Cells that have been spelled and quoted, kept so that they can be joined into rows in any order and any
/// number of times.
/// </summary>
internal sealed class EncodedCells : IDisposable
{
    // Bytes are read and copied a block at a time, so each buffer has this much room past its end.
    private const int Block = 64;
    private const int CopyBlock = 32;

    private readonly CellBytes _bytes = new();
    private readonly byte _separator;
    private byte[] _lines = [];
    private int _kept;
    private int _collected;

    public EncodedCells(char separator, bool isSmall)
    {
        _separator = (byte)separator;
        var options = new CsvWriterOptions
        {
            Separator = separator,
            NewLine = "\n",
            ValidateFieldCount = false,
            BufferSize = isSmall ? 2 << 10 : 16 << 10,
        };
        _bytes.Room(Block);
        Writer = CsvWriter.Create(_bytes, options, leaveOpen: true);
    }

    /// <summary>Takes the cells, as the fields of one record. None may be null.</summary>
    public CsvWriter Writer { get; }

    /// <summary>
    /// Says where the fields written since the last call stand: the first at <c>cells[slots[0]]</c>, and so on.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Collect(ReadOnlySpan<int> slots, Span<EncodedCell> cells)
    {
        if (slots.IsEmpty)
            return;
        Writer.EndRecord();
        Writer.Flush();
        var end = _bytes.Count;
        _bytes.Room(Block);
        var bytes = _bytes.Buffer;

        // In place of the line end, so that the last field ends as the others do.
        bytes[end - 1] = _separator;

        var start = _collected;
        var found = 0;
        var isQuoted = false;
        for (var block = start; found < slots.Length; block += Block)
        {
            var marks = Marks(bytes.AsSpan(block, Block), _separator);
            for (; marks != 0 && found < slots.Length; marks &= marks - 1)
            {
                var at = block + BitOperations.TrailingZeroCount(marks);
                if (bytes[at] == '"')
                {
                    isQuoted = !isQuoted;
                }
                else if (!isQuoted)
                {
                    cells[slots[found++]] = new EncodedCell(start, at - start);
                    start = at + 1;
                }
            }
        }

        _collected = end;
    }

    /// <summary>Whether a number may contain the separator.</summary>
    public bool QuotesNumbers => _separator is (byte)'.' or (byte)'-';

    /// <summary>
    /// Room for cells that need no quotes, to be spelled without the <see cref="Writer"/> while that holds none.
    /// </summary>
    /// <param name="bytes">The most that they take together.</param>
    /// <param name="start">Where the first will stand.</param>
    public Span<byte> Room(int bytes, out int start)
    {
        start = _collected;
        return _bytes.Room(bytes + Block);
    }

    /// <summary>Says how much of the <see cref="Room"/> has been used.</summary>
    public void Advance(int bytes) => _collected = _bytes.Count += bytes;

    /// <summary>Encodes cells that outlast <see cref="Clear"/>, along with all before them.</summary>
    public EncodedCell[] Keep(int count, Action<CsvWriter, int> write)
    {
        var slots = new int[count];
        for (var i = 0; i < count; i++)
        {
            slots[i] = i;
            write(Writer, i);
        }

        var cells = new EncodedCell[count];
        Collect(slots, cells);
        _kept = _collected;
        return cells;
    }

    /// <summary>Whether a cell has bytes that <see cref="Clear"/> would drop.</summary>
    public bool IsFresh(EncodedCell cell) => cell.Length > 0 && cell.Start >= _kept;

    /// <summary>
    /// Moves a fresh cell among those that outlast <see cref="Clear"/>. That spoils the fresh cells before it.
    /// </summary>
    public EncodedCell Keep(EncodedCell cell)
    {
        var bytes = _bytes.Buffer;
        bytes.AsSpan(cell.Start, cell.Length).CopyTo(bytes.AsSpan(_kept));
        _kept += cell.Length;
        return cell with { Start = _kept - cell.Length };
    }

    public void Clear()
    {
        _collected = _kept;
        _bytes.Count = _kept;
    }

    /// <summary>Cells, given row by row, as lines. The result is valid until the next call.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<byte> Join(ReadOnlySpan<EncodedCell> cells, int columns)
    {
        var length = (long)cells.Length;
        foreach (var cell in cells)
            length += cell.Length;
        if (_lines.Length < length + Block)
            _lines = new byte[checked((int)(length + (length / 8) + Block))];
        Copy(cells, columns, ref MemoryMarshal.GetArrayDataReference(_bytes.Buffer), ref _lines[0], _separator);
        return _lines.AsSpan(0, (int)length);
    }

    public void Dispose()
    {
        Writer.Dispose();
        _bytes.Dispose();
    }

    // A bit for each separator or quote.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Marks(ReadOnlySpan<byte> block, byte separator)
    {
        var marks = 0UL;
        for (var at = 0; at < Block; at += Vector128<byte>.Count)
        {
            var read = Vector128.Create(block[at..]);
            var separators = Vector128.Equals(read, Vector128.Create(separator));
            var quotes = Vector128.Equals(read, Vector128.Create((byte)'"'));
            marks |= (ulong)(separators | quotes).ExtractMostSignificantBits() << at;
        }

        return marks;
    }

    // Copying whole blocks spares a branch that short cells of varying length would mispredict.
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private static void Copy(
        ReadOnlySpan<EncodedCell> cells,
        int columns,
        ref byte source,
        ref byte target,
        byte separator
    )
    {
        for (var row = 0; row < cells.Length; row += columns)
        {
            foreach (var (start, length) in cells.Slice(row, columns))
            {
                Unsafe.CopyBlockUnaligned(ref target, ref Unsafe.Add(ref source, start), CopyBlock);
                for (var copied = CopyBlock; copied < length; copied += CopyBlock)
                {
                    Unsafe.CopyBlockUnaligned(
                        ref Unsafe.Add(ref target, copied),
                        ref Unsafe.Add(ref source, start + copied),
                        CopyBlock
                    );
                }

                target = ref Unsafe.Add(ref target, length + 1);
                Unsafe.Add(ref target, -1) = separator;
            }

            Unsafe.Add(ref target, -1) = (byte)'\n';
        }
    }
}
