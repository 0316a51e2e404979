using System.Diagnostics.CodeAnalysis;
using System.Reflection;

namespace SimRecorder;

/// <summary>Hashes what a type offers to code that does not name its members.</summary>
[RequiresUnreferencedCode(StoredState.TrimWarning)]
internal sealed class TypeReader(CodeWalk code, ModelParts parts, MemberNames names)
{
    /// <summary>What it derives from, and all that a virtual call can reach.</summary>
    public void ReadOverrides(Type type)
    {
        names.Context = code.ReachType(type).Trim('(', ')');
        var input = parts[$"the type {code.ReachType(type)}"];
        var contracts = type.GetInterfaces();
        Array.Sort(Array.ConvertAll(contracts, contract => contract.ToString()), contracts, StringComparer.Ordinal);
        foreach (var above in type.BaseType is { } baseType ? [baseType, .. contracts] : contracts)
            input.Add(code.ReachOverrides(above));
        var hasStaticOverrides = Array.Exists(contracts, CodeHabits.HasStaticVirtuals);
        foreach (var member in MembersOf(type))
        {
            if (member is MethodInfo method && (method.IsVirtual || (method.IsStatic && hasStaticOverrides)))
                input.Add(code.ReachMethod(method));
        }
    }

    /// <summary>That, and all that a recorder or a serializer can see.</summary>
    public void Read(Type type)
    {
        var name = code.ReachOverrides(type);
        names.Context = name.Trim('(', ')');
        var input = parts[$"the type {name}"];
        if (type.BaseType is { } baseType)
            code.Show(baseType);
        var isGenerated = MemberNames.IsGenerated(type);
        if (!isGenerated)
            AddAttributes(input, type);

        // Their order is that of a table's columns.
        foreach (
            var field in type.GetFields(type.IsEnum ? BindingFlags.Public | BindingFlags.Static : StoredState.Declared)
        )
        {
            input.Add(code.NameOf(field));
            if (isGenerated)
                continue;
            input.Add(field.IsLiteral ? StateHasher.Spell(field.GetRawConstantValue()!) : code.Show(field.FieldType));
            AddAttributes(input, field);
        }

        foreach (var member in isGenerated ? [] : MembersOf(type))
        {
            if (member is PropertyInfo property && !property.GetAccessors(nonPublic: true)[0].IsStatic)
                input.Add(code.Reach(property) + code.Show(property.PropertyType));
            else if (member is ConstructorInfo { IsPublic: true })
                input.Add(code.Reach(member));
            else
                continue;
            AddAttributes(input, member);
        }
    }

    // By name, so that their order in the source does not count.
    private static MemberInfo[] MembersOf(Type type)
    {
        var members = type.GetMembers(StoredState.Declared | BindingFlags.Static);
        Array.Sort(Array.ConvertAll(members, member => member.ToString()), members, StringComparer.Ordinal);
        return members;
    }

    private void AddAttributes(HashInput input, MemberInfo member)
    {
        foreach (var attribute in member.GetCustomAttributesData())
        {
            if (CodeHabits.IsForTools(attribute.AttributeType))
                continue;
            input.Add(attribute.ToString());
            code.Show(attribute.AttributeType);
            foreach (var argument in attribute.ConstructorArguments)
            {
                if (argument.Value is Type named)
                    code.Show(named);
            }
        }
    }
}
