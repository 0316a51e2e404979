using System.Diagnostics.CodeAnalysis;
using System.Reflection;

namespace SimRecorder;

/// <summary>
/// Finds the user's code that can be reached from some methods and types, and has each read once, as a part. Nothing
/// of it runs.
/// </summary>
/// <param name="parts">Where the hashes go.</param>
/// <param name="names">Those of this reading.</param>
/// <param name="parameterEnums">Enums whose further members only allow further parameter sets.</param>
[RequiresUnreferencedCode(StoredState.TrimWarning)]
internal sealed class CodeWalk(ModelParts parts, MemberNames names, Type[] parameterEnums)
{
    private readonly Queue<Action> _waiting = [];
    private readonly HashSet<Type> _overriding = [];

    /// <summary>False in a program that was compiled ahead of time.</summary>
    public static bool CanReadCode { get; } = Instructions.Of(((Func<Type, bool>)MemberNames.IsScope).Method).Any();

    /// <summary>The types whose objects may be read by reflection, as a recorder does.</summary>
    public HashSet<Type> Shown { get; } = [];

    /// <summary>Told of each field that the code reads.</summary>
    public event Action<FieldInfo>? Reads;

    /// <summary>The fields that the code assigns, or takes the address of.</summary>
    public HashSet<FieldInfo> Written { get; } = [];

    private MethodReader Methods => field ??= new(this, parts, names);

    private TypeReader Types => field ??= new(this, parts, names);

    public static FieldInfo DefinitionOf(FieldInfo field) =>
        field.HasMetadataToken() ? field.Module.ResolveField(field.MetadataToken)! : field;

    /// <returns>False if nothing was waiting.</returns>
    public bool ReadNext()
    {
        if (!_waiting.TryDequeue(out var read))
            return false;
        try
        {
            read();
        }
        catch (Exception error) when (IsUnreadable(error))
        {
            parts.AddDoubt($"code that cannot be read, in {ModelIdentity.Plain(names.Context)}");
        }

        return true;
    }

    /// <summary>Spells a type or a member the same in every build, and has what it leads to read.</summary>
    public string Reach(MemberInfo member)
    {
        if (member is Type type)
            return ReachType(type);
        if (member is PropertyInfo property)
            return string.Join(' ', Array.ConvertAll(property.GetAccessors(nonPublic: true), Reach));
        if (member.DeclaringType is not { } owner || member is not (FieldInfo or MethodBase))
        {
            parts.AddDoubt("code that was made at run time");
            return "";
        }

        var arguments = member is MethodInfo { IsConstructedGenericMethod: true } generic
            ? ShowAll(generic.GetGenericArguments())
            : "";
        if (parts.Meet(owner) != Origin.Own)
            return $"{ReachType(owner)}.{Foreign(member)}{arguments}";
        if (member is ConstructorInfo { IsStatic: false })
            Show(owner);

        // Which class holds a lambda is up to the compiler, and depends on the other lambdas.
        var holder = MemberNames.IsScope(owner) ? ShowAll(owner.GenericTypeArguments) : ReachType(owner);
        var name = member is FieldInfo field ? NameOf(DefinitionOf(field)) : ReachMethod((MethodBase)member);
        return $"{holder}.{name}{arguments}";
    }

    /// <summary>The same for a field or a property whose value is taken.</summary>
    public string ReachValue(MemberInfo member)
    {
        var spelled = Reach(member);
        if (member is FieldInfo field && Origins.Of(field.DeclaringType!) == Origin.Own)
            Reads?.Invoke(field);
        return spelled;
    }

    /// <summary>For a type whose objects may meet reflection: its fields, properties and constructors count.</summary>
    public string Show(Type type)
    {
        var spelled = ReachType(type);
        while (type.HasElementType)
            type = type.GetElementType()!;
        if (IsOwnClass(type, out var definition) && !parameterEnums.Contains(type) && Shown.Add(definition))
            _waiting.Enqueue(() => Types.Read(definition));
        return spelled;
    }

    /// <summary>For a type of which there is an object: any of its overrides may be called.</summary>
    public string ReachOverrides(Type type)
    {
        var spelled = ReachType(type);
        if (IsOwnClass(type, out var definition) && _overriding.Add(definition))
            _waiting.Enqueue(() => Types.ReadOverrides(definition));
        return spelled;
    }

    /// <summary>For a static field whose value does not say how it began.</summary>
    public void ReachInitializerOf(FieldInfo field)
    {
        if (field.DeclaringType!.TypeInitializer is not { } initializer)
            return;
        if (Instructions.Of(initializer).Any(step => step.Member?.HasSameMetadataDefinitionAs(field) == true))
            Reach(initializer);
    }

    public string NameOf(MemberInfo definition) =>
        names.TryGet(definition, out var name) ? name : names.Add(definition);

    private static bool IsUnreadable(Exception error) =>
        error
            is IOException
                or TypeLoadException
                or MissingMemberException
                or BadImageFormatException
                or ArgumentException
                or NotSupportedException;

    private static bool IsOwnClass(Type type, out Type definition)
    {
        definition = type.IsConstructedGenericType ? type.GetGenericTypeDefinition() : type;
        return !type.IsGenericParameter
            && !type.IsFunctionPointer
            && Origins.Of(type) == Origin.Own
            && !MemberNames.IsScope(type);
    }

    private string Foreign(MemberInfo member)
    {
        if (member is not MethodBase method)
            return member.Name;
        if (CodeHabits.HidesCode(method))
            parts.AddDoubt($"a call of {method.DeclaringType!.Name}.{method.Name.Split('_')[^1]}");
        if (method.DeclaringType == typeof(Enum) && method.IsGenericMethod)
            ListMembers(method.GetGenericArguments()[0]);
        var parameters = Array.ConvertAll(method.GetParameters(), parameter => ReachType(parameter.ParameterType));
        var result = method.IsSpecialName && method is MethodInfo info ? ReachType(info.ReturnType) : "";
        return $"{method.Name}({string.Join(',', parameters)}){result}";
    }

    /// <summary>For an enum whose members the code goes through, so that a further one is a change.</summary>
    public void ListMembers(Type type)
    {
        if (parameterEnums.Contains(type) && Origins.Of(type) == Origin.Own && Shown.Add(type))
            _waiting.Enqueue(() => Types.Read(type));
    }

    private string ShowAll(Type[] types) =>
        types.Length == 0 ? "" : $"<{string.Join(',', Array.ConvertAll(types, Show))}>";

    public string ReachType(Type type)
    {
        if (type.HasElementType)
            return ReachType(type.GetElementType()!) + (type.IsArray ? $"[{type.GetArrayRank()}]" : "*");
        if (type.IsGenericParameter || type.IsFunctionPointer)
            return type.IsGenericParameter ? $"{type.IsGenericMethodParameter}{type.GenericParameterPosition}" : "*";
        if (type.IsConstructedGenericType)
            return ReachType(type.GetGenericTypeDefinition()) + ShowAll(type.GenericTypeArguments);
        if (parts.Meet(type) != Origin.Own)
            return type.FullName!;
        if (MemberNames.IsScope(type))
            return "";
        if (names.TryGet(type, out var name))
            return name;

        // A static constructor may do more than fill its type's fields, whose values count in any case.
        name = names.Add(type);
        if (
            !type.Attributes.HasFlag(TypeAttributes.BeforeFieldInit)
            && type.TypeInitializer is { } initializer
            && !MemberNames.IsGenerated(type)
        )
        {
            ReachMethod(initializer);
        }

        return name;
    }

    public string ReachMethod(MethodBase method)
    {
        var definition = method.HasMetadataToken() ? method.Module.ResolveMethod(method.MetadataToken)! : method;
        if (names.TryGet(definition, out var name))
            return name;
        name = names.Add(definition);
        _waiting.Enqueue(() => Methods.Read(definition, name));
        return name;
    }
}
