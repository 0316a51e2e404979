using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Runtime.CompilerServices;

namespace SimRecorder;

/// <summary>Calls a property's getter, or reads a field, without boxing.</summary>
internal readonly struct Getter<TOwner, TValue>
{
    private readonly Delegate _get;

    private Getter(Delegate get) => _get = get;

    private delegate TValue OfStruct(ref TOwner owner);

    /// <summary>Null for a member that cannot be read so.</summary>
    public static Getter<TOwner, TValue>? For(MemberInfo member, Type ownerType)
    {
        if (member is PropertyInfo { GetMethod: { } getter })
            return For(getter);
        if (member is not FieldInfo field)
            return null;
        if (!typeof(TOwner).IsValueType && !typeof(TValue).IsValueType)
            return new((Func<TOwner, TValue>)(owner => (TValue)field.GetValue(owner)!));
        if (FieldOffsets.OfStruct(ownerType, field) is not { } offset)
            return null;
        return typeof(TOwner).IsValueType ? new((OfStruct)Read) : new((Func<TOwner, TValue>)(owner => Read(ref owner)));

        TValue Read(ref TOwner owner) =>
            Unsafe.As<byte, TValue>(ref Unsafe.Add(ref FieldOffsets.DataOf(ref owner), offset));
    }

    /// <summary>Null where the runtime cannot bind it.</summary>
    [UnconditionalSuppressMessage("AOT", "IL3050", Justification = "If the type has no code, the read is interpreted.")]
    public static Getter<TOwner, TValue>? For(MethodInfo getter)
    {
        try
        {
            var type = typeof(TOwner).IsValueType
                ? typeof(OfStruct)
                : typeof(Func<,>).MakeGenericType(getter.DeclaringType!, typeof(TValue));
            return Delegate.CreateDelegate(type, getter, throwOnBindFailure: false) is { } get ? new(get) : null;
        }
        catch (Exception error) when (error is NotSupportedException or ArgumentException)
        {
            return null;
        }
    }

    // The owner is of the type that declares the getter, as the mapping has made sure.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public TValue From(ref TOwner owner) =>
        typeof(TOwner).IsValueType
            ? Unsafe.As<OfStruct>(_get)(ref owner)
            : Unsafe.As<Func<TOwner, TValue>>(_get)(owner);
}

/// <summary>Makes the step for a getter of a scalar, with a type for each kind of cell.</summary>
internal sealed class GetterSteps<TOwner>(MethodInfo getter, CellPlace cell) : IValueVisitor<Step<TOwner>?>
{
    public static Step<TOwner>? For(MethodInfo getter, CellPlace cell)
    {
        if (getter.ReturnType == typeof(string))
            return Getter<TOwner, string?>.For(getter) is { } get ? new Value<string?>(get, cell) : null;
        return ScalarType.Of(getter.ReturnType)!.AcceptValue(new GetterSteps<TOwner>(getter, cell));
    }

    public Step<TOwner>? Visit<T>()
        where T : struct
    {
        if (Nullable.GetUnderlyingType(getter.ReturnType) is null)
            return Getter<TOwner, T>.For(getter) is { } get ? new Value<T>(get, cell) : null;
        return Getter<TOwner, T?>.For(getter) is { } getNullable ? new Optional<T>(getNullable, cell) : null;
    }

    private sealed class Value<T>(Getter<TOwner, T> get, CellPlace cell) : Step<TOwner>
    {
        public override void Run(ref TOwner owner, in StepTarget place) =>
            cell.Set(place.Target, get.From(ref owner), isNull: false);
    }

    private sealed class Optional<T>(Getter<TOwner, T?> get, CellPlace cell) : Step<TOwner>
        where T : struct
    {
        public override void Run(ref TOwner owner, in StepTarget place)
        {
            var value = get.From(ref owner);
            cell.Set(place.Target, value.GetValueOrDefault(), isNull: value is null);
        }
    }
}
