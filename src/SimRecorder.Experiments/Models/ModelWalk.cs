using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Runtime.CompilerServices;

namespace SimRecorder;

/// <summary>
/// Reads a model: its code, the variables that this code reads, the code that their values bring, and so on until
/// nothing new turns up. Each variable is a part.
/// </summary>
[RequiresUnreferencedCode(StoredState.TrimWarning)]
internal sealed class ModelWalk
{
    private readonly ModelParts _parts = new();
    private readonly MemberNames _names = new();
    private readonly ValueWalk _values;
    private readonly Queue<(FieldInfo Field, object? Owner)> _waiting = [];
    private readonly HashSet<FieldInfo> _read = [];
    private readonly HashSet<FieldInfo> _scalars = [];
    private readonly Dictionary<object, int> _scopes = new(ReferenceEqualityComparer.Instance);

    // The variables that no code has been seen to read so far.
    private readonly Dictionary<FieldInfo, List<(FieldInfo Field, object Owner)>> _unread = [];

    /// <param name="parameterEnums">Enums whose further members only allow further parameter sets.</param>
    public ModelWalk(Type[] parameterEnums)
    {
        Code = new CodeWalk(_parts, _names, parameterEnums);
        Code.Reads += Read;
        _values = new ValueWalk(_parts, Code, AddScope);
    }

    public CodeWalk Code { get; }

    /// <summary>The parts that are numbers or text, and that the model's own code cannot change.</summary>
    public List<string> PlainValues => [.. _scalars.Where(scalar => !Code.Written.Contains(scalar)).Select(PartName)];

    public string? Doubt => _parts.Doubt;

    /// <param name="root">A delegate, a method or a type.</param>
    public Dictionary<string, ulong> PartsOf(object root)
    {
        _values.Add(_parts["the function passed to Run"], root);
        while (Code.ReadNext() || ReadNextVariable()) { }

        return _parts.Hashes();
    }

    private string PartName(FieldInfo field) => $"the value of {Code.NameOf(CodeWalk.DefinitionOf(field))}";

    private void Read(FieldInfo field)
    {
        var key = field.IsStatic ? field : CodeWalk.DefinitionOf(field);
        if (!_read.Add(key))
            return;
        if (field.IsStatic && !MemberNames.IsGenerated(field.DeclaringType!))
            _waiting.Enqueue((field, null));
        if (_unread.Remove(key, out var variables))
            variables.ForEach(variable => _waiting.Enqueue(variable));
    }

    // One object holds all that any lambda of a method has captured, so only its fields that the model reads count.
    private int AddScope(object owner)
    {
        if (!_scopes.TryAdd(owner, _scopes.Count))
            return _scopes[owner];
        foreach (var field in StoredState.FieldsOf(owner.GetType()))
        {
            var key = CodeWalk.DefinitionOf(field);
            if (_read.Contains(key) || !CodeWalk.CanReadCode)
                _waiting.Enqueue((field, owner));
            else if (!_unread.TryAdd(key, [(field, owner)]))
                _unread[key].Add((field, owner));
        }

        return _scopes[owner];
    }

    private bool ReadNextVariable()
    {
        if (!_waiting.TryDequeue(out var next))
            return false;
        var field = next.Field;
        var input = _parts[PartName(field)];
        _names.Context = Code.NameOf(CodeWalk.DefinitionOf(field));
        if (field.IsStatic && field.FieldType.IsAssignableTo(typeof(Random)))
            Code.ReachInitializerOf(field);
        if (field.DeclaringType!.ContainsGenericParameters)
        {
            Code.ReachInitializerOf(field);
            if (!field.IsInitOnly)
                _parts.AddDoubt($"the static field {ModelIdentity.Plain(_names.Context)} of a generic type");
            return true;
        }

        if (ScalarType.Of(field.FieldType) is not null)
            _scalars.Add(field);
        try
        {
            if (field.IsStatic)
                RuntimeHelpers.RunClassConstructor(field.DeclaringType.TypeHandle);
            _values.Add(input, field, next.Owner);
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            // Its type's initializer has thrown, or another thread is changing it. In doubt, it has changed.
            input.Add(error is TypeInitializationException ? "throws" : $"{Guid.NewGuid()}");
        }

        return true;
    }
}
