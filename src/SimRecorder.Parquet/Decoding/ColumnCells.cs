using System.Runtime.CompilerServices;

namespace SimRecorder;

/// <summary>The arrays for one column, used again for batch after batch.</summary>
internal sealed class ColumnCells
{
    private Array? _values;
    private Array? _stored;
    private Array? _levels;
    private Array? _nulls;
    private ColumnBuffer? _repeated;

    public T[] Values<T>(int rows)
    {
        var values = AtLeast<T>(ref _values, rows);

        // Text that stayed past the rows would add up, from batch to batch.
        if (RuntimeHelpers.IsReferenceOrContainsReferences<T>())
            values.AsSpan(rows).Clear();
        return values;
    }

    /// <summary>For values as they are stored, or their codes.</summary>
    public T[] Stored<T>(int rows) => AtLeast<T>(ref _stored, rows);

    public Span<short> Levels(int rows) => AtLeast<short>(ref _levels, rows).AsSpan(0, rows);

    /// <summary>Moves the values that are present to their rows, and puts the default in the others.</summary>
    public static void SpreadOverRows<T>(T[] values, int present, ReadOnlySpan<short> levels)
    {
        // Backwards, so that no value is overwritten before it has moved.
        for (var row = levels.Length - 1; row >= present; row--)
            values[row] = levels[row] == 0 ? default! : values[--present];
    }

    public bool[] NullFlags(ReadOnlySpan<short> levels)
    {
        var nulls = AtLeast<bool>(ref _nulls, levels.Length);
        for (var row = 0; row < levels.Length; row++)
            nulls[row] = levels[row] == 0;
        return nulls;
    }

    public ColumnBuffer Repeating(in ScalarValue value, SchemaColumn column, int rows)
    {
        if (_repeated is null || _repeated.Values.Length < rows)
            _repeated = column.CreateBuffer(rows);
        _repeated.Fill(value, 0, rows);
        return _repeated;
    }

    private static T[] AtLeast<T>(ref Array? array, int length)
    {
        if (array?.GetType() != typeof(T[]) || array.Length < length)
            array = GC.AllocateUninitializedArray<T>(length + (length / 8));
        return (T[])array;
    }
}
