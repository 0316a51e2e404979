using System.Diagnostics.CodeAnalysis;
using System.Reflection;

namespace SimRecorder;

/// <summary>Makes the step into a struct that may be null, comes from a getter, or has getters of its own.</summary>
internal abstract class StructSteps<TOwner>
{
    /// <summary>Null where the runtime has no code for this struct, as under Native AOT.</summary>
    [UnconditionalSuppressMessage("AOT", "IL3050", Justification = "If the type has no code, the read is interpreted.")]
    [UnconditionalSuppressMessage("Trimming", "IL2055", Justification = "Its parameters ask nothing of their types.")]
    [DynamicDependency(DynamicallyAccessedMemberTypes.PublicParameterlessConstructor, typeof(StructSteps<>.Of<>))]
    public static StructSteps<TOwner>? For(Type inner)
    {
        try
        {
            return (StructSteps<TOwner>?)
                Activator.CreateInstance(typeof(StructSteps<>.Of<>).MakeGenericType(typeof(TOwner), inner));
        }
        catch (NotSupportedException)
        {
            return null;
        }
    }

    public abstract Step<TOwner>? Into(Mapping mapping, ValueNode node, Type ownerType, MemberInfo member);

    [SuppressMessage("Performance", "CA1812", Justification = "It is made by reflection.")]
    private sealed class Of<T> : StructSteps<TOwner>
        where T : struct
    {
        public override Step<TOwner>? Into(Mapping mapping, ValueNode node, Type ownerType, MemberInfo member)
        {
            var members = StepPlanner<T>.MembersOf(mapping, node);
            if (node.Source.Type == typeof(T))
                return Getter<TOwner, T>.For(member, ownerType) is { } get ? new Always(get, members) : null;
            return Getter<TOwner, T?>.For(member, ownerType) is { } getNullable
                ? new IfThere(getNullable, members)
                : null;
        }

        private sealed class Always(Getter<TOwner, T> get, Members<T> members) : Step<TOwner>
        {
            public override void Run(ref TOwner owner, in StepTarget place)
            {
                var inner = get.From(ref owner);
                members.Run(ref inner, place);
            }
        }

        private sealed class IfThere(Getter<TOwner, T?> get, Members<T> members) : Step<TOwner>
        {
            public override void Run(ref TOwner owner, in StepTarget place)
            {
                if (get.From(ref owner) is { } inner)
                    members.Run(ref inner, place);
            }
        }
    }
}
