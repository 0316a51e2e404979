using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Runtime.CompilerServices;

namespace SimRecorder;

/// <summary>
/// Names the user's types and members, each once. The compiler numbers lambdas and their classes through a whole
/// file, so those are named after the code that leads to them, and numbered as they are met.
/// </summary>
[RequiresUnreferencedCode(StoredState.TrimWarning)]
internal sealed class MemberNames
{
    private const string Lambda = "a lambda in ";

    private readonly Dictionary<MemberInfo, string> _names = [];
    private readonly Dictionary<string, int> _namesakes = [];

    /// <summary>What is being read.</summary>
    public string Context { get; set; } = "the call of Run";

    /// <summary>
    /// Whether the compiler made the type. A class that is local to its file also begins with '&lt;'.
    /// </summary>
    public static bool IsGenerated(Type type) =>
        type.Name.StartsWith('<') && type.IsDefined(typeof(CompilerGeneratedAttribute), inherit: false);

    /// <summary>Whether its fields are the variables of a method, or of a notebook's cell.</summary>
    public static bool IsScope(Type type) =>
        type.Name.StartsWith("<>c", StringComparison.Ordinal)
        || type.Name.StartsWith("Submission#", StringComparison.Ordinal);

    public bool TryGet(MemberInfo definition, [NotNullWhen(true)] out string? name) =>
        _names.TryGetValue(definition, out name);

    /// <summary>Gives a member that has no name yet its name.</summary>
    public string Add(MemberInfo definition)
    {
        var plain = definition switch
        {
            Type type => OfType(type),
            FieldInfo field => OfField(field),
            _ => OfMethod((MethodBase)definition),
        };

        // A field and a type may have one name, as their parts' names differ.
        var key = $"{definition is Type} {definition is FieldInfo} {plain}";
        var number = _namesakes[key] = _namesakes.GetValueOrDefault(key) + 1;
        return _names[definition] = number == 1 ? plain : $"{plain}{ModelIdentity.Namesake}{number}";
    }

    private static string WithoutDigits(string name) =>
        string.Concat(Array.FindAll(name.ToCharArray(), letter => letter is not ((>= '0' and <= '9') or '#')));

    private string OfType(Type type)
    {
        if (IsGenerated(type) || IsScope(type))
            return $"({ModelIdentity.Plain(Context)})";
        var local = type.Name.StartsWith('<') ? type.Name.IndexOf("__", StringComparison.Ordinal) + 2 : 0;
        return type.Name[local..].Split('`')[0];
    }

    private string OfField(FieldInfo field)
    {
        var (name, owner) = (StoredState.NameOf(field), field.DeclaringType!);

        // Such a field holds the items of an array, and is named by their hash.
        if (owner.Name == "<PrivateImplementationDetails>")
            return name;
        name = name.Contains('<') || name.Contains('#') ? WithoutDigits(name) : name;
        return IsGenerated(owner) || IsScope(owner) ? name : $"{OfType(owner)}.{name}";
    }

    private string OfMethod(MethodBase method)
    {
        var (name, owner, context) = (method.Name, method.DeclaringType!, ModelIdentity.Plain(Context));
        if (name.IndexOf(">g__", StringComparison.Ordinal) is > 0 and var local)
            return name[(local + ">g__".Length)..name.LastIndexOf('|')];
        if (name.Contains(">b__", StringComparison.Ordinal))
            return context.StartsWith(Lambda, StringComparison.Ordinal) ? context : Lambda + context;
        if (IsGenerated(owner))
            return _names.TryGetValue(owner, out var made) ? ModelIdentity.Plain(made)[1..^1] : context;
        if (method is ConstructorInfo)
            return $"{OfType(owner)}'s {(method.IsStatic ? "initializer" : "constructor")}";
        name = method.IsSpecialName ? name[(name.IndexOf('_') + 1)..] : name;
        return IsScope(owner) ? name : $"{OfType(owner)}.{name}";
    }
}
