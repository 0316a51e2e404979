using System.Runtime.CompilerServices;

namespace SimRecorder;

/// <summary>One scalar of any type, unboxed. Its column knows which type it is.</summary>
internal struct Cell
{
    // The widest value types (decimal, Guid, DateTimeOffset) take 16 bytes.
    private Int128 _bits;

    public string? Text { get; private set; }

    public bool IsNull { get; private set; }

    /// <summary>Holds a scalar, an enum or a nullable one.</summary>
    public static Cell Of<T>(T value)
    {
        var cell = default(Cell);
        if (typeof(T) == typeof(string)) cell.Text = Unsafe.As<T, string?>(ref value);
        else if (default(T) is not null) Unsafe.As<Int128, T>(ref cell._bits) = value;
        else if (value is null) cell.IsNull = true;
        else cell.CopyValueOf(ref value);
        return cell;
    }

    public readonly T As<T>() where T : struct => Unsafe.As<Int128, T>(ref Unsafe.AsRef(in _bits));

    // A Nullable<T> ends with its value, after a flag and padding.
    private void CopyValueOf<TNullable>(ref TNullable value)
    {
        var size = Underlying<TNullable>.Size;
        ref var source = ref Unsafe.Add(ref Unsafe.As<TNullable, byte>(ref value), Unsafe.SizeOf<TNullable>() - size);
        Unsafe.CopyBlockUnaligned(ref Unsafe.As<Int128, byte>(ref _bits), ref source, (uint)size);
    }

    private static class Underlying<TNullable>
    {
        public static readonly int Size = ScalarType.Of(typeof(TNullable))!.Size;
    }
}
