using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace SimRecorder;

/// <summary>
/// The cells of one column: an array of the storage type and, for a nullable value type, a flag per row.
/// A null cell holds the default value. Buffers passed to one another have the same storage type.
/// </summary>
internal abstract class ColumnBuffer(SchemaColumn column, Array values, bool[]? nulls)
{
    public SchemaColumn Column { get; } = column;

    public Array Values
    {
        get
        {
            if (IsDeferred)
                FillDeferred();
            return values;
        }
    }

    public bool[]? Nulls { get; } = nulls;

    /// <summary>Whether the values are yet to be filled in, which is done if anyone asks for them.</summary>
    protected bool IsDeferred
    {
        get => Volatile.Read(ref field);
        set => Volatile.Write(ref field, value);
    }

    /// <summary>The values as a type with the layout of the storage type, which is not checked.</summary>
    public Span<T> As<T>() =>
        MemoryMarshal.CreateSpan(
            ref Unsafe.As<byte, T>(ref MemoryMarshal.GetArrayDataReference(Values)),
            Values.Length
        );

    public abstract bool IsNull(int row);

    /// <summary>The cell in its declared type.</summary>
    public abstract object? Box(int row);

    public abstract ScalarValue CellAt(int row);

    /// <summary>The cell as culture-independent text.</summary>
    public abstract string? Format(int row);

    /// <summary>Null equals null, and NaN equals NaN.</summary>
    public abstract bool CellEquals(int row, ColumnBuffer other, int otherRow);

    /// <summary>Levels sort in their declared order, text by code unit, and nulls last.</summary>
    public abstract int Compare(int row, ColumnBuffer other, int otherRow);

    public abstract void CopyCell(int row, ColumnBuffer target, int targetRow);

    /// <summary>Sets a range of cells to one value.</summary>
    public abstract void Fill(in ScalarValue value, int start, int count);

    /// <summary>Sets a range of cells to a value as <see cref="Box"/> gives it.</summary>
    public abstract void FillBoxed(object? value, int start, int count);

    /// <summary>Copies cells out as <typeparamref name="TOut"/>, which the column must be readable as.</summary>
    public abstract void CopyOut<TOut>(int start, Span<TOut> target);

    public void CopyRange(int start, ColumnBuffer target, int targetStart, int count)
    {
        Array.Copy(Values, start, target.Values, targetStart, count);
        CopyNulls(start, target, targetStart, count);
    }

    public void CopyNulls(int start, ColumnBuffer target, int targetStart, int count)
    {
        if (target.Nulls is null)
            return;
        if (Nulls is null)
            Array.Clear(target.Nulls, targetStart, count);
        else
            Array.Copy(Nulls, start, target.Nulls, targetStart, count);
    }

    /// <summary>Copies these cells to the start of the target.</summary>
    public abstract void Gather(ReadOnlySpan<int> rows, ColumnBuffer target);

    /// <summary>Puts each cell from <paramref name="start"/> on in its slot, and hands out what was there.</summary>
    /// <param name="start">The first cell.</param>
    /// <param name="slots">For each cell, a row of <paramref name="kept"/>.</param>
    /// <param name="kept">Ends with the last cell of each slot.</param>
    /// <param name="before">Gets, for each cell, the one that it has replaced.</param>
    public abstract void Exchange(int start, ReadOnlySpan<int> slots, ColumnBuffer kept, ColumnBuffer before);

    protected virtual void FillDeferred() { }

    protected static void Gather<T>(T[] cells, ReadOnlySpan<int> rows, Span<T> target)
    {
        for (var i = 0; i < rows.Length; i++)
            target[i] = cells[rows[i]];
    }

    protected static void Exchange<T>(ReadOnlySpan<T> cells, ReadOnlySpan<int> slots, Span<T> kept, Span<T> before)
    {
        for (var i = 0; i < slots.Length; i++)
        {
            ref var slot = ref kept[slots[i]];
            before[i] = slot;
            slot = cells[i];
        }
    }
}
