using System.Linq.Expressions;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace SimRecorder;

/// <summary>
/// How a projector writes a cell. Compiled code checks neither the array's type nor its bounds, which would double the
/// cost of a row: the arrays come from the mapping's own schema, and the recorder passes only as many objects as fit.
/// </summary>
internal static class CellStores
{
    private static readonly nint HeaderBytes = MeasureHeader();
    private static readonly MethodInfo StoreIntMethod = ((Action<object?[], int, long, int>)StoreValue).Method;
    private static readonly MethodInfo StoreValueMethod = StoreIntMethod.GetGenericMethodDefinition();
    private static readonly MethodInfo StoreTextMethod = ((Action<object?[], int, long, string?>)StoreText).Method;

#pragma warning disable IL2060, IL3050 // Not reached without dynamic code.
    public static Expression Unchecked(Expression arrays, int index, Expression row, Expression value)
    {
        var store = value.Type == typeof(string) ? StoreTextMethod : StoreValueMethod.MakeGenericMethod(value.Type);
        return Expression.Call(store, arrays, Expression.Constant(index), row, value);
    }
#pragma warning restore IL2060, IL3050

    public static Expression Checked(Expression arrays, int index, Expression row, Expression value)
    {
        var untyped = Expression.ArrayIndex(arrays, Expression.Constant(index));
        var cells = Expression.Convert(untyped, ScalarType.Of(value.Type)!.ArrayType);
        return Expression.Assign(Expression.ArrayAccess(cells, row), value);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void StoreValue<T>(object?[] arrays, int index, long row, T value)
    {
        ref var slot = ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(arrays), index);
        ref var first = ref Unsafe.Add(ref StartOf(ref slot), HeaderBytes);
        Unsafe.Add(ref Unsafe.As<byte, T>(ref first), (nint)row) = value;
    }

    // The bounds check costs less than the slower write barrier that a store through a reference would get.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void StoreText(object?[] arrays, int index, long row, string? value)
    {
        var cells = Unsafe.As<string?[]>(Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(arrays), index))!;
        cells[row] = value;
    }

    // Every usual way into an array first tests it for null, which comes to a tenth of a row's time.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref byte StartOf(ref object? array) => ref Unsafe.As<object?, Address>(ref array).Target;

    private static nint MeasureHeader()
    {
        var cells = new long[1];
        object? array = cells;
        return Unsafe.ByteOffset(ref StartOf(ref array), ref Unsafe.As<long, byte>(ref cells[0]));
    }

    /// <summary>A reference to an object, as one to its first byte. The garbage collector follows either.</summary>
    private readonly ref struct Address(ref byte target)
    {
        public readonly ref byte Target = ref target;
    }
}
