using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Runtime.CompilerServices;

namespace SimRecorder;

/// <summary>
/// Finds where a field lies in its object, which .NET does not say. It sets the field in a blank object, and looks for
/// the first byte that is no longer zero. No constructor or getter runs.
/// </summary>
internal static class FieldOffsets
{
    private const int LargestScalar = 16;

    /// <summary>The first byte of an object's fields, or of a struct.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ref byte DataOf<TOwner>(ref TOwner owner) =>
        ref typeof(TOwner).IsValueType
            ? ref Unsafe.As<TOwner, byte>(ref owner)
            : ref Unsafe.As<RawObject>(owner!).First;

    /// <summary>The field that a member is, or that is all that its getter returns. Otherwise null.</summary>
    [UnconditionalSuppressMessage("Trimming", "IL2075", Justification = "Without its field, the getter is called.")]
    public static FieldInfo? FieldOf(MemberInfo member)
    {
        if (member is not PropertyInfo { GetMethod: { } getter })
            return member as FieldInfo;
        const BindingFlags own = BindingFlags.Instance | BindingFlags.NonPublic | BindingFlags.DeclaredOnly;
        var field = SingleReads.OnlyReadsAField(getter)
            ? member.DeclaringType!.GetField($"<{member.Name}>k__BackingField", own)
            : null;
        return field?.FieldType == getter.ReturnType ? field : null;
    }

    /// <param name="owner">A type of which there are objects.</param>
    /// <param name="path">Fields of structs within it, and last one of a scalar type.</param>
    public static int Of(Type owner, ReadOnlySpan<FieldInfo> path)
    {
        var marked = Marked(owner, path);
        ref var data = ref DataOf(ref marked);
        var offset = 0;
        while (Unsafe.Add(ref data, offset) == 0)
            offset++;

        // An address may start with a zero.
        return path[^1].FieldType.IsValueType ? offset : offset - (offset % IntPtr.Size);
    }

    /// <summary>
    /// Where a struct lies, found by a number in it. Null if it has none, or the field holds no struct.
    /// </summary>
    [UnconditionalSuppressMessage("Trimming", "IL2075", Justification = "Without a number, the read is interpreted.")]
    public static int? OfStruct(Type owner, FieldInfo field)
    {
        const BindingFlags all = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic;
        var type = Nullable.GetUnderlyingType(field.FieldType) ?? field.FieldType;
        var number = Array.Find(type.GetFields(all), inner => inner.FieldType.IsPrimitive);
        if (!type.IsValueType || number is null)
            return null;

        // A nullable starts with the flag that says it has a value.
        return Of(owner, [field, number]) - (type == field.FieldType ? Of(type, [number]) : 0);
    }

    [UnconditionalSuppressMessage(
        "Trimming",
        "IL2067",
        Justification = "The type has objects, or is a struct within one."
    )]
    [UnconditionalSuppressMessage("Trimming", "IL2072", Justification = "The same.")]
    [SuppressMessage(
        "Usage",
        "CA1816",
        Justification = "A finalizer must not meet an object that was never constructed."
    )]
    private static object Marked(Type type, ReadOnlySpan<FieldInfo> path)
    {
        if (path.IsEmpty)
            return Mark(Nullable.GetUnderlyingType(type) ?? type);
        var blank = RuntimeHelpers.GetUninitializedObject(type);
        GC.SuppressFinalize(blank);
        path[0].SetValue(blank, Marked(path[0].FieldType, path[1..]));
        return blank;
    }

    private static object Mark(Type scalar)
    {
        if (scalar == typeof(string))
            return "";
        Span<byte> ones = stackalloc byte[LargestScalar];
        ones.Fill(1);
        return RuntimeHelpers.Box(ref ones[0], scalar.TypeHandle)!;
    }

    [SuppressMessage("Performance", "CA1812", Justification = "Other objects are seen as it.")]
    private sealed class RawObject
    {
        public byte First;
    }
}
