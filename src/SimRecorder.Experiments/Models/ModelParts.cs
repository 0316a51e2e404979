using System.Diagnostics.CodeAnalysis;
using System.Reflection;

namespace SimRecorder;

/// <summary>The parts of a model while it is being read.</summary>
[RequiresUnreferencedCode(StoredState.TrimWarning)]
internal sealed class ModelParts
{
    private readonly Dictionary<string, HashInput> _inputs = [];
    private readonly List<Assembly> _assemblies = [];

    /// <summary>The first thing met that cannot be looked into, or null.</summary>
    public string? Doubt { get; private set; }

    public HashInput this[string name] => _inputs.TryGetValue(name, out var known) ? known : _inputs[name] = new();

    public void Remove(string name) => _inputs.Remove(name);

    /// <summary>Makes the whole program part of the model.</summary>
    public void AddDoubt(string cause) => Doubt ??= cause;

    public Origin Meet(Type type)
    {
        var origin = Origins.Of(type);
        if (origin is Origin.Own or Origin.Library && !_assemblies.Contains(type.Assembly))
        {
            _assemblies.Add(type.Assembly);
            if (origin == Origin.Library)
                Origins.AddBuilds(this[$"the library {type.Assembly.GetName().Name}"], [type.Assembly]);
        }

        return origin;
    }

    public Dictionary<string, ulong> Hashes()
    {
        var hashes = new Dictionary<string, ulong>();
        foreach (var (name, input) in _inputs)
            hashes[name] = input.Hash();
        if (Doubt is not null)
            hashes[$"the program, which counts whole since the model has {Doubt}"] = HashOfProgram();
        return hashes;
    }

    private ulong HashOfProgram()
    {
        var input = new HashInput();
        if (!CodeWalk.CanReadCode)
            DeclaredInputs.AddFile(input, Environment.ProcessPath!);
        else
            Origins.AddBuilds(input, Assembly.GetEntryAssembly() is { } entry ? [entry, .. _assemblies] : _assemblies);
        return input.Hash();
    }
}
