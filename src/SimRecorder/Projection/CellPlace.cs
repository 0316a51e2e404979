using System.Runtime.CompilerServices;

namespace SimRecorder;

/// <summary>Which of a target's arrays are a column's.</summary>
/// <param name="Values">That of its values.</param>
/// <param name="Nulls">That of its null flags, or -1.</param>
internal readonly record struct CellPlace(int Values, int Nulls)
{
    public static CellPlace Of(ColumnDraft column, Schema schema) =>
        new(column.Index, schema.Columns[column.Index].HasNullFlags ? schema.Columns.Count + column.Index : -1);

    /// <typeparam name="T">Any type of the size of the column's, or for text, text.</typeparam>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Set<T>(ProjectionTarget target, T value, bool isNull)
    {
        CellStores.StoreValue(target.Arrays, Values, target.Row, value);
        if (Nulls >= 0)
            CellStores.StoreValue(target.Arrays, Nulls, target.Row, isNull);
    }
}
