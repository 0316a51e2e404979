using System.Buffers;
using System.Runtime.CompilerServices;
using Parquet.Schema;

namespace SimRecorder;

/// <summary>
/// Parquet stores the values that are present, and for a nullable column a level per row that says which those are.
/// </summary>
internal class ValueWriter<T>(DataField field) : ColumnWriter(field)
    where T : struct
{
    private readonly ArrayBufferWriter<T> _values = new();
    private readonly ArrayBufferWriter<int>? _levels = field.IsNullable ? new() : null;
    private readonly EncodingTrial _trial = new();
    private readonly ArrayBufferWriter<int> _remainders = new();

    protected CompressedPages Pages { get; } = new();

    public override long Add(RowBatch batch, int column, int start, int count)
    {
        var cells = _values.GetSpan(count)[..count];
        Fill(batch, column, start, cells);
        if (_levels is null)
        {
            _values.Advance(count);
            return (long)count * Unsafe.SizeOf<T>();
        }

        _values.Advance(DropNulls(cells, NullsIn(batch, column, start, cells), _levels));
        return (long)count * (Unsafe.SizeOf<T>() + sizeof(int));
    }

    public override void Expect(int cells)
    {
        _values.GetSpan(cells);
        _levels?.GetSpan(cells);
    }

    public override EncodedChunk Encode()
    {
        var chunk = _trial.Encode(aim => Encode(_values.WrittenMemory, _levels?.WrittenMemory, aim));
        _values.ResetWrittenCount();
        _levels?.ResetWrittenCount();
        chunk = chunk with { Remainders = Remainders.Pack(_remainders.WrittenSpan) };
        _remainders.ResetWrittenCount();
        return chunk;
    }

    /// <summary>Room for the next cells' remainders, all of which are to be set.</summary>
    protected Span<int> NextRemainders(int count)
    {
        var room = _remainders.GetSpan(count)[..count];
        _remainders.Advance(count);
        return room;
    }

    /// <summary>Which of some filled cells are stored as null. Empty if none is.</summary>
    protected virtual ReadOnlySpan<bool> NullsIn(RowBatch batch, int column, int start, ReadOnlySpan<T> cells) =>
        batch.Nulls(column) is { IsEmpty: false } nulls ? nulls.Slice(start, cells.Length) : [];

    protected virtual EncodedChunk Encode(ReadOnlyMemory<T> values, ReadOnlyMemory<int>? levels, ChunkAim aim)
    {
        var chunk = LibraryChunks.Encode(Field, aim, group =>
            group.WriteAllPartsAsync(Field, values, levels, null, CancellationToken.None)
        );
        return Pages.TakeOver(chunk);
    }

    protected virtual void Fill(RowBatch batch, int column, int start, Span<T> cells) =>
        batch.Values<T>(column).Slice(start, cells.Length).CopyTo(cells);

    /// <returns>How many cells are left.</returns>
    private static int DropNulls(Span<T> cells, ReadOnlySpan<bool> nulls, ArrayBufferWriter<int> output)
    {
        var levels = output.GetSpan(cells.Length)[..cells.Length];
        levels.Fill(1);
        var present = nulls.Contains(true) ? 0 : cells.Length;
        for (var i = present; i < cells.Length; i++)
        {
            if (nulls[i])
                levels[i] = 0;
            else
                cells[present++] = cells[i];
        }

        output.Advance(cells.Length);
        return present;
    }
}
